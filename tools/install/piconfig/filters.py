# SPDX-License-Identifier: GPL-2.0-or-later
"""The conditional filters of config.txt, such as [pi4] and [gpio4=1]."""

import re
from functools import cache
from typing import NamedTuple

from .models import Model

# A filter replaces an earlier one of its kind, and combines with other kinds.
KINDS = {"model": r"(pi|cm)\d.*|board-type=.*", "serial": r"0x.*",
         "edid": r"edid=.*", "gpio": r"gpio\d+=.*", "hdmi": r"hdmi:.*",
         "expression": r"\w+[=&<>].*", "tryboot": "tryboot", "none": "none"}


@cache
def kind_of(text: str) -> str:
    return next((kind for kind, pattern in KINDS.items()
                 if re.fullmatch(pattern, text)), "unknown")


@cache
def board_type(text: str) -> int | None:
    match = re.fullmatch(r"board-type=(0x[0-9a-f]{1,8}|[1-9]\d{,8}|0)", text)
    return int(match[1], 0) if match else None


class Filter(NamedTuple):
    text: str  # in lower case, without the brackets

    @property
    def kind(self) -> str:
        return kind_of(self.text)

    @property
    def subject(self) -> str:
        """What it tests. Two filters with one subject cannot both pass."""
        if self.kind == "serial":
            return self.kind
        return self.text.partition("=")[0]

    def selects(self, model: Model) -> bool:
        return self.text in model.filters or \
            board_type(self.text) in model.types

    def __str__(self) -> str:
        """Messages end up in bug reports, so they identify no device."""
        return {"serial": "[SERIAL NUMBER]",
                "edid": "[EDID=...]"}.get(self.kind, f"[{self.text}]")


def after(filters: dict[str, Filter], new: Filter) -> dict[str, Filter]:
    """The filters in force, by kind, below the line of @new."""
    if new.text == "all":
        return {}
    return {**filters, new.kind: new}
