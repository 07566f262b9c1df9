# SPDX-License-Identifier: GPL-2.0-or-later
"""Find the highest SPI clock and the lowest refresh rate that look right."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, TypeVar

from ..coreclock import CLOCKS
from ..models import PI5, Model
from .canvas import RED, Burst, Canvas, Rect
from .dialogue import YES_NO, one_of
from .link import SLOW_HZ, Command
from .viewer import Viewer

T = TypeVar("T")
MENU, PARSE = one_of(YES_NO)

HIGHEST_TRIAL_HZ, HIGHEST_HZ, MARGIN = 100_000_000, 62_500_000, 0.8
# The data line changes at every bit.
BUSY_GREY = bytes([0xaa] * 3)
# Liquid crystal flickers most at half brightness.
MID_GREY = bytes([0x80] * 3)
USUAL_REFRESH_HZ = 60


def last_good(steps: Sequence[T], is_good: Callable[[T], bool]) -> T | None:
    """@steps go from good to bad."""
    good, bad = 0, len(steps)
    while good < bad:
        middle = (good + bad) // 2
        if is_good(steps[middle]):
            good = middle + 1
        else:
            bad = middle
    return steps[good - 1] if good else None


def clocks(model: Model | None) -> list[int]:
    """A Pi divides by an even number. Another board gets a Pi 4's clocks."""
    mhz = 500 if not model else 200 if model.family is PI5 else \
        int(CLOCKS.get(model.filters[0], ("", "250"))[1])
    return [hz for divisor in range(2 * mhz, 0, -2)
            if SLOW_HZ < (hz := math.ceil(mhz * 1e6 / divisor))
            <= HIGHEST_TRIAL_HZ]


@contextmanager
def at_full_speed(root: Path) -> Iterator[None]:
    """A Pi 0 to 4 slows its SPI clock while the CPU's clock is low."""
    with ExitStack() as undo:
        for file in root.glob("sys/devices/system/cpu/cpufreq/*/"
                              "scaling_governor"):
            with suppress(OSError):
                old = file.read_text()
                file.write_text("performance")
                undo.callback(file.write_text, old)
        yield


def find_clock(viewer: Viewer, glass: Rect, model: Model | None) -> int:
    def draw(hz: int) -> list[Burst]:
        return [Canvas(RED).burst(glass),
                replace(Canvas(BUSY_GREY).burst(glass), hz=hz)]

    def is_clean(hz: int) -> bool:
        return bool(viewer.glance(
            f"This came at {hz / 1e6:.1f} MHz. Is the screen an even grey, "
            f"with no speckles, stripes or red?{MENU}", PARSE,
            lambda: draw(hz)))

    steps = clocks(model)
    with at_full_speed(viewer.link.root):
        clean = last_good(steps, is_clean) or SLOW_HZ
    most = min(round(clean * MARGIN), HIGHEST_HZ)
    hz = max((step for step in steps if step <= most), default=most)
    viewer.dialogue.tell(f"The picture is clean up to {clean / 1e6:.1f} MHz. "
                         f"To keep a margin, it gets {hz / 1e6:.1f} MHz.")
    return hz


class Rate(NamedTuple):
    hz: float
    commands: list[Command]


def st7789vw_rates() -> list[Rate]:
    """FRCTRL2, with the porches of a reset"""
    return [Rate(1e7 / (344 * (250 + 16 * code)), [[0xc6, code]])
            for code in range(32)]


def st7735s_rates() -> list[Rate]:
    """FRMCTR1"""
    return [Rate(850e3 / (280 * (40 + 2 * code)), [[0xb1, code, 0x3a, 0x3a]])
            for code in range(16)]


def st7796s_rates() -> list[Rate]:
    """FRMCTR1, between the two halves of CSCON's key"""
    return [Rate(1e7 / (484 * (168 + 16 * code)), [
        [0xf0, 0xc3], [0xf0, 0x96],
        [0xb1, 15 - code // 2 << 4, 16 * (code % 2)],
        [0xf0, 0x3c], [0xf0, 0x69]]) for code in range(6, 32)]


RATES = {"st7789vw": st7789vw_rates(), "st7735s": st7735s_rates(),
         "st7796s": st7796s_rates()}


def find_refresh(viewer: Viewer, glass: Rect, chip: str) -> int:
    def is_steady(rate: Rate) -> bool:
        return bool(viewer.glance(
            f"The panel now refreshes at {rate.hz:.0f} Hz. Look at it, then "
            f"just past it. Is the grey steady, with no flicker?{MENU}", PARSE,
            lambda: [Canvas(MID_GREY).burst(glass)], rate.commands))

    steady = last_good([rate for rate in RATES[chip]
                        if rate.hz < USUAL_REFRESH_HZ], is_steady)
    return math.ceil(steady.hz) if steady else USUAL_REFRESH_HZ
