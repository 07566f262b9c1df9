# SPDX-License-Identifier: GPL-2.0-or-later
"""Init files, from text such as "b7 35; 00 78", in which 00 is a delay."""

from typing import Any

from . import chips
from .rig import Rig
from .screen import Screen

NAME = "vendor.bin"
HEADER = b"MIPI DBI" + bytes(7) + b"\x01"


def records(text: str) -> bytes:
    commands = map(bytes.fromhex, text.split(";"))
    return b"".join(bytes([c[0], len(c) - 1]) + c[1:] for c in commands)


def compiled(text: str) -> bytes:
    return HEADER + records(text)


def plug(rig: Rig, chip: str, text: str, **fields: Any) -> Screen:
    """As chips.plug(), with this init file."""
    rig.firmware(NAME, compiled(text))
    fields["props"] = {"firmware-name": NAME, **fields.get("props", {})}
    return chips.plug(rig, chip, **fields)
