# SPDX-License-Identifier: GPL-2.0-or-later
"""What the checks report."""

from dataclasses import dataclass
from enum import IntEnum


class Level(IntEnum):
    NOTE = 0  # worth knowing, though nothing is wrong
    DOUBT = 1  # wrong, unless the hardware is unusual
    WARNING = 2  # the cause is another line, or the panel may still work
    LIMIT = 3  # this model's hardware cannot do it
    CLASH = 4  # this panel or another of ours cannot work
    ERROR = 5  # the panel's line cannot work


@dataclass(frozen=True)
class Finding:
    """@text gives the cause, and then the cure."""

    level: Level
    text: str
