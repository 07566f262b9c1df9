# SPDX-License-Identifier: GPL-2.0-or-later
"""The models of Raspberry Pi, and their SPI buses and PWM pins.

The facts are from Raspberry Pi's documentation ("Conditional filters"), its
device trees, and the README of its overlays.
"""

import re
from dataclasses import dataclass
from functools import cache


@dataclass(frozen=True)
class Bus:
    data_pins: tuple[int, ...]  # MISO, MOSI, SCLK
    select_pins: tuple[int, ...]  # the defaults of its overlays
    has_cpha: bool = True
    has_3wire: bool = True


@dataclass(frozen=True, eq=False)
class Family:
    name: str
    soc: str
    gpios: int
    buses: dict[int, Bus]
    pwm: dict[int, tuple[int, int]]  # pin: channel, function


SPI0 = Bus((9, 10, 11), (8, 7))
SPI1 = Bus((19, 20, 21), (18, 17, 16), has_cpha=False, has_3wire=False)
SPI2 = Bus((40, 41, 42), (43, 44, 45), has_cpha=False, has_3wire=False)
PWM = {12: (0, 4), 13: (1, 4), 18: (0, 2), 19: (1, 2)}

OLDER = Family("Pi 0 to 3", "bcm2835", 54, {0: SPI0, 1: SPI1, 2: SPI2},
               {**PWM, 40: (0, 4), 41: (1, 4), 45: (1, 4)})
PI4 = Family("Pi 4", "bcm2711", 58, {
    0: SPI0, 1: SPI1, 2: SPI2,
    3: Bus((1, 2, 3), (0, 24)), 4: Bus((5, 6, 7), (4, 25)),
    5: Bus((13, 14, 15), (12, 26)), 6: Bus((19, 20, 21), (18, 27))},
    {**PWM, 45: (1, 4)})
PI5 = Family("Pi 5", "bcm2712", 54, {
    0: Bus(SPI0.data_pins, SPI0.select_pins, has_3wire=False),
    1: Bus(SPI1.data_pins, SPI1.select_pins, has_3wire=False),
    2: Bus((1, 2, 3), (0, 24), has_3wire=False),
    3: Bus((5, 6, 7), (4, 25), has_3wire=False),
    5: Bus((13, 14, 15), (12, 26), has_3wire=False)},
    {**PWM, 18: (2, 2), 19: (3, 2)})
FAMILIES = OLDER, PI4, PI5


@dataclass(frozen=True, eq=False)
class Model:
    name: str
    family: Family
    filters: tuple[str, ...]  # those that it passes, the widest first
    types: tuple[int, ...] = ()  # for [board-type=N]
    pattern: str = "(?!)"  # for its name in the device tree
    wired_gpios: int = 28  # the pins from 0 that a panel can be wired to


# The first pattern that matches counts.
MODELS = (
    Model("Pi Zero 2 W", OLDER, ("pi0", "pi0w", "pi02"), (0x12,), "Zero 2"),
    Model("Pi Zero W", OLDER, ("pi0", "pi0w"), (0x0c,), "Zero W"),
    Model("Pi Zero", OLDER, ("pi0",), (0x09,), "Zero"),
    Model("Pi 1", OLDER, ("pi1",), (0, 1, 2, 3), "Pi Model"),
    Model("Pi 2", OLDER, ("pi2",), (0x04,), r"Pi 2\b"),
    Model("Pi 3+", OLDER, ("pi3", "pi3+"), (0x0d, 0x0e), r"Pi 3 .*(Plus|\+)"),
    Model("Pi 3", OLDER, ("pi3",), (0x08,), r"Pi 3\b"),
    Model("CM1", OLDER, ("pi1", "cm1"), (0x06,), "Module( Rev|$)", 46),
    Model("CM3+", OLDER, ("pi3", "pi3+", "cm3+"), (0x10,), "Module 3 Plus",
          46),
    Model("CM3", OLDER, ("pi3", "cm3"), (0x0a,), "Module 3", 46),
    Model("Pi 4", PI4, ("pi4",), (0x11,), r"Pi 4\b"),
    Model("Pi 400", PI4, ("pi4", "pi400"), (0x13,), "Pi 400"),
    Model("CM4S", PI4, ("pi4", "cm4s"), (0x15,), "Module 4S", 46),
    Model("CM4", PI4, ("pi4", "cm4"), (0x14,), "Module 4"),
    Model("Pi 5", PI5, ("pi5",), (0x17,), r"Pi 5\b"),
    Model("Pi 500", PI5, ("pi5", "pi500"), (0x19,), "Pi 500"),
    Model("CM5", PI5, ("pi5", "cm5"), (0x18, 0x1a), "Module 5"),
)


# The end of the name of each model's device tree, as in bcm2711-rpi-4-b.dtb
TREES = {
    "Pi Zero 2 W": "zero-2-w|zero-2", "Pi Zero W": "zero-w|0-w",
    "Pi Zero": "zero", "Pi 1": "b-plus|b", "Pi 2": "2-b", "Pi 3+": "3-b-plus",
    "Pi 3": "3-b", "CM1": "cm|cm1-io1", "CM3+": "cm3|cm3-io3",
    "CM3": "cm3|cm3-io3", "Pi 4": "4-b", "Pi 400": "400", "CM4S": "cm4s",
    "CM4": "cm4|cm4-io", "Pi 5": "5-b", "Pi 500": "500", "CM5": "cm5-cm5io",
}


def identify(name: str) -> Model | None:
    """@name is the model property of the running device tree."""
    return next((model for model in MODELS if "Raspberry Pi" in name
                 and re.search(model.pattern, name)), None)


@cache
def stand_in(name: str) -> Model:
    """A model for a filter that none of the known ones passes."""
    family = OLDER if re.fullmatch(r"(pi|cm)[0-3].*", name) else PI5
    return Model(f"[{name}] model", family, (name,))


def describe(models: set[Model]) -> str:
    """Such as "Pi 0 to 3 or CM4"."""
    names = []
    for family in FAMILIES:
        members = {model for model in MODELS if model.family is family}
        if members <= models:
            names.append(family.name)
        else:
            names += sorted(m.name for m in models if m.family is family)
    return " or ".join(names) or "model that set-up does not know"
