# SPDX-License-Identifier: GPL-2.0-or-later
"""A start has the margins of shipping drivers, and is still quick."""

import pytest

from harness import chips


def first(screen, wanted):
    return next(time for time, name in screen.events() if name == wanted)


@pytest.mark.parametrize("chip, fields", [
    ("st7789vw", {"hz": 33_000_000, "reset": False}),
    *(pytest.param(chip, {"reset": reset}, marks=pytest.mark.long)
      for chip in chips.CHIPS for reset in (True, False)
      if reset or chip != "st7781r")], ids=str)
def test_from_probe_to_picture(rig, chip, fields):
    """The chip has power from when the board appears, just before probe."""
    rig.guest.sleep(0.2)
    screen = chips.plug(rig, chip, te=False, **fields)
    screen.settle()
    taken_ms = (first(screen, "backlight-on")
                - first(screen, "power-on")) / 1e6
    print(f"{chip} {fields}: {taken_ms:.0f} ms")
    assert taken_ms < 500


@pytest.mark.parametrize("chip", ["st7789vw", "st7796s"])
def test_the_margins(rig, chip):
    """These datasheets ask for only 10 us of reset, and 5 ms after waking."""
    screen = chips.plug(rig, chip, **chips.SMALL_GLASS)
    screen.settle()
    reset, awake, on = (first(screen, name)
                        for name in ("reset", "sleep-out", "display-on"))
    assert awake - reset >= 125e6 and on - awake >= 120e6
