# SPDX-License-Identifier: GPL-2.0-or-later
"""Targets for panels with neither TE nor read-back, whose writes are paced."""

from statistics import mean

import pytest

from bench import pi_5
from bench.measure import FRAME_BITS, PI_4_HZ, Setup
from harness import chips, timing, workloads
from harness.panel import OURS, Panel

UNWIRED = {"te": False, "props": {"write-only": True}}

# The workload, the clock, the most torn scans in %, the fewest whole frames
TARGETS = [("video", 62_500_000, 10, 45), ("video", 50_000_000, 10, 36),
           ("video", PI_4_HZ, 36, 25), ("shell", PI_4_HZ, 25, 30)]
UPRIGHT = [*TARGETS[:3], ("corners", PI_4_HZ, 10, 50),
           ("meters", PI_4_HZ, 10, 50), ("sprite", PI_4_HZ, 10, 50),
           ("game", PI_4_HZ, 15, 48)]
# Light loads, and the mean time from a commit to the glass in ms
LIGHT = {"sprite": 12, "corners": 25, "meters": 25, "game": 25}


def quick_if(quick, *values):
    return pytest.param(*values, marks=[] if quick else pytest.mark.long)


def play(screen, workload, fps):
    """For over 3 s, at any frame rate up to a fifth above the target."""
    film = getattr(workloads, workload)(screen.size, round(3.6 * fps))
    return timing.play(screen, film)


@pytest.mark.parametrize("workload, hz, torn, fps, rotation, percent", [
    quick_if((target[1], rotation, percent) == (50_000_000, 90, 3),
             *target, rotation, percent)
    for rotation, targets in ((90, TARGETS), (0, UPRIGHT))
    for target in targets for percent in (3, 0, -3)])
def test_few_scans_tear(rig, workload, hz, torn, fps, rotation, percent):
    screen = Setup(OURS, "none", rotation, hz, percent * 10_000).plug(rig)
    run = play(screen, workload, fps)
    assert run.torn_percent <= torn and run.fps >= fps, run


@pytest.mark.parametrize("workload, percent", [
    quick_if((workload, percent) in (("corners", 3), ("game", -3)),
             workload, percent)
    for workload in LIGHT for percent in (3, 0, -3)])
def test_a_light_load_gets_an_even_60_frames_a_second(rig, workload, percent):
    screen = Setup(OURS, "none", 90, PI_4_HZ, percent * 10_000).plug(rig)
    mode_hz = screen.client.modes()[0].hz
    run = play(screen, workload, 55)
    assert round(mode_hz, 1) == 60
    assert run.flips_per_s == pytest.approx(mode_hz, rel=0.002)
    assert run.uneven_percent <= 1
    assert run.fps >= 59 and run.torn_percent <= 8, run
    assert mean(run.latency_ns) <= LIGHT[workload] * 1e6


def test_the_chips_own_rates_are_listed_too(rig):
    modes = rig.screen(hz=50_000_000, **UNWIRED).client.modes()
    assert [round(mode.hz, 1) for mode in modes] == [60, 116.3, 59.3, 39]


@pytest.mark.long
@pytest.mark.parametrize("workload, hz, percent", [
    ("video", 62_500_000, 10), ("video", 62_500_000, -10),
    ("video", 50_000_000, 10), ("video", 50_000_000, -10),
    ("corners", PI_4_HZ, -10), ("sprite", PI_4_HZ, 10),
    ("game", PI_4_HZ, 10), ("game", PI_4_HZ, -10)])
def test_an_oscillator_far_off(rig, workload, hz, percent):
    paced, plain = (play(rig.screen(
        hz=hz, rotation=90, te=False, lcd={"oscillator-ppm": percent * 10_000},
        props={"write-only": True, "sitronix,plain": plain}), workload, 55)
        for plain in (False, True))
    assert paced.torn_percent < plain.torn_percent, (paced, plain)


@pytest.mark.long
@pytest.mark.parametrize("percent", [3, -3])
@pytest.mark.parametrize("workload", pi_5.WORKLOADS)
def test_the_spi_controller_of_a_pi_5(rig, workload, percent):
    usual, run = (pi_5.play(rig, profile, workload, percent * 10_000)
                  for profile in ("pi4", "pi5"))
    assert run.fps >= 0.9 * usual.fps and run.torn_percent <= 12, run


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

    # These two cannot scan faster than 60 Hz.
    mode_hz = screen.client.modes()[0].hz
    assert round(mode_hz) == {"st7713": 54, "st7781r": 58}.get(chip, 60)
    assert run.flips_per_s == pytest.approx(mode_hz, rel=0.002)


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
