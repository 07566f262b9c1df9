# SPDX-License-Identifier: GPL-2.0-or-later
"""Get a first picture, and then ask about further ones."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from .. import Error
from .canvas import RED, Burst, Canvas
from .device import CPHA, CPOL
from .dialogue import Dialogue, one_of
from .link import Colours, Command, Link, Wires
from .pins import Pins

T = TypeVar("T")
# Some modules are reported to need mode 2, which no datasheet has.
MODES = 0, CPOL | CPHA, CPOL
LIT = "none of these, but the backlight is on"
# What becomes of red on each kind of glass
REDS = {"red": Colours(), "blue": Colours(bgr=True),
        "cyan (light blue)": Colours(inverted=True),
        "yellow": Colours(inverted=True, bgr=True)}


def check_wires(pins: Pins, wires: Wires) -> None:
    """Returns if the user wants another try."""
    if not pins.dialogue.agrees(f"{pins.check_list(wires)}\n\nTry again?"):
        raise Error("there was no picture. Nothing was changed.")


@dataclass
class Viewer:
    """The user, before a panel that shows pictures."""

    pins: Pins
    wires: Wires
    colours: Colours

    @property
    def dialogue(self) -> Dialogue:
        return self.pins.dialogue

    @property
    def link(self) -> Link:
        return self.pins.link

    def glance(self, question: str, parse: Callable[[str], T],
               draw: Callable[[], list[Burst]],
               extra: Sequence[Command] = ()) -> T | None:
        """None if the user sees nothing."""
        return self.dialogue.ask(question, parse, lambda: self.link.show(
            self.wires, self.colours, draw(), extra))

    def ask(self, question: str, parse: Callable[[str], T],
            draw: Callable[[], list[Burst]]) -> T:
        while (answer := self.glance(question, parse, draw)) is None:
            check_wires(self.pins, self.wires)
        return answer

    def choose(self, question: str, options: Mapping[str, T],
               draw: Callable[[], list[Burst]]) -> T:
        menu, parse = one_of(options)
        return self.ask(question + menu, parse, draw)


def try_modes(pins: Pins, wires: Wires) -> Viewer | None:
    start, link = pins.start, pins.link
    props, device = start.panel.node.props, link.borrow(wires.device)
    known = CPOL * ("spi-cpol" in props) | CPHA * ("spi-cpha" in props)
    modes = [known] if start.names & {"cpol", "cpha"} else \
        [*dict.fromkeys((known, *MODES))] if wires.has_cs else [*MODES[1:]]
    is_low = start.is_lit_by_low or bool(
        device.light and wires.light == link.light_pin
        and device.light.is_lit_by_low)
    levels = [is_low, not is_low] if wires.light else [False]

    menu, parse = one_of({name: name for name in (*REDS, LIT)})
    question = "Which colour is the screen?"
    for mode in filter(device.has_mode, modes):
        for level in levels:
            viewer = Viewer(pins, replace(wires, mode=mode,
                                          is_lit_by_low=level), Colours())
            seen = viewer.glance(question + menu, parse,
                                 lambda: Canvas(RED).bursts())
            question = "Which colour is the screen now?"
            if seen == LIT:
                levels = [level]
                break
            if seen:
                return replace(viewer, colours=REDS[seen])
    return None


def first_picture(pins: Pins, wires: Wires) -> Viewer:
    """Finds the SPI mode, the backlight's level, inversion and BGR."""
    while not (viewer := try_modes(pins, wires)):
        check_wires(pins, wires)
    return viewer
