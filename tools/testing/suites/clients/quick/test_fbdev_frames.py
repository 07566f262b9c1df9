# SPDX-License-Identifier: GPL-2.0-or-later
"""A frame on /dev/fbN is sent when the program has finished it.

On a panel with TE, a scan that matches no frame was half drawn.
"""

import re

import numpy as np
import pytest

from harness import mapped, pictures, timing, workloads
from harness.trace import tracing

SMALL = {"size": (240, 64)}


def in_bands(*between, count=3):
    """Draw each frame in bands, with these paint commands between them."""
    def draw(client, buffer, old, new):
        width, height = buffer.size
        for band in range(count):
            for command in between if band else ():
                client.add(command)
            client.load(buffer, new, (0, height * band // count, width,
                                      height * (band + 1) // count))
    return draw


def by_rows(client, buffer, old, new):
    for y, row in enumerate(pictures.encode(new, buffer.format)):
        client.pwrite(y * buffer.pitch, row.tobytes())


def all_whole(run):
    return run.torn == 0 and len(run.shown_ns) == len(run.commits)


@pytest.mark.parametrize("draw", [
    mapped.draw_changes, by_rows, in_bands("sleep 2000000"),
    in_bands("spin 300000", count=32)],
    ids=["at-once", "write", "with-sleeps", "slowly"])
def test_no_frame_is_half_drawn(rig, draw):
    screen = rig.screen(**SMALL)
    run = mapped.play(screen, workloads.video(screen.size, 12), 30, draw)
    assert all_whole(run), run


def test_a_program_that_computes_in_the_middle_of_a_frame(rig):
    """Only every fourth frame has a gap, and each gap is longer."""
    screen = rig.screen(**SMALL)
    gaps_ms = iter([0, 0, 0, 2, 0, 0, 0, 4.5, 0, 0, 0, 7])

    def draw(*args):
        in_bands(f"spin {int(next(gaps_ms) * 1e6)}", count=2)(*args)

    run = mapped.play(screen, workloads.video(screen.size, 12), 30, draw)
    assert all_whole(run), run


@pytest.mark.long
def test_a_program_that_spins_between_frames(rig):
    screen = rig.screen(**SMALL)
    run = mapped.play(screen, workloads.video(screen.size, 8), None,
                      after=["spin 25000000"])
    assert all_whole(run), run


def test_a_frame_leaves_soon_after_the_last_store(rig):
    screen = rig.screen(props={"sitronix,refresh-hz": 119})
    run = mapped.play(screen, workloads.sprite(screen.size, 30), 45)
    assert all_whole(run), run
    assert max(run.latency_ns[1:]) < 2 * run.period_ns + 2e6, run.latency_ns


@pytest.mark.long
def test_a_program_that_never_pauses_gets_steady_updates(rig):
    screen = rig.screen(**SMALL)
    client = screen.open_client(screen.fbdev)
    buffer = client.fbdev()

    def queue():
        for seed in range(1000):
            client.load(buffer, pictures.noise((8, 1), seed), (0, 0, 8, 1))
            client.add("spin 400000")

    timing.record(screen, queue)
    gaps_ns = np.diff([run.start_ns for run in screen.scans()[1:]])
    assert len(gaps_ns) >= 8 and max(gaps_ns) < 55e6, gaps_ns


@pytest.mark.parametrize("call", ["fsync", "msync 0", "vsync", "pan 0 0"])
def test_a_call_ends_a_frame(rig, call):
    """The program draws the next frame at once, and every frame is shown."""
    screen = rig.screen(**SMALL)
    run = mapped.play(screen, workloads.video(screen.size, 20), None,
                      after=[call])
    assert all_whole(run) and run.fps > 55, run


def test_fsync_loses_no_frame_without_te(rig):
    screen = rig.screen(te=False, props={"write-only": True})
    run = mapped.play(screen, workloads.sprite(screen.size, 40), None,
                      after=["fsync"])
    assert len(run.shown_ns) == 40 and run.fps > 55, run


def test_fsync_ends_a_frame_of_partial_writes(rig):
    screen = rig.screen(**SMALL)
    film = workloads.patches(screen.size, [(0, 0, 240, 20)], 20)
    run = mapped.play(
        screen, film, None, after=["fsync"],
        draw=lambda client, buffer, old, new:
        by_rows(client, buffer, old, new[:20]))
    assert all_whole(run), run


def test_writes_that_never_pause_are_whole_frames(rig):
    screen = rig.screen(**SMALL)
    run = mapped.play(screen, workloads.video(screen.size, 100), None, by_rows,
                      after=["spin 500000"])
    assert run.torn == 0 and len(run.shown_ns) > 3, run


def test_only_changes_are_sent(rig):
    screen = rig.screen()
    run = mapped.play(screen, workloads.sprite(screen.size, 10), 30,
                      in_bands(count=1))
    assert all_whole(run) and run.bytes_per_frame < 4000, run


def test_an_idle_mapping_costs_nothing(rig):
    screen = rig.screen(**SMALL)
    events = ("timer:hrtimer_expire_entry", "timer:timer_expire_entry",
              "workqueue:workqueue_execute_start", "sched:sched_waking")
    ours = re.compile(r"sitronix|sdbi|fb_deferred")
    with tracing(rig.guest, *events) as lines:
        mapped.play(screen, workloads.video(screen.size, 2), 60)
    assert any("sdbi_capture" in line for line in lines)

    rig.guest.sleep(0.5)
    screen.clear("state")
    with tracing(rig.guest, *events) as lines:
        rig.guest.sleep(10)
    assert not list(filter(ours.search, lines))
    assert screen.state()["bytes"] == 0
