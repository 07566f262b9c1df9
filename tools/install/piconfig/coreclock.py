# SPDX-License-Identifier: GPL-2.0-or-later
"""Hold the core clock, from which a Pi 0 to 4 divides its SPI clock.

The kernel picks the divisor for the highest core clock, but the firmware
lowers that clock while the CPU idles. A Pi 4 then sends at 40 % of the speed.
"""

import re

from .configtxt import Line
from .firmware import CLOCK_KEYS, Boot, Config
from .partition import System

HOLD = "core_freq_fixed=1"
HOLDS = rf"{HOLD}|core_freq_min=(400|500|550)"
HELD = "# sitronix-dbi-setup holds the core clock, because the SPI clock " \
    "falls with it."
NOT_HELD = "# sitronix-dbi-setup leaves the core clock alone, until it is " \
    "given --hold-clock."
# The models whose SPI clock can fall, by filter, and their core clocks in MHz.
CLOCKS = {"pi0": ("250", "400"), "pi3": ("250", "400"), "pi4": ("200", "500")}
PI4_AT_4KP60 = "550"
MINI_UART = "Pi Zero W", "Pi Zero 2 W", "Pi 3", "Pi 3+"
WHY = "a Pi 0 to 4 otherwise slows its SPI clock by up to 60 % while idle"


def own_lines(config: Config) -> list[Line]:
    """A comment of ours and what we wrote below it, unless that was edited."""
    found = []
    for file in config.files:
        texts = [line.text for line in file.lines] + ["", ""]
        for start, text in enumerate(texts):
            if text not in (HELD, NOT_HELD):
                continue
            end = start + 1
            while texts[end][1:-1] in CLOCKS and \
                    re.fullmatch(HOLDS, texts[end + 1]):
                end += 2
            if end > start + 1:
                end = end + 1 if texts[end] == "[all]" else start + 1
            elif text == HELD and texts[end] == HOLD:
                end += 1
            found += file.lines[start:end]
    return found


def knows_hold(system: System, boot: Boot) -> bool:
    """Firmware of April 2024 and earlier ignores core_freq_fixed."""
    return system.firmware_knows(boot.model.family, "core_freq_fixed")


def top_clock(boot: Boot) -> str:
    name = boot.model.filters[0]
    if name == "pi4" and boot.value("hdmi_enable_4kp60") == "1":
        return PI4_AT_4KP60
    return CLOCKS[name][1]


def hold_for(system: System, boot: Boot) -> str:
    return HOLD if knows_hold(system, boot) else \
        f"core_freq_min={top_clock(boot)}"


def uart_holds(system: System, boot: Boot) -> bool:
    """For its mini UART, which a higher minimum would garble."""
    return not knows_hold(system, boot) and boot.value("enable_uart") == "1" \
        and boot.model.name in MINI_UART


def users_settings(boot: Boot, own: list[Line]) -> list[Line]:
    return [line for line in boot.lines if line.key in CLOCK_KEYS
            and line not in own
            and (line.key, line.value) != ("force_turbo", "0")]


def is_held(system: System, boot: Boot) -> bool:
    low = CLOCKS[boot.model.filters[0]][0]
    low = boot.value("core_freq_min", boot.value("gpu_freq_min", low))
    top = boot.value("core_freq", boot.value("gpu_freq", top_clock(boot)))
    return boot.value("core_freq_fixed") == "1" and knows_hold(system, boot) \
        or boot.value("force_turbo") == "1" or uart_holds(system, boot) or \
        all(re.fullmatch("[0-9]{1,9}", mhz) for mhz in (low, top)) and \
        int(low) >= int(top)


def affected(system: System) -> list[Boot]:
    """The boots that load a panel and whose SPI clock can fall."""
    return [boot for boot in system.config.boots
            if boot.model.filters[0] in CLOCKS and boot.panel_lines]


def holds_in(texts: list[str]) -> str:
    """Quoted, for a message."""
    return " and ".join(f"'{text}'" for text in dict.fromkeys(texts)
                        if re.fullmatch(HOLDS, text))


def remove(config: Config) -> str | None:
    """May return a message."""
    own = own_lines(config)
    holds = holds_in([line.text for line in own])
    for line in own:
        line.file.remove(line)
    config.reread()
    return f"Removed our {holds}." if holds else None


def wanted_lines(system: System, own: list[Line]) -> list[str]:
    taken = {boot.model.filters[0] for boot in system.config.boots
             if users_settings(boot, own) or uart_holds(system, boot)}
    holds = {boot.model.filters[0]: hold_for(system, boot)
             for boot in reversed(affected(system))}
    free = [name for name in CLOCKS if name in holds and name not in taken]
    if not free:
        return []
    if not taken and {*holds.values()} == {HOLD}:
        return [HELD, HOLD]
    return [HELD, *(text for name in free
                    for text in (f"[{name}]", holds[name])), "[all]"]


def advice(system: System) -> str | None:
    """Say so if the running Pi's clock, or that of any, is not held."""
    own = own_lines(system.config)
    for boot in affected(system):
        if system.model in (None, boot.model) and not is_held(system, boot):
            theirs = users_settings(boot, own)
            hold = hold_for(system, boot)
            reason = f", as you set {theirs[-1].key} on {theirs[-1].place}" \
                if theirs else ""
            if hold != HOLD:
                hold += f" under [{boot.model.filters[0]}]"
                if "core_freq_fixed" in boot.settings:
                    reason = ", as this firmware is too old for " \
                        "core_freq_fixed"
            return (f"the core clock is not held{reason}. Put {hold} in "
                    f"config.txt to hold it: {WHY}.")
    return None


def update(system: System, panel: Line, hold: bool | None) -> str | None:
    """Without @hold, the last choice stays. May return a message."""
    config = system.config
    own = own_lines(config)
    old = [line.text for line in own]
    if hold is False or hold is None and NOT_HELD in old:
        new = [NOT_HELD]
    elif hold is None and not old and system.model and \
            system.model.filters[0] not in CLOCKS:
        # It would only cost this Pi power.
        new = []
    else:
        new = wanted_lines(system, own)
    if new == old:
        return None

    removed = remove(config)
    # Some systems rewrite config.txt, so stay in the panel's file.
    if new and config.is_unfiltered(panel):
        panel.file.insert(panel.file.lines.index(panel), new)
        config.reread()
    elif new:
        config.append(new)

    if holds := holds_in(new):
        return (f"Added {holds} to hold the core clock: {WHY}. It costs a "
                "little power; --no-hold-clock takes it out.")
    return removed
