# SPDX-License-Identifier: GPL-2.0-or-later
"""Hold the core clock, from which a Pi 0 to 4 divides its SPI clock.

The kernel picks the divisor for the highest core clock, but the firmware
lowers that clock while the CPU idles. A Pi 4 then sends at 40 % of the speed.
"""

from .configtxt import Line
from .firmware import Boot, Config
from .partition import System

HOLD = "core_freq_fixed=1"
HELD = "# sitronix-dbi-setup holds the core clock, because the SPI clock " \
    "falls with it."
NOT_HELD = "# sitronix-dbi-setup leaves the core clock alone, until it is " \
    "given --hold-clock."
# The models whose SPI clock can fall, by filter, and their core clocks in MHz.
CLOCKS = {"pi0": ("250", "400"), "pi3": ("250", "400"), "pi4": ("200", "500")}
SETTINGS = "core_freq_fixed", "core_freq", "core_freq_min", "gpu_freq", \
    "gpu_freq_min", "force_turbo"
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
            while texts[end][1:-1] in CLOCKS and texts[end + 1] == HOLD:
                end += 2
            if end > start + 1:
                end = end + 1 if texts[end] == "[all]" else start + 1
            elif text == HELD and texts[end] == HOLD:
                end += 1
            found += file.lines[start:end]
    return found


def users_settings(boot: Boot, own: list[Line]) -> list[Line]:
    return [line for line in boot.lines if line.key in SETTINGS
            and line not in own
            and (line.key, line.value) != ("force_turbo", "0")]


def is_held(boot: Boot) -> bool:
    low, top = CLOCKS[boot.model.filters[0]]
    low = boot.value("core_freq_min", boot.value("gpu_freq_min", low))
    top = boot.value("core_freq", boot.value("gpu_freq", top))
    return "1" in (boot.value("core_freq_fixed"), boot.value("force_turbo")) \
        or low.isdecimal() and top.isdecimal() and int(low) >= int(top)


def affected(system: System) -> list[Boot]:
    """The boots that load a panel and whose SPI clock can fall."""
    lines = set(system.config.panel_lines())
    return [boot for boot in system.config.boots
            if boot.model.filters[0] in CLOCKS and boot.lines.keys() & lines]


def remove(config: Config) -> bool:
    """Return whether the clock was held by us."""
    own = own_lines(config)
    for line in own:
        line.file.remove(line)
    config.reread()
    return any(line.text == HOLD for line in own)


def wanted_lines(system: System, own: list[Line]) -> list[str]:
    boots = affected(system)
    taken = {boot.model.filters[0] for boot in system.config.boots
             if users_settings(boot, own)}
    free = [name for name in CLOCKS if name not in taken
            and any(boot.model.filters[0] == name for boot in boots)]
    if not free:
        return []
    if not taken:
        return [HELD, HOLD]
    return [HELD, *(text for name in free for text in (f"[{name}]", HOLD)),
            "[all]"]


def advice(system: System) -> str | None:
    """Say so if the running Pi's clock, or that of any, is not held."""
    own = own_lines(system.config)
    for boot in affected(system):
        if system.model in (None, boot.model) and not is_held(boot):
            theirs = users_settings(boot, own)
            reason = f", as you set {theirs[-1].key} on {theirs[-1].place}" \
                if theirs else ""
            return (f"the core clock is not held{reason}. Put {HOLD} in "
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

    was_held = remove(config)
    # Some systems rewrite config.txt, so stay in the panel's file.
    if new and config.is_unfiltered(panel):
        panel.file.insert(panel.file.lines.index(panel), new)
        config.reread()
    elif new:
        config.append(new)

    if HOLD in new:
        return (f"Added '{HOLD}' to hold the core clock: {WHY}. It costs a "
                "little power; --no-hold-clock takes it out.")
    return f"Removed our '{HOLD}'." if was_held else None
