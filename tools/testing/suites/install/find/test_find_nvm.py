# SPDX-License-Identifier: GPL-2.0-or-later
"""Whatever --find sends, and whichever chip gets it, no NVM is programmed."""

import pytest

from clients import system
from harness import chips
from harness.wires import Wires

pytestmark = pytest.mark.long

LOG_LINES = 64
# Pixels repeat, so three transfers of each burst hold all their patterns.
SENDER = """
import sys
from dataclasses import replace
from pathlib import Path

sys.path.insert(0, "/usr/share/sitronix-dbi")
from piconfig.find import canvas, gpio, link, rates

chip = max(gpio.controllers(Path("/")), key=lambda chip: chip.lines)
wires = link.Wires(next(Path("/sys/bus/spi/devices").iterdir()), True, True,
                   gpio.Pin(chip, int(sys.argv[1])), gpio.Pin(chip, 1), None,
                   None, is_lit_by_chip=True)
panel = link.Link(Path("/"), link.SLOW_HZ)


def show(colour, mode=0, extra=(), colours=link.Colours()):
    panel.show(replace(wires, mode=mode), colours, [
        replace(burst, pixels=burst.pixels[:3 * 4096])
        for burst in canvas.Canvas(colour).bursts()], extra)
"""
FIRST_PICTURES = """
for mode in 0, 3, 2:
    show(canvas.RED, mode)
"""
# These are sent only once the user has seen a picture, so DC is right.
THE_REST = """
panel.ids_of(wires)
panel.ids_of(replace(wires, has_miso=False))
show(rates.BUSY_GREY, colours=link.Colours(True, True))
for known in rates.RATES.values():
    show(rates.MID_GREY, extra=[c for rate in known for c in rate.commands])
"""
RIGHT_DC, WRONG_DC = 0, 20
FOUR_LINE = [chip for chip in chips.CHIPS if "spi-4line" in chips.BUSES[chip]]


def nvm_breaches(rig, chip, bus, dc, program):
    panel = Wires(rig, chip=chip, bus=bus, te=False)
    rig.guest.write(f"{system.ROOT}/tmp/sender.py", SENDER + program)
    rig.guest.run(system.inside(f"python3 /tmp/sender.py {dc}"))
    assert panel.state()["bits"] > 500_000
    breaches = panel.breaches()
    assert len(breaches) < LOG_LINES
    return [text for text in breaches if text.startswith("nvm")]


@pytest.mark.parametrize("chip", FOUR_LINE)
def test_every_chips_commands_on_every_chip(rig, chip):
    assert not nvm_breaches(rig, chip, "spi-4line", RIGHT_DC,
                            FIRST_PICTURES + THE_REST)


@pytest.mark.parametrize("chip, bus", [
    (chip, bus) for chip in chips.CHIPS for bus in chips.BUSES[chip]
    if bus in ("spi-4line", "spi-3line", "spi-start-byte")])
def test_a_module_that_takes_pixels_for_commands(rig, chip, bus):
    assert not nvm_breaches(rig, chip, bus, WRONG_DC, FIRST_PICTURES)


@pytest.mark.parametrize("chip, bus, program", [
    ("st7787", "spi-3line", "show(bytes([0xff, 0, 0]))"),
    ("st7735s", "spi-4line", "show(bytes([0xdf] * 3))")])
def test_other_pixels_would_not_be_safe(rig, chip, bus, program):
    assert nvm_breaches(rig, chip, bus, WRONG_DC, program)
