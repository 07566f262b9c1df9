# SPDX-License-Identifier: GPL-2.0-or-later
"""Targets for finding the beam: without TE, after a rest, at a new clock."""

import pytest

from harness import timing, workloads
from harness.screen import BOARD
from harness.trace import tracing

ORIGINS = ["back-porch", "front-porch", "first-row"]


def assert_whole(screen):
    for film in workloads.sprite, workloads.video:
        run = timing.play(screen, film(screen.size, 30))
        assert run.torn == 0 and len(run.shown_ns) == 30, run


@pytest.mark.parametrize("dummy, origin, rotation, ppm", [
    pytest.param(dummy, origin, rotation, ppm, marks=[] if (
        ORIGINS.index(origin) == dummy % 3 and rotation == 90 * (dummy % 2)
        and ppm == 50_000) else pytest.mark.long)
    for dummy in (0, 1, 8) for origin in ORIGINS for rotation in (0, 90)
    for ppm in (-50_000, 50_000)])
def test_gscan_under_each_reading(rig, dummy, origin, rotation, ppm):
    screen = rig.screen(te=False, rotation=rotation, lcd={
        "gscan-dummy": dummy, "gscan-origin": origin, "oscillator-ppm": ppm})
    assert_whole(screen)
    assert screen.stats()["sync"] == "scanline"


def test_gscan_over_three_wires(rig):
    assert_whole(rig.screen(te=False, lcd={"read-line": "sda"},
                            props={"spi-3wire": True}))


@pytest.mark.parametrize("line", ["floating", "low", "high"])
def test_a_dead_read_line_does_no_harm(rig, line):
    screen = rig.screen(te=False, lcd={"read-line": line})
    run = timing.play(screen, workloads.video(screen.size))
    assert run.fps >= 45 and run.torn_percent <= 10, run
    assert screen.stats()["sync"] == "timer"
    assert len(rig.expect_log("sitronix-dbi.*timer")) == 1


@pytest.mark.parametrize("line", ["floating", "low"])
def test_a_lost_scan_line_comes_back(rig, line):
    rig.allow_log("the panel has reset itself")
    screen = rig.screen(te=False, size=(128, 320))
    film = workloads.corners(screen.size, 8)
    screen.control(f"read-line={line}")
    timing.play(screen, film)
    assert screen.stats()["sync"] == "timer"

    screen.control("read-line=miso")
    timing.play(screen, film, before={n: "sleep 600000000" for n in range(8)})
    assert screen.stats()["sync"] == "scanline"
    assert_whole(screen)


def test_a_write_only_panel_is_never_read(rig):
    screen = rig.screen(te=False, props={"write-only": True})
    screen.check()
    assert screen.state()["reads"] == 0


@pytest.mark.parametrize("te", [True, False], ids=["te", "scanline"])
def test_the_first_update_after_a_rest_is_whole(rig, te):
    """The oscillator drifts meanwhile, as it does with temperature."""
    screen = rig.screen(te=te)
    frames = workloads.video(screen.size).frames
    screen.show(frames[0])
    screen.settle()
    screen.clear("scans")
    for n, frame in enumerate(frames[1:]):
        rig.guest.sleep(1)
        screen.control(f"oscillator-ppm={(-1) ** n * 5000}")
        rig.guest.sleep(60 + 0.003 * n)
        screen.client.flip(screen.client.buffer(frame))
        screen.client.run()
    screen.settle()
    assert {run.hash for run in screen.scans()} == {*map(screen.hash, frames)}


@pytest.mark.parametrize("rotation", [0, 90])
@pytest.mark.parametrize("hz, percent, rows, refresh_hz", [
    (62_500_000, 50, 320, 39), (62_500_000, 50, 200, None),
    (31_250_000, 200, 320, None)], ids=["half", "half-band", "double"])
def test_the_clock_changes_unannounced(rig, hz, percent, rows, refresh_hz,
                                       rotation):
    """Each case leaves W < P + S at the new clock."""
    screen = rig.screen(hz=hz, rotation=rotation,
                        props={"sitronix,refresh-hz": refresh_hz})
    band = (0, 0, rows, 240) if rotation else (0, 0, 240, rows)
    run = timing.play(screen, workloads.patches(screen.size, [band], 70),
                      before={10: f"write {BOARD}/control "
                                  f"clock-percent={percent}"})
    deadline_ns = run.commits[10][0] + 1e9
    assert run.commits[-10][0] > deadline_ns
    assert [time for time in run.torn_ns if time > deadline_ns] == [], run


def test_statistics_agree_with_the_simulator(rig):
    screen = rig.screen(lcd={"oscillator-ppm": 30_000})
    rig.board.control("clock-percent=90")
    film = workloads.video(screen.size, 30)
    screen.check(film.frames[0])
    old = screen.stats()
    screen.clear("state")
    for frame in film.frames[1:]:
        screen.client.flip(screen.client.buffer(frame))
    screen.client.run()
    screen.settle()

    new, chip = screen.stats(), screen.state()
    assert new["frames"] - old["frames"] == len(film.frames) - 1
    assert new["windows"] - old["windows"] == chip["windows"]
    assert new["bytes"] - old["bytes"] == pytest.approx(chip["bytes"], 0.001)
    assert new["late_frames"] == old["late_frames"] and new["errors"] == 0
    assert new["refresh_mhz"] == pytest.approx(1e12 / chip["period_ns"], 0.002)
    assert new["bus_bps"] == pytest.approx(0.9 * 62.5e6, 0.03)
    assert new["sync"] == "te"


def test_every_tracepoint_fires(rig):
    screen = rig.screen()
    with tracing(rig.guest, "sitronix_dbi:*") as lines:
        timing.play(screen, workloads.scroll(screen.size, 4))
    events = set(rig.guest.run(
        "ls /sys/kernel/tracing/events/sitronix_dbi").split())
    assert len(events) >= 2 + 4
    assert {line.split(": ")[1] for line in lines} \
        == events - {"enable", "filter"}
