# SPDX-License-Identifier: GPL-2.0-or-later
"""A user of --find, who knows the wires and sees only the glass."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np
import numpy.typing as npt

from harness.pictures import Picture
from harness.screen import Screen

Mask = npt.NDArray[np.bool_]
COLOURS = {"red": (1, 0, 0), "green": (0, 1, 0), "blue": (0, 0, 1),
           "cyan": (0, 1, 1), "yellow": (1, 1, 0), "white": (1, 1, 1)}
FONT = """
    ### .#. ### ### #.# ### ### ### ### ###
    #.# ##. ..# ..# #.# #.. #.. ..# #.# #.#
    #.# .#. ### ### ### ### ### ..# ### ###
    #.# .#. #.. ..# ..# ..# #.# ..# #.# ..#
    ### ### ### ### ..# ### ### ..# ### ###""".split()
SIGNALS = {"DC": "dc", "RST": "reset", "BL": "backlight", "TE": "te"}


def where(picture: Picture, colour: str) -> Mask:
    mask: Mask = ((picture >> 7) == COLOURS[colour]).all(axis=2)
    return mask


def digits(mask: Mask, scale: int) -> dict[tuple[int, int], str]:
    """Those that are whole, by their top left corners."""
    rows, columns = mask.shape[0] - 5 * scale, mask.shape[1] - 3 * scale
    found = {}
    for digit in range(10):
        match = np.ones((rows + 1, columns + 1), bool)
        for index, dot in enumerate("".join(FONT[digit::10])):
            for inset in 0, scale - 1:
                y, x = (at * scale + inset for at in divmod(index, 3))
                match &= mask[y:y + rows + 1, x:x + columns + 1] \
                    == (dot == "#")
        found.update({(x, y): str(digit) for y, x in np.argwhere(match)})
    return found


def words(picture: Picture, length: int, scale: int) -> list[str]:
    found = []
    for colour in "white", "yellow":
        seen = digits(where(picture, colour), scale)
        found += ["".join(seen.get((x + 4 * scale * index, y), "")
                          for index in range(length)) for x, y in seen]
    return [word for word in found if len(word) == length]


def colour(picture: Picture, _: str) -> str:
    return next((name for name in ("red", "blue", "cyan", "yellow")
                 if where(picture, name).all()), "none")


def arrows(picture: Picture, _: str) -> str:
    """From its tip, an arrow widens slowly and then narrows at once."""
    def skew(turns: int) -> float:
        widths = np.rot90(where(picture, "white"), turns).mean(axis=1)
        return float((np.diff(widths) ** 3).sum())

    return ("up", "right", "down", "left")[min(range(4), key=skew)]


def ruler(picture: Picture, _: str) -> str:
    numbers = words(picture, 2, 3)
    return f"{min(numbers)} {max(numbers)}"


def is_framed(picture: Picture) -> bool:
    white = where(picture, "white")
    return bool(white[[0, -1]].all() and white[:, [0, -1]].all())


def frame(picture: Picture, _: str) -> str:
    return "y" if is_framed(picture) and not where(picture, "red").any() \
        else "n"


def marks(picture: Picture, question: str) -> str:
    turns = next(turns for turns, edge in enumerate(
        ("top", "right", "bottom", "left")) if edge in question)
    line = np.rot90(where(picture, "white"), turns)[0]
    return str((line[1:] & ~line[:-1]).sum() + line[0])


def middle(picture: Picture, _: str) -> str:
    seen = digits(where(picture, "white"), 4)
    height, width = picture.shape[:2]
    return seen[min(seen, key=lambda at: abs(2 * at[0] - width)
                    + abs(2 * at[1] - height))] if seen else "none"


def proof(picture: Picture, _: str) -> str:
    bars = [np.flatnonzero(where(picture, name).any(axis=1))
            for name in ("red", "green", "blue")]
    return "y" if is_framed(picture) and all(map(len, bars)) and \
        bars[0][-1] < bars[1][0] < bars[2][0] and \
        words(picture, 3, 4) == ["123"] else "n"


def grey(picture: Picture, _: str) -> str:
    return "y" if picture.min() == picture.max() else "n"


EYES: dict[str, Callable[[Picture, str], str]] = {
    "Which colour": colour, "arrows": arrows, "numbers rise": ruler,
    "no red outside": frame, "white marks": marks, "middle of": middle,
    "all of this": proof, "even grey": grey}


@dataclass
class User:
    """@replies are to the questions that match, in place of the usual ones."""

    screen: Screen
    pins: Mapping[str, int | None]
    cs: int | None = 0
    lit_by_low: bool = False
    flicker_below_hz: float = 0
    replies: Mapping[str, str] = field(default_factory=dict)

    def look(self, question: str) -> str:
        state = self.screen.state()
        if state["backlight"] == self.lit_by_low:
            return "x"
        if "no flicker" in question:
            return "y" if 1e9 / state["period_ns"] >= self.flicker_below_hz \
                else "n"
        return next(eye(self.screen.seen(), question)
                    for key, eye in EYES.items() if key in question)

    def answer(self, question: str) -> str:
        if match := re.search(r"Where is (DC|RST|BL|TE)\b", question):
            pin = self.pins.get(SIGNALS[match[1]])
            usual = "none" if pin is None else str(pin)
        else:
            usual = ""
        known = {"a pin CS": "n" if self.cs is None else "y",
                 "Where is CS": f"ce{self.cs}", "MISO (or SDO)": "n",
                 "Which SPI device": f"spi0.{self.cs or 0}",
                 "Find the": "n", "Try again": "n", "Write it": "y"}
        for key, reply in (*self.replies.items(), *known.items()):
            if key in question:
                return reply
        return usual or self.look(question)
