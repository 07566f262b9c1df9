# SPDX-License-Identifier: GPL-2.0-or-later
"""The board and parameters that the user asks for, and their syntax."""

import re
from dataclasses import dataclass
from functools import cached_property

from . import NAME, Error, nearmiss
from .configtxt import LINE_LIMIT
from .overlay import SIZES, Overlay
from .panel import Panel
from .partition import SHIPPED, shipped

NUMBER = r"0|[1-9][0-9]*|0x[0-9a-fA-F]+"
INIT_NAME = r"\w[\w.+-]*(/\w[\w.+-]*)*"
FLAG = r"[01]|on|off|yes|no|true|false"


def boards() -> list[str]:
    return sorted(dtbo.stem.removeprefix(NAME)[1:] or "generic"
                  for dtbo in SHIPPED.glob("*.dtbo"))


def check_parameter(overlay: Overlay, param: str) -> None:
    """The firmware would skip a bad parameter without a visible word."""
    name, equals, value = param.partition("=")
    if name not in overlay.parameters:
        raise Error(f"unknown parameter '{name}'." + (
            nearmiss.hint(name, overlay.parameters) or
            " The known ones are: " + ", ".join(overlay.parameters)))
    if len(f"dtparam={param}") > LINE_LIMIT:
        raise Error(f"'{param}' is too long for a line of config.txt")

    # The first target gives the type.
    target = overlay.targets(name)[0]
    if target.lookup:
        pattern = "|".join(target.lookup)
        wanted = "one of " + ", ".join(target.lookup)
    elif name.endswith("-gpio") or \
            target.kind in SIZES and target.literal is None:
        pattern, wanted = NUMBER, "a whole number"
    elif target.name == "firmware-name":
        pattern = INIT_NAME
        wanted = "a plain file name within /lib/firmware"
    elif target.kind in ("?", "!") and target.literal is None or \
            target.name.startswith("="):
        pattern, wanted = FLAG if equals else "", "no value, or 0 or 1"
    else:
        pattern, wanted = "1|on" if equals else "", "no value"

    if not re.fullmatch(pattern, value, re.ASCII) or \
            pattern == NUMBER and int(value, 0) >= 1 << 32:
        raise Error(f"'{param}': {name} takes {wanted}")


@dataclass
class Request:
    board: str
    params: list[str]
    add: bool = False
    reset: bool = False

    def __post_init__(self) -> None:
        known = boards()
        if self.board not in known:
            problem = f"unknown board '{self.board}'." if self.board else \
                "name a board, or use --find for a panel that has no name."
            raise Error(problem + (nearmiss.hint(self.board, known) or
                                   "\n  ".join([" The known ones are:",
                                                *known])))
        overlay = shipped(self.overlay)
        for param in self.params:
            check_parameter(overlay, param)

    @property
    def overlay(self) -> str:
        return NAME if self.board == "generic" else f"{NAME}-{self.board}"

    @cached_property
    def panel(self) -> Panel:
        """What the request describes by itself."""
        return Panel(shipped(self.overlay), self.params)
