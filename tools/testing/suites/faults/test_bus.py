# SPDX-License-Identifier: GPL-2.0-or-later
"""An SPI transfer or a GPIO fails, at each position of all that is sent."""

import itertools

import pytest

from faults import boards
from faults.boards import ON_CHIP_LIGHT
from faults.checking import one_cpu
from faults.sweep import (ChangeRate, Control, Dim, Disable, Enable, Flush,
                          Job, Probe, Scroll, strides, sweep)

KINDS = ["error", "timeout", "partial"]
# On a faster bus, so small a picture is cheaper to send again than to scroll.
SCROLL_HZ = 4_000_000
LONGEST_PAUSE_S = 8

# Two chips cover every serial bus with every kind of fault. On the others, the
# kinds take turns.
SWEEPS = [pytest.param(chip, bus, kinds, id="-".join([chip, bus, *kinds]))
          for chip, bus in boards.SERIAL
          for kinds in ([[kind] for kind in KINDS]
                        if chip in ("st7789vw", "st7781r") else [KINDS])]


@pytest.mark.long
@pytest.mark.parametrize("chip, bus, kinds", SWEEPS)
def test_every_position(rig, chip, bus, kinds):
    # The ST7735S scrolls only if the glass reaches the end of its memory.
    place = {"offset": (3, 130)} if chip == "st7735s" else {}
    screen = boards.plug(rig, chip, bus, hz=SCROLL_HZ, supplies=True, **place)
    for job in Enable, Flush:
        sweep(rig, job(screen), kinds, itertools.count())
    if chip != "st7781r":
        sweep(rig, Scroll(screen), kinds, itertools.count())


@pytest.mark.long
@pytest.mark.parametrize("job, panel", [
    (Probe, {}), (ChangeRate, {}), (Control, {}), (Disable, {}),
    (Disable, {"supplies": True}), (Flush, {"te": False}),
    (Enable, {"te": False, "reset": False}), (Enable, ON_CHIP_LIGHT),
    (Dim, ON_CHIP_LIGHT), (Control, {"chip": "st7781r"}),
    (Flush, {"reset": False, "lcd": {"no-cs": True},
             "props": {"spi-cpol": True, "spi-cpha": True}}),
], ids=lambda value: "-".join(value) if isinstance(value, dict) else None)
def test_every_position_elsewhere(rig, job, panel):
    sweep(rig, job(boards.plug(rig, **panel)), KINDS, itertools.count())


@pytest.mark.parametrize("job", [Enable, Flush, Scroll])
def test_some_positions(rig, job):
    sweep(rig, job(boards.plug(rig, hz=SCROLL_HZ)), KINDS,
          strides(12 if job is Enable else 3))


@pytest.mark.parametrize("boot", [one_cpu])
@pytest.mark.parametrize("chip, bus, jobs", [
    pytest.param("st7789vw", "8080-8", [Flush], id="quick"),
    *(pytest.param(chip, bus, [Flush, Enable], id=f"{chip}-{bus}",
                   marks=pytest.mark.long) for chip, bus in boards.PARALLEL)])
def test_every_gpio_call(rig, chip, bus, jobs):
    """On 6.12 the simulator can fail only direction changes and reads."""
    screen = boards.plug(rig, chip, bus)
    for job in jobs:
        sweep(rig, job(screen), ["gpio"], itertools.count())


@pytest.mark.parametrize("kind", KINDS)
def test_a_bus_that_stays_dead(rig, kind):
    """A busy client does not wait for the bus, and causes no extra retries."""
    job = Job(boards.plug(rig))
    client = job.screen.client
    rig.board.control(f"fault={kind} fault-count=-1")
    job.prepare(1)
    job.run()
    rig.guest.sleep(15)

    rig.board.clear("state")
    job.prepare(2)
    client.load(job.buffer, job.picture)
    for _ in range(120):
        client.flip(job.buffer)
    frames = client.run().numbers("frame")
    assert frames[-1][0] - frames[0][0] < 4e9
    assert rig.board.state()["faults"] <= 1
    assert job.screen.state()["backlight"] == 0
    assert len(rig.expect_log("cannot reach the panel")) == 1

    before = len(rig.expect_log(boards.SPI_CORE_LOG))
    rig.guest.sleep(60)
    assert 0 < len(rig.expect_log(boards.SPI_CORE_LOG)) - before <= 24

    rig.board.control("fault=none")
    rig.guest.sleep(LONGEST_PAUSE_S)
    job.check()


def test_a_flaky_bus_does_not_flood_the_log(rig):
    """Twelve outages in 5 s, each after the restart from the one before"""
    job = Flush(boards.plug(rig, reset=False))
    for seed in range(12):
        rig.board.control("fault=error")
        job.prepare(seed)
        job.run()
        rig.guest.sleep(0.35)
        assert job.screen.state()["backlight"]
    job.check()
    rig.allow_log(boards.BUS_FAULT_LOG)
    assert len(rig.expect_log("cannot reach the panel")) <= 10
