# SPDX-License-Identifier: GPL-2.0-or-later
"""Targets for what a frame costs: the bus, the CPU and memory."""

import random
import re
from functools import partial

import numpy as np
import pytest

from harness import console, pictures, timing, workloads
from harness.panel import MIPI_DBI, Panel
from harness.trace import tracing
from vm.machine import Machine

FRAME_BYTES = 240 * 320 * 2

both_ways = pytest.mark.parametrize("rotation", [0, 90])


@pytest.mark.parametrize("size, offset, rotation", [
    ((240, 320), (0, 0), 0), ((240, 320), (0, 0), 90),
    ((240, 240), (0, 0), 180), ((240, 280), (0, 20), 0),
    ((135, 240), (52, 40), 270)], ids=str)
def test_scroll_along_the_gates(rig, size, offset, rotation):
    screen = rig.screen(size=size, offset=offset, rotation=rotation)
    film = workloads.ticker if rotation % 180 else workloads.scroll
    run = timing.play(screen, film(screen.size, 40))
    assert run.torn == 0 and len(run.shown_ns) == 40, run
    assert run.bytes_per_frame <= 8000 and run.lcd["scrolls"], run


def test_scroll_if_the_chip_takes_the_address_early(rig):
    """It applies from the next scan (ST7789VW 9.1.29), wherever that is."""
    screen = rig.screen(lcd={"scroll-latch": "front-porch"})
    run = timing.play(screen, workloads.scroll(screen.size, 30))
    assert run.torn == 0 and run.bytes_per_frame <= 8000, run


def test_the_console_scrolls_in_hardware(rig):
    run = console.scroll(rig.screen())
    assert run.bytes_per_frame <= 8000 and run.lcd["scrolls"], run


def full_frame_cpu(rig, format="XRGB8888", **panel):
    screen = rig.screen(**panel)
    return timing.play(screen, workloads.video(screen.size, 30),
                       format).cpu_per_frame


@pytest.mark.parametrize("format", ["XRGB8888", "RGB565"])
def test_cpu_for_a_full_frame(rig, format):
    peer = full_frame_cpu(rig, format, driver=MIPI_DBI)
    assert full_frame_cpu(rig, format) <= peer
    assert full_frame_cpu(rig, format, rotation=90) <= 1.5 * peer


@both_ways
def test_a_cursor_blink_costs_under_2_percent_of_a_frame(rig, rotation):
    """On the wire, and in the work that depends on the damage.

    The fixed cost of any commit, in DRM, SPI and the scheduler, is left out
    on both sides. The benchmark's table includes it.
    """
    screen = rig.screen(rotation=rotation)

    def pixel_work_s(action):
        with tracing(rig.guest, "sdbi_convert", "sdbi_plan") as lines:
            action()
        times = [float(re.search(r"([\d.]+): ", line)[1]) for line in lines]
        return np.median([times[i] - times[i - 1]
                          for i, line in enumerate(lines) if "_plan" in line])

    blink = pixel_work_s(lambda: console.cursor(screen))
    assert screen.state()["bytes"] / 20 < 0.02 * FRAME_BYTES
    assert 0 < blink < 0.02 * pixel_work_s(
        lambda: timing.play(screen, workloads.video(screen.size, 10)))


def specks(size, share):
    frames = [pictures.noise(size) for _ in range(4)]
    for seed, frame in enumerate(frames):
        frame[pictures.noise(size, seed + 1)[..., 0] < 256 * share] ^= 0x80
    return workloads.Film(frames, 4)


def rectangles(size, side):
    rng = random.Random(side)
    places = [[rng.randrange(end - side) for end in size] for _ in range(1000)]
    return workloads.patches(
        size, [(x, y, x + side, y + side) for x, y in places], 4)


