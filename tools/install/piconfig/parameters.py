# SPDX-License-Identifier: GPL-2.0-or-later
"""Merge new parameters into a panel's old ones. No I/O."""

import re
from functools import cache

from .configtxt import name_of

BUS = r"spi\d-\d"
NO_CONSOLE = "no-console"
DIMMERS = "backlight-pwm", "backlight-pwm-soft"
PWM_SETTINGS = "backlight-pwm-gpio", "backlight-pwm-chan", "backlight-pwm-func"

# Parameters that match the same pattern answer the same question.
GROUPS = (BUS, "dc-gpio|no-dc", "reset-gpio|no-reset", "te-gpio|no-te",
          "backlight-pwm|backlight-pwm-soft|backlight-on-chip|no-backlight")
# Old parameters that no longer hold once a new one has changed.
OUTDATED = {
    "backlight-gpio": ("no-backlight", "backlight-on-chip", *PWM_SETTINGS),
    "backlight-pwm-gpio": PWM_SETTINGS,
    **dict.fromkeys(("backlight-pwm-soft", "backlight-on-chip",
                     "no-backlight"), PWM_SETTINGS),
}


@cache
def same_question(first: str, second: str) -> bool:
    first, second = name_of(first), name_of(second)
    return first == second or any(
        re.fullmatch(group, first) and re.fullmatch(group, second)
        for group in GROUPS)


def names_bus(params: list[str]) -> bool:
    return any(re.fullmatch(BUS, name_of(param)) for param in params)


def keeps_console_off(params: list[str]) -> bool:
    last = [param for param in params if name_of(param) == NO_CONSOLE][-1:]
    return any(not re.search("=(0|off|no|false)$", param) for param in last)


def is_superseded(param: str, old: list[str], new: list[str]) -> bool:
    return any(same_question(param, other) or
               name_of(param) in OUTDATED.get(name_of(other), ())
               and other not in old for other in new)


def merge(old: list[str], new: list[str]) -> list[str]:
    """A parameter that gets a new value keeps its place."""
    latest = [param for index, param in enumerate(new) if not any(
        same_question(param, later) for later in new[index + 1:])]
    by_name = {name_of(param): param for param in latest}
    kept = [by_name.get(name_of(param), param) for param in old
            if name_of(param) in by_name
            or not is_superseded(param, old, latest)]
    merged = [*dict.fromkeys(kept + latest)]

    # backlight-gpio switches dimming off, so it has to come first.
    names = [*map(name_of, merged)]
    dimmers = [index for index, name in enumerate(names) if name in DIMMERS]
    if dimmers and "backlight-gpio" in names[dimmers[0]:]:
        pin = merged.pop(names.index("backlight-gpio", dimmers[0]))
        merged.insert(dimmers[0], pin)
    return merged
