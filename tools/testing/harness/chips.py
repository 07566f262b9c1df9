# SPDX-License-Identifier: GPL-2.0-or-later
"""What each chip's datasheet offers, and panels that stay within it."""

from typing import Any

from .panel import Panel
from .rig import Rig
from .screen import Screen

RGB444, RGB565, RGB666 = "r4g4b4", "r5g6b5", "r6x2g6x2b6x2"

# Buses are named as the driver names them. Each chip's usual bus comes first.
THREE_LINE = ("spi-3line-packed", "spi-3line")
BUSES = {
    "st7789vw": ("spi-4line", *THREE_LINE, "8080-8", "8080-16"),
    "st7787": (*THREE_LINE, "8080-8", "8080-16", "6800-8", "6800-16"),
    "st7713": ("spi-4line", *THREE_LINE, "8080-8", "8080-16", "6800-8",
               "6800-16"),
    "st7781r": ("spi-start-byte", "8080-8", "8080-16"),
    "st7687s": ("spi-4line", *THREE_LINE, "8080-8", "6800-8"),
    "st7735s": ("spi-4line", *THREE_LINE, "8080-8", "8080-16", "6800-8",
                "6800-16"),
    "st7796s": ("spi-4line", *THREE_LINE, "8080-8", "8080-16")}
CHIPS = tuple(BUSES)
DCS_CHIPS = tuple(chip for chip in CHIPS if chip != "st7781r")
RATED_HZ = {"st7789vw": 62_500_000, "st7787": 15_150_000,
            "st7713": 15_150_000, "st7781r": 10_000_000,
            "st7687s": 14_280_000, "st7735s": 15_150_000,
            "st7796s": 15_150_000}

# Odd sizes and offsets, off centre, and small enough for the slowest bus
SMALL_GLASS = {"size": (45, 37), "offset": (3, 7)}


def formats(chip: str, bus: str) -> tuple[str, ...]:
    if chip in ("st7781r", "st7796s"):
        # Their datasheets have no clear layout for 18 bits on 16 lines.
        return (RGB565,) if bus == "8080-16" else (RGB565, RGB666)
    return (RGB444, RGB565) if chip == "st7687s" else (RGB444, RGB565, RGB666)


def panel(chip: str, bus: str | None = None, **fields: Any) -> Panel:
    """A Panel with this chip, at the datasheet's highest clock."""
    fields.setdefault("hz", RATED_HZ[chip])
    return Panel(chip, (bus or BUSES[chip][0]).removesuffix("-packed"),
                 **fields)


def plug(rig: Rig, chip: str, bus: str | None = None,
         board: dict[str, object] | None = None, probes: bool = True,
         **fields: Any) -> Screen:
    """Plug in one panel(), on a board whose SPI controller suits the bus."""
    settings: dict[str, object] = {
        "max-word-bits": 16 if bus == "spi-3line" else 8, **(board or {})}
    return rig.plug(panel(chip, bus, **fields), settings=settings,
                    probes=probes)[0]
