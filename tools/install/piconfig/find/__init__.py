# SPDX-License-Identifier: GPL-2.0-or-later
"""Find a panel's settings by asking what it shows.

Hardware   livetree, gpio, device, link
Pictures   canvas
Questions  dialogue, start, bus, pins, viewer, glass, chip, rates
The end    result

Nothing is written before the last question, so stopping changes nothing.
"""

import signal
from contextlib import closing
from pathlib import Path

from .. import Error
from ..change import Change
from ..configtxt import wrap
from ..edit import PanelLine
from ..partition import System
from . import chip, glass, rates, result
from .bus import NeedsReboot
from .dialogue import Dialogue, say
from .link import SLOW_HZ, Link
from .pins import Pins
from .result import Found
from .start import Start
from .viewer import Viewer, first_picture

# With any of these the driver does not choose the refresh rate.
SET_RATE = {"sitronix,refresh-hz", "sitronix,keep-timing", "sitronix,plain"}


def find_picture(pins: Pins) -> tuple[Viewer, Found]:
    wires = pins.ask()
    while True:
        viewer = first_picture(pins, wires)
        view = glass.find_view(viewer)
        rect = glass.find_glass(viewer, view)
        name = chip.find_chip(viewer, view, rect, pins.start.chip)
        if chip.is_right(viewer, view, rect, name):
            return viewer, Found(viewer.wires, viewer.colours, view, rect,
                                 name)
        pins.dialogue.tell("Then an answer was off. Here are the pictures "
                           "again.")


def find_rates(start: Start, viewer: Viewer, found: Found) -> None:
    dialogue, wires = viewer.dialogue, viewer.wires
    # After too fast a clock, only CS or a reset puts the chip back in step.
    if "speed" not in start.names and (wires.has_cs or wires.reset) and \
            dialogue.agrees("Find the highest SPI clock that your wires take? "
                            "That is about five more pictures."):
        found.hz = rates.find_clock(viewer, found.glass, start.model)

    panel = start.panel if result.keeps_line(start, found) else \
        start.request.panel
    if found.chip in rates.RATES and "min-refresh-hz" not in start.names and \
            not SET_RATE & {*panel.node.props} and dialogue.agrees(
                "Find the lowest refresh rate that does not flicker? Video "
                "tears less at a low one. That is about four more pictures."):
        found.least_refresh_hz = rates.find_refresh(viewer, found.glass,
                                                    found.chip)


def propose(start: Start, found: Found, dialogue: Dialogue,
            hold: bool | None) -> Change | None:
    """Returns the change if the user agrees, and there is one."""
    system, request = System.find(start.root), result.request(start, found)
    assert system
    change = Change(system)
    change.apply(request)
    line = PanelLine(system.config, change.lines[0])
    # Also if it is refused, the user can start from it.
    print("\nThe panel needs\n" + "\n".join(
        f"    {text}" for text in wrap(line.line.overlay, line.params)),
        flush=True)
    change.finish(request.params, hold)
    change.advise()
    return change if dialogue.agrees(
        f"Write it to {line.line.file.path}?") else None


def interview(pins: Pins, hold: bool | None) -> Change | None:
    start = pins.start
    viewer, found = find_picture(pins)
    device = pins.link.borrow(found.wires.device)
    # One chip's set-up can do harm on another.
    device.rebinds = device.node.text("compatible") == f"sitronix,{found.chip}"
    find_rates(start, viewer, found)

    say("This is an {}, behind glass of {}x{}.".format(found.chip.upper(),
                                                       *found.glass.size))
    if start.system:
        return propose(start, found, pins.dialogue, hold)
    print("\n" + result.device_tree(
        start, found, bool(device.light and not pins.link.light_pin)))
    return None


def run(root: Path, params: list[str], add: bool, hold: bool | None) -> None:
    start, dialogue = Start(root, params, add), Dialogue()
    given_hz = start.request.panel.node.cell("spi-max-frequency") \
        if "speed" in start.names else None
    for number in signal.SIGTERM, signal.SIGHUP:
        signal.signal(number, signal.default_int_handler)

    say("Answer what you see on the panel. Ctrl-C stops, and changes nothing.")
    try:
        with closing(Link(root, min(given_hz or SLOW_HZ, SLOW_HZ))) as link:
            pins = Pins(start, dialogue, link)
            change = dialogue.run(lambda: interview(pins, hold))
    except NeedsReboot:
        return
    except KeyboardInterrupt:
        print()
        raise Error("stopped. Nothing was changed.") from None

    if change:
        change.save()
        change.say_next()
    elif start.system:
        print("Nothing was changed.")
