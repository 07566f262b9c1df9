# SPDX-License-Identifier: GPL-2.0-or-later
"""Run every check on every boot, and say where each finding holds."""

from collections.abc import Container, Iterator
from dataclasses import dataclass

from . import conflicts, limits, models
from .configtxt import LINE_LIMIT, Line
from .findings import Finding, Level
from .firmware import Boot
from .partition import System
from .wiring import Wiring


@dataclass
class Report:
    """The findings on one panel's line."""

    fatal: list[str]  # it works on no Pi, or not on the running one
    warnings: list[str]
    doubts: list[str]  # the running Pi may well be fine
    notes: list[str]


def check_line(wiring: Wiring, line: Line) -> Iterator[Finding]:
    system, boot = wiring.system, wiring.boot
    panel = wiring.panels.get(line)
    if not panel:
        yield Finding(Level.ERROR, f"{line.place} asks for an overlay, but "
                      f"{system.overlay_file(boot, line.overlay)} is missing "
                      "or damaged. Check the name.")
        return

    for part in line, *boot.entry(line).dtparams:
        if part.too_long:
            yield Finding(Level.WARNING, f"{part.place} is cut off after "
                          f"{LINE_LIMIT} characters. Move some parameters to "
                          "a dtparam= line below it.")
    for param in panel.skipped:
        yield Finding(Level.WARNING, f"the firmware skips '{param}' on "
                      f"{line.place}. Correct it; parameters.md has the list.")
    init = panel.node.text("firmware-name")
    if init and not (system.root / "lib/firmware" / init).exists():
        yield Finding(Level.WARNING, f"/lib/firmware/{init} is missing, and "
                      "the panel will not start without it.")
    yield from limits.check(panel)
    yield from conflicts.check(wiring, panel)


def condition(boots: list[Boot], among: list[Boot]) -> str:
    """Such as "on a Pi 5, ", or nothing if @boots are all there are."""
    words = []
    affected = {boot.model for boot in boots}
    if spared := {boot.model for boot in among} - affected:
        words.append(min(f"on a {models.describe(affected)}",
                         f"except on a {models.describe(spared)}",
                         key=lambda text: text.count(" or ") // 2))
    if len(boots) < sum(boot.model in affected for boot in among):
        assumed = boots[0].assumed
        words.append(f"where {' '.join(map(str, assumed))} applies" if assumed
                     else "unless a filter says otherwise")
    return "".join(f"{word}, " for word in words)


def filters_of(system: System, line: Line) -> str:
    """Those that the line is under, or that its file is included under."""
    boots = system.config.reading(line)
    found = boots[0].lines[line] or [
        f for other, under in boots[0].lines.items() for f in under
        if other.key == "include"]
    return " ".join(map(str, dict.fromkeys(found))) or "an earlier filter"


def findings_by_boot(system: System, line: Line) -> dict[Boot, list[Finding]]:
    known: dict[object, list[Finding]] = {}
    found = {}
    for boot in system.config.reading(line):
        # Most models read the same lines, and checking is slow on a Pi Zero.
        key = (boot.model.family, boot.model.wired_gpios, system.prefix(boot),
               *(other for other in boot.lines
                 if other.key in ("dtoverlay", "dtparam", "enable_uart")))
        if key not in known:
            known[key] = [*dict.fromkeys(check_line(Wiring(system, boot),
                                                    line))]
        found[boot] = known[key]
    return found


def clashes(system: System, line: Line) -> set[Finding]:
    return {finding for findings in findings_by_boot(system, line).values()
            for finding in findings if finding.level == Level.CLASH}


def check(system: System, line: Line,
          tolerated: Container[Finding] = ()) -> Report:
    """The findings in @tolerated are at most warnings."""
    found = findings_by_boot(system, line)
    grave = {finding for findings in found.values() for finding in findings
             if finding.level >= Level.LIMIT and finding not in tolerated}
    failing = [boot for boot in found if grave.intersection(found[boot])]
    running = [boot for boot in found if boot.model is system.model]
    judged = running or list(found)
    is_fatal = all(boot in failing for boot in judged)

    report = Report([], [], [], [])
    for finding in dict.fromkeys(f for fs in found.values() for f in fs):
        boots = [boot for boot in found if finding in found[boot]]
        text = condition(boots, list(found)) + finding.text
        counts = any(boot in judged for boot in boots)
        if finding in grave and is_fatal and counts:
            report.fatal.append(text)
        elif finding.level in (Level.NOTE, Level.LIMIT):
            report.notes.append(text)
        elif finding.level == Level.DOUBT or not counts:
            report.doubts.append(text)
        else:
            report.warnings.append(text)
    return report


def check_reach(system: System, lines: list[Line]) -> Iterator[str]:
    """Warn if a Pi that matters reads none of @lines."""
    boots = [boot for boot in system.config.boots if not boot.assumed
             and system.model in (None, boot.model)]
    missed = [boot for boot in boots if not boot.lines.keys() & set(lines)]
    # Lines for several models show that the filters are meant.
    if missed and (system.model or len(lines) == 1):
        where = " or ".join(dict.fromkeys(filters_of(system, line)
                                          for line in lines))
        this = f", and this is a {system.model.name}" if system.model else ""
        yield (f"the panel's line counts only where {where} applies{this}. "
               f"For every Pi, put a line [all] above {lines[0].place}.")


def check_files(system: System) -> Iterator[str]:
    for file in system.config.files:
        if file.unreadable:
            yield (f"{file.path} is UTF-16 or is not text, so the firmware "
                   "cannot read it. Save it as UTF-8.")
