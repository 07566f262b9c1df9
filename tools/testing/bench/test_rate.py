# SPDX-License-Identifier: GPL-2.0-or-later
"""Targets for frame rate and latency, and the modes that meet them."""

import pytest

from bench.measure import FRAME_BITS, RATED_HZ, Setup
from harness import timing, workloads
from harness.panel import OURS

both_ways = pytest.mark.parametrize("rotation", [0, 90])


def long(*values):
    return pytest.param(*values, marks=pytest.mark.long)


def all_whole(run):
    return run.torn == 0 and len(run.shown_ns) == len(run.commits)


@both_ways
@pytest.mark.parametrize("hz, fps", [(RATED_HZ, 48.5), (32_000_000, 24)])
def test_video(rig, hz, fps, rotation):
    screen = rig.screen(hz=hz, rotation=rotation)
    run = timing.play(screen, workloads.video(screen.size, 120))
    assert all_whole(run) and run.fps >= fps, run


@pytest.mark.parametrize("mhz, rotation", [
    (mhz, mhz % 2 * 90) if mhz in (25, 26, 45, 80) else long(mhz, mhz % 2 * 90)
    for mhz in range(25, 81)])
def test_video_at_any_clock(rig, mhz, rotation):
    screen = Setup(OURS, "TE", rotation, mhz * 1_000_000).plug(rig)
    run = timing.play(screen, workloads.video(screen.size))
    assert run.fps >= 0.9 * mhz * 1e6 / FRAME_BITS, run
    # At 25 MHz, W is 50 ms; P + S is 49.5 ms at the slowest rate.
    assert all_whole(run) or mhz == 25, run


@both_ways
def test_video_without_te(rig, rotation):
    screen = Setup(OURS, "MISO", rotation, RATED_HZ).plug(rig)
    run = timing.play(screen, workloads.video(screen.size, 200))
    assert run.commits_per_s >= 48.5, run
    assert run.lcd["pixels"] >= 0.99 * 240 * 320 * len(run.commits), run


@both_ways
def test_rgb444_video(rig, rotation):
    screen = rig.screen(format="r4g4b4", rotation=rotation)
    run = timing.play(screen, workloads.video(screen.size))
    assert all_whole(run) and run.fps >= 60, run


@both_ways
def test_sprite_on_every_refresh_in_every_mode(rig, rotation):
    screen = rig.screen(rotation=rotation)
    modes = screen.client.modes()
    assert max(mode.hz for mode in modes) > 110
    for index in range(len(modes)):
        run = timing.play(screen, workloads.sprite(screen.size, 30),
                          mode=index)
        assert all_whole(run) and run.scans == len(run.commits), run
        assert max(run.latency_ns) <= 2 * run.period_ns, (run, run.latency_ns)


@both_ways
@pytest.mark.parametrize("rest_s", [0, 1], ids=["moving", "rested"])
def test_sprite_latency_wherever_the_beam_is(rig, rest_s, rotation):
    """In the fastest mode, with commits at 40 places in the scan.

    After a rest the sprite must first wait for a TE pulse. That can cost the
    time of its own rows on top of two periods. Every run starts from a rest.
    """
    screen = rig.screen(rotation=rotation, props={"sitronix,refresh-hz": 119})
    screen.check()
    period_ns = screen.state()["period_ns"]
    whole_periods = round(rest_s * 1e9 / period_ns) + 1
    steps = workloads.sprite(screen.size, 1).frames
    run = timing.play(screen, workloads.Film(steps, 40), before={
        n: f"sleep {whole_periods * period_ns + period_ns * n // 40}"
        for n in range(40)})
    assert all_whole(run), run
    first, *others = (ns / run.period_ns for ns in run.latency_ns)
    assert first <= 2.2 and max(others) <= (2.2 if rest_s else 2)


@pytest.mark.parametrize("panel, slowest, fastest", [
    ({}, 39, 119),
    ({"chip": "st7787", "bus": "spi-3line", "hz": None}, 57, 63)],
    ids=["st7789vw", "st7787"])
def test_modes_have_true_timings(rig, panel, slowest, fastest):
    screen = rig.screen(**panel)
    modes = screen.client.modes()
    assert len(modes) > 1
    assert [mode.preferred for mode in modes] == [1] + [0] * (len(modes) - 1)
    for index, mode in enumerate(modes):
        screen.show(workloads.video(screen.size).frames[0], mode=index)
        screen.settle()
        assert 1e9 / screen.state()["period_ns"] \
            == pytest.approx(mode.hz, rel=0.005)
        assert slowest <= round(mode.hz) <= fastest


@pytest.mark.parametrize("mhz", [10, long(38), long(40), 42, long(80)])
def test_60_hz_is_preferred_unless_another_rate_does_better(rig, mhz):
    screen = Setup(OURS, "TE", 0, mhz * 1_000_000).plug(rig)
    rates = [mode.hz for mode in screen.client.modes()]
    usual = rates.index(min(rates, key=lambda hz: abs(hz - 60)))
    assert rates[usual] == pytest.approx(60, abs=3)
    if usual:
        film = workloads.video(screen.size, 30)
        fitted = timing.play(screen, film)
        other = timing.play(screen, film, mode=usual)
        assert all_whole(fitted), fitted
        assert other.torn or fitted.fps > 1.03 * other.fps, (fitted, other)


@pytest.mark.parametrize("hz", [39, 75, 119])
def test_the_device_tree_pins_the_rate(rig, hz):
    screen = rig.screen(props={"sitronix,refresh-hz": hz})
    screen.check()
    assert len(screen.client.modes()) == 1
    assert 1e9 / screen.state()["period_ns"] == pytest.approx(hz, rel=0.03)
