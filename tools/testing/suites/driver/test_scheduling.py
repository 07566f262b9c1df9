# SPDX-License-Identifier: GPL-2.0-or-later
"""The driver shares its processor: it lets others run, and can be delayed."""

import numpy as np

from harness import pictures, timing, workloads
from harness.panel import Panel
from harness.rig import Rig
from harness.screen import parse_state
from vm.machine import Machine


def longest_wait_during_conversions_ns(rig):
    """The frames are equal, so they are converted but never sent."""
    screen, = rig.plug(Panel(rotation=90),
                       settings={"task": "realtime", "task-pause-us": 110})
    picture = pictures.noise(screen.size)
    buffers = [screen.show(picture, "BGR888"),
               screen.client.buffer(picture, "BGR888")]
    screen.client.run()
    screen.expect(picture)

    client = screen.client
    client.add("write", f"{rig.board.folder}/state", 0)
    for buffer in buffers * 4:
        client.flip(buffer)
    client.add("read", f"{rig.board.folder}/state")
    state = parse_state(client.run().text("read"))
    assert state["task_runs"] > 100
    return state["task_max_wait_ns"]


def test_a_conversion_lets_an_urgent_task_run(rig):
    """A whole one takes over 1 ms. Newer kernels do not preempt NEON code."""
    assert longest_wait_during_conversions_ns(rig) < 100_000


def test_a_long_parallel_frame_lets_an_ordinary_task_run(rig):
    screen, = rig.plug(Panel(bus="8080-8", size=(240, 64)),
                       settings={"task": "normal"})
    run = timing.play(screen, workloads.video(screen.size, 2))
    assert run.cpu_per_frame > 12e6, run
    assert 0 < run.board["task_max_wait_ns"] < 6e6, run.board


def test_a_bus_that_the_cpu_drives_leaves_a_busy_process_its_share(rig):
    screen = rig.screen(bus="8080-8", size=(240, 32), te=False,
                        props={"write-only": True})
    frames = workloads.video(screen.size).frames
    buffers = [screen.show(frames[0]), screen.client.buffer(frames[1])]
    screen.client.run()

    pid = rig.guest.run("(while :; do :; done) >&- 2>&- & echo $!").strip()
    for n in range(1, 9):
        screen.client.flip(buffers[n % 2])
        screen.client.add(f"read /proc/{pid}/stat")
    report = screen.client.run()
    rig.guest.run(f"kill {pid}")

    ticks = [int(line.split()[13]) for line in report.text("read")]
    events = [event for _, event, _ in report.numbers("frame")]
    assert (ticks[-1] - ticks[0]) * 1e7 > 0.4 * (events[-1] - events[0])


def test_a_client_of_low_priority_does_not_hold_up_a_frame(rig):
    """It is stopped all the time, in conversions and in reads of sysfs."""
    screen = rig.screen(rotation=90)
    frames = workloads.video(screen.size).frames
    buffers = [screen.show(frames[0]), *map(screen.client.buffer, frames[1:])]
    screen.client.run()
    screen.settle()
    screen.clear("scans")

    pids = rig.guest.run(
        "(while :; do :; done) >&- 2>&- & echo $!; "
        f"(while :; do read mode < {screen.device}/idle_mode; done) >&- 2>&- &"
        " echo $!").split()
    rig.guest.run(f"renice -n 19 {pids[1]} $(pidof paint)")
    for n in range(1, 9):
        screen.client.flip(buffers[n % len(buffers)])
    screen.client.run()
    rig.guest.run(f"kill {' '.join(pids)}")
    screen.settle()
    assert {run.hash for run in screen.scans()} == {*map(screen.hash, frames)}


def test_te_with_threaded_interrupts():
    """Another interrupt's thread has the processor a third of the time."""
    with Machine(cmdline="threadirqs") as guest:
        guest.new_log()
        rig = Rig(guest)
        screen, = rig.plug(Panel(size=(64, 320)),
                           settings={"task": "realtime"})
        busy = f"write {rig.board.folder}/control task-busy-us="
        run = timing.play(screen, workloads.sprite(screen.size, 16),
                          before={0: busy + "500", 15: busy + "0"})
        assert run.torn == 0 and len(run.shown_ns) == 16, run

        # Each vblank has the time of its edge, whenever a thread could run.
        lags = [event - run.shown_ns[n]
                for n, (_, event, _) in enumerate(run.commits)]
        assert np.ptp(lags) < 50_000, lags
        rig.finish()
