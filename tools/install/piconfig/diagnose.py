# SPDX-License-Identifier: GPL-2.0-or-later
"""The part of panelctl doctor that reads the boot partition.

Each finding is a line of output: a label, a space, and the text, in which a
tab stands for a line break. The label is "ok", "note", "problem", or "unset"
if there is no line for a panel.
"""

import os
import re
from collections.abc import Iterator

from . import MAINLINE, NAME, checks, coreclock, fbcp, generated, mirror
from .configtxt import Line, one_line
from .findings import Level
from .partition import System, is_current, shipped_file
from .wiring import read_panel

REFRESH = f"Run 'sudo {NAME}-setup --refresh', and reboot."


def sentence(text: str) -> str:
    """Start with a capital, and put the cure on a line of its own."""
    if not re.search("[=.]|fbcp", text.split()[0]):
        text = text[0].upper() + text[1:]
    return text.replace(". ", ".\t", 1)


def check_copies(system: System, line: Line) -> Iterator[tuple[str, str]]:
    dtbo = shipped_file(line.overlay)
    if not os.path.isfile(dtbo):
        return
    boots = {system.prefix(boot): boot for boot in system.config.reading(line)
             if system.can_start(boot)}
    for copy in sorted(system.overlay_file(boot, line.overlay)
                       for boot in boots.values()):
        if not copy.is_file():
            yield "problem", (f"the firmware looks for the overlay, but {copy}"
                              f" is missing. {REFRESH}")
        elif not is_current(copy, dtbo):
            yield "note", f"{copy} is not of the installed version. {REFRESH}"
    if system.uses_flash_kernel() and \
            not is_current(system.flash_kernel / dtbo.name, dtbo):
        yield "problem", ("the next run of flash-kernel will lose the "
                          f"overlay. {REFRESH}")


def describe(system: System, line: Line) -> str:
    """The line, with the parameters that the running Pi adds to it."""
    boots = system.config.reading(line)
    boot = next((b for b in boots if b.model is system.model), boots[0])
    entry = boot.entries[line]
    panel = read_panel(system, boot, entry)
    params = [param for param in entry.params
              if panel and param.partition("=")[0] in panel.names]
    return f"{line.place} has '{one_line(line.overlay, params)}'."


def findings(system: System) -> Iterator[tuple[str, str]]:
    config = system.config
    for text in checks.check_files(system):
        yield "problem", text
    for finding in fbcp.check(system.root):
        yield "note" if finding.level == Level.NOTE else "problem", \
            finding.text
    if os.path.isdir(crontabs := system.root / fbcp.USERS_CRONTABS) and \
            not os.access(crontabs, os.R_OK):
        yield "note", ("the users' crontabs were not checked for fbcp. Run "
                       "this with sudo.")
    yield from mirror.diagnose(system)
    lines = config.panel_lines()
    if not lines:
        yield "unset", (f"no overlay: {config.main.path} and the files that "
                        f"it includes have no dtoverlay={NAME} line. Run "
                        f"'sudo {NAME}-setup BOARD', or with --find if the "
                        "panel has no name, and reboot.")
        return

    read = [line for line in lines if any(
        system.model in (None, boot.model) for boot in config.reading(line))]
    # Only the model is known here: another filter may well pass.
    for text in checks.check_reach(system, lines):
        yield "note" if read and system.model else "problem", text
    for line in read:
        report = checks.check(system, line)
        yield "ok", describe(system, line)
        yield from check_copies(system, line)
        for text in report.fatal + report.warnings:
            yield "problem", text
        for text in report.doubts + report.notes:
            yield "note", text
    for line in config.lines():
        if line.overlay in MAINLINE:
            yield from check_copies(system, line)
    for text in generated.check(system.root, config.main, read):
        yield "note", text
    if kernels := system.kernels_without_module():
        yield "note", (f"the module is not built for {', '.join(kernels)}, so "
                       "the panel stays dark on a Pi that boots one of those. "
                       "Install their headers, or run 'sudo make install'.")
    if advice := coreclock.advice(system):
        yield "note", advice


def run(system: System) -> None:
    for label, text in dict.fromkeys(findings(system)):
        print(label, sentence(text))
