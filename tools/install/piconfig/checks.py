# SPDX-License-Identifier: GPL-2.0-or-later
"""Run every check on every boot, and say where each finding holds."""

import re
from collections import Counter
from collections.abc import Container, Iterator
from dataclasses import dataclass

from . import basetree, conflicts, initfile, limits, models
from .configtxt import LINE_LIMIT, PLACE, Line
from .findings import Finding, Level
from .firmware import WIRING_KEYS, Boot
from .models import Model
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

    for part in line, *boot.entries[line].dtparams:
        if part.too_long:
            yield Finding(Level.WARNING, f"{part.place} is cut off after "
                          f"{LINE_LIMIT} characters. Move some parameters to "
                          "a dtparam= line below it.")
    for param in panel.skipped:
        yield Finding(Level.WARNING, f"the firmware skips '{param}' on "
                      f"{line.place}. Correct it; parameters.md has the list.")
    init = panel.node.text("firmware-name")
    data = system.init_file(init) if init else None
    if init and data is None:
        yield Finding(Level.WARNING, f"/lib/firmware/{init} is missing, and "
                      "the panel will not start without it.")
    elif data is not None and (why := initfile.objection(data, panel.chip)):
        yield Finding(Level.ERROR, f"/lib/firmware/{init} {why}. The panel "
                      "will not start with it.")
    yield from basetree.check(wiring, line, panel)
    yield from limits.check(panel)
    yield from conflicts.check(wiring, panel)


def condition(boots: list[Boot], tried: Counter[Model],
              alike: set[Model]) -> str:
    """Such as "on a Pi 5, ", or nothing if @boots are all there are.

    @tried counts all boots, and @alike has the models that were tried under
    the same filters as @boots.
    """
    words = []
    affected = {boot.model for boot in boots}
    if spared := alike - affected:
        words.append(min(f"on a {models.describe(affected)}",
                         f"except on a {models.describe(spared)}",
                         key=lambda text: text.count(" or ") // 2))
    if len(boots) < sum(tried[model] for model in affected):
        assumed = boots[0].assumed
        words.append(f"where {' '.join(map(str, assumed))} applies" if assumed
                     else "unless a filter says otherwise")
    return "".join(f"{word}, " for word in words)


def filters_of(system: System, line: Line) -> str:
    """Those that the line is under, or that its file is included under."""
    return " ".join(map(str, sorted(system.config.conditions[line])))


def findings_by_boot(system: System, line: Line) -> dict[Boot, list[Finding]]:
    """Most boots read the same lines, and checking is slow on a Pi Zero."""
    found, known = {}, system.findings
    for boot in system.config.reading(line):
        lines = [other for other in boot.lines if other.key in WIRING_KEYS]
        alike = (boot.model.family, boot.model.wired_gpios,
                 system.prefix(boot), system.base_tree(boot),
                 lines.index(line), *(other.text for other in lines))
        same = (alike, *((other, other.number) for other in lines))
        if alike not in known and same not in known:
            findings = [*dict.fromkeys(check_line(Wiring(system, boot), line))]
            # What names no line also holds where other lines say the same.
            names = any(re.search(PLACE, f.text) for f in findings)
            known[same if names else alike] = findings
        found[boot] = known[alike if alike in known else same]
    return found


def faults(system: System, line: Line, level: Level) -> set[Finding]:
    return {finding for findings in findings_by_boot(system, line).values()
            for finding in findings if finding.level == level}


def check(system: System, line: Line,
          tolerated: Container[Finding] = ()) -> Report:
    """The findings in @tolerated are at most warnings."""
    found = findings_by_boot(system, line)
    where: dict[Finding, list[Boot]] = {}
    alike: dict[object, set[Model]] = {}
    for boot, findings in found.items():
        alike.setdefault(boot.assumed, set()).add(boot.model)
        for finding in findings:
            where.setdefault(finding, []).append(boot)
    tried = Counter(boot.model for boot in found)
    grave = {finding for finding in where
             if finding.level >= Level.LIMIT and finding not in tolerated}
    judged = {boot for boot in found if boot.model is system.model} or \
        {boot for boot in found if system.base_tree(boot)} or {*found}
    is_fatal = all(grave.intersection(found[boot]) for boot in judged)

    report = Report([], [], [], [])
    for finding, boots in where.items():
        text = condition(boots, tried, alike[boots[0].assumed]) + finding.text
        counts = not judged.isdisjoint(boots)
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
    reached = {boot for line in lines for boot in system.config.reading(line)}
    missed = [boot for boot in system.config.boots if not boot.assumed
              and system.model in (None, boot.model) and boot not in reached]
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
