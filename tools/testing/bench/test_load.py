# SPDX-License-Identifier: GPL-2.0-or-later
"""The refresh rate follows the load, as the simulated glass shows it."""

import numpy as np
import pytest

from bench.measure import PI_4_HZ, Setup
from harness import timing, workloads
from harness.panel import OURS

PI_HZ = 50_000_000
# The rate for light loads, by wire. Paced updates need a scan above 60 Hz.
LIGHT_HZ = {"none": 68, "TE": 60, "MISO": 60}
each_wire = pytest.mark.parametrize("wire", ["none", "TE", "MISO"])


def changes(screen):
    """Each change of the refresh rate: its time, and the new rate."""
    runs = screen.scans()
    return [(new.start_ns, 1e9 / new.period_ns)
            for old, new in zip(runs, runs[1:])
            if old.period_ns != new.period_ns]


def bursts(screen, count, pause_s):
    """Runs of 8 frames of video, each after a pause."""
    film = workloads.video(screen.size, 8 * count)
    return timing.play(screen, film, before={
        n: f"sleep {round(pause_s * 1e9)}" for n in range(8, 8 * count, 8)})


@each_wire
@pytest.mark.parametrize("after", ["still", "sprite"])
def test_it_goes_down_at_once_and_returns(rig, wire, after):
    screen = Setup(OURS, wire, 90, PI_HZ).plug(rig)
    frames = [*workloads.video(screen.size).frames]
    if after == "sprite":
        frames += workloads.sprite(screen.size).frames[:55]
    run = timing.play(screen, workloads.Film(frames, len(frames) - 1))
    rig.guest.sleep(1)

    (down_ns, low), (up_ns, high) = changes(screen)
    assert down_ns - run.commits[0][0] < 0.12e9 and low < 42
    assert 0 < up_ns - run.commits[7 if after == "sprite" else 6][1] < 1e9
    assert high == pytest.approx(LIGHT_HZ[wire], abs=2)
    assert wire == "none" or run.torn == 0, run


@pytest.mark.parametrize("wire", ["TE", "MISO"])
def test_no_scan_tears_across_a_change(rig, wire):
    """At 32 MHz a frame is whole only at the lower rate."""
    screen = Setup(OURS, wire, 0, 32_000_000, 30_000).plug(rig)
    run = timing.play(screen, workloads.video(screen.size, 8), before={
        n: f"sleep {5_000_000_000 + n * 2_100_000}" for n in range(8)})
    assert len(changes(screen)) >= 15
    assert run.torn == 0 and len(run.shown_ns) == 8, run

    events = np.array(run.commits)[:, 1]
    shown = np.array([run.shown_ns[n] for n in range(8)])
    assert np.abs(shown - events).max() < 0.1 * run.period_ns


def test_a_load_that_keeps_returning_does_not_make_it_flap(rig):
    screen = Setup(OURS, "none", 90, PI_HZ).plug(rig)
    bursts(screen, 8, pause_s=1.5)
    assert len(changes(screen)) <= 5
    rig.guest.sleep(12)
    assert changes(screen)[-1][1] == pytest.approx(LIGHT_HZ["none"], abs=2)


def test_single_large_updates_leave_it_alone(rig):
    screen = Setup(OURS, "none", 90, PI_HZ).plug(rig)
    timing.play(screen, workloads.video(screen.size, 4),
                before={n: "sleep 500000000" for n in range(4)})
    assert changes(screen) == []


def test_without_a_wire_vblanks_keep_the_modes_rate(rig):
    screen = Setup(OURS, "none", 90, PI_HZ).plug(rig)
    bursts(screen, 1, 0)
    for rate in 39, LIGHT_HZ["none"]:
        for _ in range(5):
            screen.client.add("vblank")
        times, _ = np.array(screen.client.run().numbers("vblank")).T
        assert 1e9 / screen.state()["period_ns"] == pytest.approx(rate, abs=1)
        assert np.diff(times) == pytest.approx(1e9 / 60, rel=0.001)
        rig.guest.sleep(1)


@pytest.mark.parametrize("chip, floor_hz, te, lowest_hz", [
    ("st7796s", None, False, 45), ("st7789vw", 50, False, 50),
    *(pytest.param(*case, marks=pytest.mark.long) for case in [
        ("st7796s", 31, False, 31), ("st7735s", None, False, 45),
        ("st7789vw", 44, True, 44), ("st7789vw", 70, True, 70),
        ("st7789vw", 70, False, 70)])])
def test_it_goes_no_lower_than_the_floor(rig, chip, floor_hz, te, lowest_hz):
    hz = {"st7735s": 8_000_000, "st7796s": 15_000_000}.get(chip, PI_HZ)
    screen = rig.screen(chip=chip, hz=hz, te=te, props={
        "write-only": True, "sitronix,min-refresh-hz": floor_hz})
    timing.play(screen, workloads.video(screen.size, 4))
    slowest_ns = max(run.period_ns for run in screen.scans())
    assert lowest_hz - 0.5 <= 1e9 / slowest_ns < lowest_hz + 3


@pytest.mark.parametrize("refresh_hz, mode", [(60, 0), (None, 1), (None, 2)])
def test_a_chosen_rate_stays(rig, refresh_hz, mode):
    screen = rig.screen(hz=PI_HZ, te=False, props={
        "write-only": True, "sitronix,refresh-hz": refresh_hz})
    timing.play(screen, workloads.video(screen.size, 6), mode=mode)
    rig.guest.sleep(1)
    assert changes(screen) == []
    assert 1e9 / screen.state()["period_ns"] \
        == pytest.approx(screen.client.modes()[mode].hz, rel=0.005)


@pytest.mark.parametrize("rotation", [
    90, pytest.param(0, marks=pytest.mark.long)])
def test_a_game_with_te_runs_at_60_hz(rig, rotation):
    screen = Setup(OURS, "TE", rotation, PI_4_HZ).plug(rig)
    run = timing.play(screen, workloads.game(screen.size, 200))
    assert run.torn == 0 and run.fps >= 56, run
