# SPDX-License-Identifier: GPL-2.0-or-later
"""Limited SPI controllers, odd wiring, clocks, and two panels on one bus."""

import pytest

from harness import chips, pictures, timing, workloads
from harness.chips import RGB444, RGB565, RGB666, SMALL_GLASS
from harness.damage import Scribbler

NO_CS = {"lcd": {"no-cs": True}, "props": {"spi-cpol": True, "spi-cpha": True}}


@pytest.mark.parametrize("chip, bus, format, limit", [
    ("st7789vw", "spi-4line", RGB565, 63),
    ("st7713", "spi-4line", RGB666, 32),
    ("st7787", "spi-3line-packed", RGB444, 64),
    ("st7687s", "spi-3line", RGB565, 33),
    ("st7781r", "spi-start-byte", RGB565, 64),
    ("st7781r", "spi-start-byte", RGB666, 32)])
def test_short_transfers(rig, chip, bus, format, limit):
    screen = chips.plug(rig, chip, bus, {"max-transfer": limit, "dma": True},
                        format=format, **SMALL_GLASS)
    Scribbler(screen, seed=limit).run(10)


@pytest.mark.parametrize("chip, bus, format", [
    ("st7789vw", "spi-4line", RGB565), ("st7713", "spi-3line", RGB666),
    ("st7789vw", "spi-3line-packed", RGB565),
    ("st7687s", "spi-3line-packed", RGB444)])
def test_no_cs_pin(rig, chip, bus, format):
    screen = chips.plug(rig, chip, bus, format=format, **NO_CS, **SMALL_GLASS)
    Scribbler(screen, seed=1).run(20)


@pytest.mark.parametrize("chip, bus", [("st7713", "8080-8"),
                                       ("st7687s", "6800-8")])
def test_parallel_bus_with_only_its_strobe(rig, chip, bus):
    chips.plug(rig, chip, bus, pins={"cs": None, "rd": None, "rw": None},
               reset=False, te=False, **SMALL_GLASS).check()


@pytest.mark.parametrize("chip, lone, surplus", [
    ("st7789vw", "dropped", "wrap"), ("st7789vw", "stored", "dropped"),
    ("st7787", "dropped", "wrap"), ("st7713", "dropped", "wrap"),
    ("st7687s", "dropped", "wrap")])
def test_odd_counts_of_rgb444_pixels(rig, chip, lone, surplus):
    screen = chips.plug(rig, chip, format=RGB444, **SMALL_GLASS,
                        lcd={"lone-pixel": lone, "surplus-pixels": surplus})
    picture = pictures.noise(screen.size)
    buffer = screen.show(picture)
    for rect in [(0, 0, 1, 1), (44, 36, 45, 37), (7, 3, 10, 6), (8, 9, 9, 14),
                 (0, 20, 45, 21), (0, 0, 45, 37)]:
        x1, y1, x2, y2 = rect
        picture[y1:y2, x1:x2] ^= 0xff
        screen.client.load(buffer, picture, rect)
        screen.client.dirty(buffer, [rect])
        screen.client.run()
        screen.expect(picture)


def test_st7781r_with_its_id_strap_high(rig):
    chips.plug(rig, "st7781r", lcd={"spi-id": 1},
               props={"sitronix,spi-id": 1}, **SMALL_GLASS).check()


@pytest.mark.parametrize("chip", chips.CHIPS)
def test_an_overclock_is_obeyed_with_one_warning(rig, chip):
    rig.allow_breach("clock")
    hz = chips.RATED_HZ[chip] * 5 // 4
    screen = chips.plug(rig, chip, hz=hz, **SMALL_GLASS)
    screen.check()
    assert len(rig.expect_log(r"^<4>.*spi-max-frequency")) == 1
    assert [line.split()[3:6] for line in screen.lines("breaches")] \
        == [["write", "at", str(hz)]]


@pytest.mark.parametrize("chip", chips.CHIPS)
def test_the_default_clock_is_the_chips_limit(rig, chip):
    screen = chips.plug(rig, chip, hz=None, **SMALL_GLASS)
    screen.check()
    rig.board.clear("state")
    screen.check()
    bus = rig.board.state()
    assert bus["bits"] * 1e9 / bus["busy_ns"] > 0.6 * chips.RATED_HZ[chip]


def two_panels(rig, other):
    shared = {"reset": 1, "dc": 0} if other != "st7781r" else {"reset": 1}
    return rig.plug(chips.panel("st7789vw", size=(120, 100)),
                    chips.panel(other, pins=shared, **SMALL_GLASS))


def restart_each_alone(rig, screens):
    for running, starting in screens, screens[::-1]:
        picture = pictures.card(running.size)
        running.check(picture)
        running.clear("scans", "events")

        starting.close_client()
        rig.guest.run(f"cd {starting.device}; d=$(realpath driver); "
                      "basename $PWD > $d/unbind; basename $PWD > $d/bind")
        starting.check()
        rig.guest.write(f"{starting.device}/reinit", "1")
        starting.check()

        assert running.events() == []
        assert {(run.hash, run.flags) for run in running.scans()} \
            == {(running.hash(picture), "DL-")}


@pytest.mark.parametrize("other", ["st7713", "st7687s", "st7781r"])
def test_starting_one_panel_leaves_the_other_alone(rig, other):
    restart_each_alone(rig, two_panels(rig, other))


def test_a_shared_line_may_be_named_in_other_ways(rig):
    """With the old suffix, another flag, or through a connector's map."""
    connector = {"#gpio-cells": 2, "gpio-map": "<7 0 &gpio 1 0>",
                 "gpio-map-mask": "<0xff 0>", "gpio-map-pass-thru": "<0 1>"}
    second = chips.panel("st7789vw", pins={"dc": 0, "reset": 1}, props={
        "dc-gpios": None, "dc-gpio": "<&gpio 0 0>",
        "reset-gpios": "<&header 7 1>"}, **SMALL_GLASS)
    restart_each_alone(rig, rig.plug(chips.panel("st7789vw", **SMALL_GLASS),
                                     second,
                                     settings={"header: header": connector}))


def test_two_panels_draw_at_once(rig):
    first, second = two_panels(rig, "st7713")
    film = workloads.video(second.size)
    second.show(film.frames[0])
    buffers = [second.client.buffer(frame) for frame in film.frames]
    second.client.run()
    for buffer in buffers * 8:
        second.client.flip(buffer)

    second.client.start()
    run = timing.play(first, workloads.video(first.size, 20))
    times = [commit[0] for commit in second.client.finish().numbers("frame")]
    second.expect(film.frames[-1])
    assert sum(run.commits[0][0] < t < run.commits[-1][0] for t in times) > 5
