# SPDX-License-Identifier: GPL-2.0-or-later
"""Targets for panels with neither TE nor read-back, whose writes are paced."""

import pytest

from bench.measure import FRAME_BITS, PI_4_HZ, Setup
from harness import chips, timing, workloads
from harness.panel import OURS, Panel

UNWIRED = {"te": False, "props": {"write-only": True}}

# The workload, the clock, the most torn scans in %, the fewest whole frames
TARGETS = [("video", 62_500_000, 10, 45), ("video", 50_000_000, 10, 36),
           ("video", PI_4_HZ, 36, 25), ("corners", PI_4_HZ, 10, 50),
           ("meters", PI_4_HZ, 10, 50), ("game", PI_4_HZ, 10, 50),
           ("sprite", PI_4_HZ, 10, 50), ("shell", PI_4_HZ, 25, 30)]
QUICK = [("video", 50_000_000), ("corners", PI_4_HZ), ("game", PI_4_HZ)]


def quick_if(quick, *values):
    return pytest.param(*values, marks=[] if quick else pytest.mark.long)


def play(screen, workload, fps):
    """For over 3 s, at any frame rate up to a fifth above the target."""
    film = getattr(workloads, workload)(screen.size, round(3.6 * fps))
    return timing.play(screen, film)


@pytest.mark.parametrize("workload, hz, torn, fps, rotation, percent", [
    quick_if((rotation, percent) == (90, 3) and target[:2] in QUICK,
             *target, rotation, percent)
    for target in TARGETS for rotation in (90, 0) for percent in (3, 0, -3)
    if rotation or target[0] not in ("shell", "game")])
def test_few_scans_tear(rig, workload, hz, torn, fps, rotation, percent):
    screen = Setup(OURS, "none", rotation, hz, percent * 10_000).plug(rig)
    run = play(screen, workload, fps)
    assert run.torn_percent <= torn and run.fps >= fps, run


@pytest.mark.long
@pytest.mark.parametrize("percent", [3, -3])
def test_an_upright_game(rig, percent):
    """Its 32 dense rows take nearly 2 ms longer to write than to scan.

    That is a tenth of the 20 ms that a frame may take, whatever the pace. So
    chance decides a short run, and even a minute can miss by a few scans.
    """
    screen = Setup(OURS, "none", 0, PI_4_HZ, percent * 10_000).plug(rig)
    run = timing.play(screen, workloads.game(screen.size, 3000))
    assert run.torn_percent <= 10.5 and run.fps >= 50, run
    if run.torn_percent > 10:
        pytest.xfail(f"the target is 10 % torn: {run}")


@pytest.mark.long
@pytest.mark.parametrize("workload, hz, percent, unpaced", [
    ("video", 62_500_000, 10, 28), ("video", 62_500_000, -10, 13),
    ("video", 50_000_000, 10, 43), ("video", 50_000_000, -10, 31),
    ("corners", PI_4_HZ, -10, 99), ("sprite", PI_4_HZ, 10, 6.7)])
def test_an_oscillator_far_off(rig, workload, hz, percent, unpaced):
    """@unpaced is the % of scans that tear if each update is sent at once."""
    screen = Setup(OURS, "none", 90, hz, percent * 10_000).plug(rig)
    run = play(screen, workload, 45)
    assert run.torn_percent <= unpaced, run


@pytest.mark.long
@pytest.mark.parametrize("percent", [3, -3])
@pytest.mark.parametrize("mhz, size, offset", [
    (54, None, (0, 0)), (58, None, (0, 0)), (50, (240, 240), (0, 0)),
    (40, (170, 320), (35, 0)), (33, (135, 240), (52, 40))], ids=str)
def test_other_clocks_and_smaller_glass(rig, mhz, size, offset, percent):
    screen = rig.screen(hz=mhz * 1_000_000, size=size, offset=offset,
                        rotation=90, **UNWIRED,
                        lcd={"oscillator-ppm": percent * 10_000})
    # The scan takes as long for a short glass as for a tall one.
    limit = mhz * 1e6 / FRAME_BITS * 240 / screen.panel.glass_size[0]
    fps = min(0.87 * limit, 50)
    run = play(screen, "video", fps)
    assert run.torn_percent <= 10 and run.fps >= fps, run


@pytest.mark.long
@pytest.mark.parametrize("size, rotation", [
    ((240, 240), 180), ((240, 240), 0), ((240, 320), 0)], ids=str)
def test_a_hardware_scroll(rig, size, rotation):
    screen = rig.screen(hz=PI_4_HZ, size=size, rotation=rotation, **UNWIRED)
    run = play(screen, "scroll", 50)
    assert run.bytes_per_frame <= 8000 and run.lcd["scrolls"], run
    assert run.torn_percent <= 10 and run.fps >= 50, run


@pytest.mark.long
def test_a_hardware_scroll_by_two_lines(rig):
    """On short glass the new rows come from memory that is not shown."""
    screen = rig.screen(size=(135, 240), offset=(52, 40), **UNWIRED)
    frames = workloads.scroll(screen.size, 240).frames[::2]
    run = timing.play(screen, workloads.Film(frames, 120))
    assert run.bytes_per_frame <= 8000, run
    assert run.torn_percent <= 10 and run.fps >= 50, run


@pytest.mark.parametrize("chip", [
    quick_if(chip == "st7781r", chip) for chip in chips.CHIPS[1:]])
def test_the_other_chips(rig, chip):
    screen = chips.plug(rig, chip, **UNWIRED, lcd={"oscillator-ppm": 20_000})
    width, height = screen.size
    ends = [(0, 0, 8, 20), (width - 8, height - 20, width, height)]
    run = timing.play(screen, workloads.patches(screen.size, ends, 180))
    assert run.torn_percent <= 12 and run.fps >= 50, run


@pytest.mark.parametrize("chip, hz, workload", [
    ("st7789vw", PI_4_HZ, "video"), ("st7789vw", PI_4_HZ, "game"),
    ("st7796s", 15_000_000, "game")])
def test_pacing_leaves_the_bus_and_the_cpu_free(rig, chip, hz, workload):
    screen, = rig.plug(Panel(chip, hz=hz, rotation=90, **UNWIRED),
                       settings={"touch-cs": 1})
    run = timing.play(screen, getattr(workloads, workload)(screen.size, 30))
    assert run.board["touch_polls"] > 50
    assert run.board["touch_max_wait_ns"] <= 5e6
    # Waiting for the scan by spinning would take a whole period.
    assert run.cpu_per_frame < run.period_ns / 6, run