def chessboard(size, side):
    x, y = np.meshgrid(*(np.arange(end) // side for end in size))
    board = pictures.solid(size)
    board[(x + y) % 2 == 1] = 255
    return workloads.Film([pictures.solid(size), board], 4)


@both_ways
def test_nothing_costs_more_than_a_full_frame(rig, rotation):
    screen = rig.screen(rotation=rotation)
    size = screen.size
    full = timing.play(screen, workloads.video(size, 4)).board["busy_ns"]
    for film in (specks(size, 0.002), specks(size, 0.02), specks(size, 0.5),
                 rectangles(size, 2), rectangles(size, 6),
                 chessboard(size, 1), chessboard(size, 16)):
        run = timing.play(screen, film)
        assert run.bytes_per_frame <= 1.05 * FRAME_BYTES, run
        assert run.board["busy_ns"] <= 1.05 * full, run


@pytest.mark.parametrize("panel", [
    {}, {"te": False}, {"te": False, "props": {"write-only": True}}],
    ids=["te", "scanline", "timer"])
def test_a_still_screen_costs_nothing(rig, panel):
    screen = rig.screen(**panel)
    events = ("timer:hrtimer_expire_entry", "timer:timer_expire_entry",
              "irq:irq_handler_entry", "sched:sched_waking")
    ours = re.compile(r"sitronix|sdbi|\[drm|spi0")
    with tracing(rig.guest, *events) as lines:
        screen.check()
    assert any(map(ours.search, lines))

    # TE is watched for a little longer.
    rig.guest.sleep(0.5)
    screen.clear("state")
    with tracing(rig.guest, *events) as lines:
        rig.guest.sleep(30)
    assert list(filter(ours.search, lines)) == []
    state = screen.state()
    assert state["transfers"] == state["te_irqs"] == 0
    assert not state["te_irq_enabled"]


def free_bytes(guest):
    """Free memory, with the per-CPU pages, after shrinking the slab caches."""
    guest.run("sleep 1; for cache in /sys/kernel/slab/[!:]*/shrink; "
              "do echo 1 > $cache; done")
    zones = guest.read("/proc/zoneinfo").decode()
    return 4096 * sum(map(int, re.findall(r"(?:pages free|count:) +(\d+)",
                                          zones)))


# Each case boots its own guest. In a used one the count of free pages is
# unsteady, and comes out up to 10 pages higher.
@pytest.mark.parametrize("rotation, fbdev, most, boot", [
    (0, "0", 3, partial(Machine)), (90, "1", 5.25, partial(Machine))],
    ids=["alone", "with-fbdev"])
def test_memory(rig, rotation, fbdev, most):
    """All that unbinding gives back, DRM's objects and the threads too.

    /dev/fbN adds a thread and two frames: one that programs map, and DRM's.
    """
    parameter = "/sys/module/drm_kms_helper/parameters/fbdev_emulation"
    rig.guest.write(parameter, fbdev)
    screen = rig.screen(rotation=rotation)
    rig.guest.write(parameter, "1")
    timing.play(screen, workloads.scroll(screen.size, 4))
    screen.close_client()

    # What the client has freed comes back late: kfree_rcu() takes up to 5 s.
    for _ in range(2):
        rig.guest.sleep(6)
        before = free_bytes(rig.guest)
    rig.guest.run(f"cd {screen.device}; basename $PWD > driver/unbind")
    frames = (free_bytes(rig.guest) - before) / FRAME_BYTES
    print(f"{frames:.2f} frames")
    assert 1 <= frames <= most


@pytest.mark.parametrize("hz", [62_500_000, 10_000_000])
def test_a_touch_controller_gets_the_bus(rig, hz):
    screen, = rig.plug(Panel(hz=hz), settings={"touch-cs": 1})
    run = timing.play(screen, workloads.video(screen.size, 30))
    assert run.board["touch_polls"] > 50
    assert run.board["touch_max_wait_ns"] <= 5e6
    assert hz < 62_500_000 or run.torn == 0, run
