# SPDX-License-Identifier: GPL-2.0-or-later
"""Set a panel up: edit in memory, check the result, and only then write."""

import re
import sys

from . import (NAME, Error, checks, coreclock, dimming, edit, fbcp, generated,
               mainline, mirror, parameters, update)
from .configtxt import Line, wrap
from .edit import PanelLine
from .findings import Finding, Level
from .partition import System, write_file
from .request import Request
from .usage import Select


def refuse(reasons: list[str]) -> None:
    if reasons:
        raise Error("\n  ".join(dict.fromkeys(reasons)))


class Change:
    """Edits to the files in memory. Each step raises Error to refuse them."""

    def __init__(self, system: System) -> None:
        self.system = system
        self.warnings: list[str] = []
        self.notes: list[str] = []
        self.is_first = not system.config.panel_lines()
        self.lines: list[Line] = []  # of the panels that are being set up
        self.needs_reboot = False
        self.service = mirror.Service(system.root)
        self.old: dict[Line, str] = {}
        self.tolerated: set[Finding] = set()

        # Once such a file is readable, its panel would be there twice.
        if any(file.unreadable and NAME.encode() in
               file.original.replace(b"\0", b"")
               for file in system.config.files):
            refuse([*checks.check_files(system)])

    def begin(self, lines: list[Line], replaced: list[Line]) -> None:
        """Call it before editing @lines. @replaced start from the preset."""
        system, config = self.system, self.system.config
        self.lines, ours = lines, config.panel_lines()
        self.old = {line: str(PanelLine(config, line)) for line in lines}
        self.kept = update.keep(
            system, [line for line in ours if line not in replaced])
        self.as_kept = {file.path: bytes(file) for file in config.files
                        if file.changed}

        # What is wrong already does not stop other changes.
        crowded = {line for boot in config.boots if boot.panel_lines[1:]
                   for line in boot.panel_lines}
        self.tolerated = {
            clash for line in crowded.intersection(lines)
            for clash in checks.faults(system, line, Level.CLASH)}
        self.others = {line: checks.faults(system, line, Level.ERROR)
                       for line in ours if line not in self.old}

    def apply(self, request: Request) -> None:
        system, config = self.system, self.system.config
        lines = edit.choose_lines(system, request)
        self.begin(lines, [line for line in lines if request.reset
                           or line.overlay != request.overlay])
        for panel, selects in [
                (PanelLine(config, line), edit.selects_of(system, line))
                for line in lines]:
            self.update(panel, selects, request)
        if lines:
            config.reread()
        else:
            self.lines = config.append(wrap(
                request.overlay, parameters.merge([], request.params)))[:1]

    def update(self, panel: PanelLine, selects: set[Select],
               request: Request) -> None:
        is_other = panel.line.overlay != request.overlay
        dropped = edit.update(panel, request)
        if is_other and dropped:
            self.warnings.append(
                f"the old board's {','.join(dropped)} did not carry over. "
                "Give those again that the new board needs.")
        if is_other and request.panel.select not in selects and any(
                re.match(parameters.BUS, param) for param in request.params):
            self.warnings.append(
                f"this replaces '{self.old[panel.line]}'. For two panels, set "
                "that one up again with --add.")

    def finish(self, given: list[str], hold: bool | None) -> None:
        """Put the rest right, and check. @given are the user's parameters."""
        system, config = self.system, self.system.config
        for line in self.lines:
            edit.move_below_bus(system, line)
        config.reread()
        self.notes += filter(None, (dimming.fit(system, line, given)
                                    for line in self.lines))
        config.reread()
        prepared = mainline.fit(system)

        refuse([text for line in self.lines
                for text in checks.check(system, line, self.tolerated).fatal])
        refuse([f"the panel of {line.place} would stop: {new.text}"
                for line, before in self.others.items()
                for new in checks.faults(system, line, Level.ERROR) - before])
        self.edited = {file for file in config.files if file.changed}
        self.done = prepared, coreclock.update(system, self.lines[0], hold)

    def advise(self) -> None:
        system, main = self.system, self.system.config.main
        self.warnings += checks.check_files(system)
        self.warnings += checks.check_reach(system, self.lines)
        for line in self.lines:
            report = checks.check(system, line, self.tolerated)
            self.warnings += report.fatal + report.warnings + report.doubts
            self.notes += report.notes
        self.warnings += generated.check(system.root, main, self.lines)
        if advice := coreclock.advice(system):
            self.notes.append(advice)
        for finding in fbcp.check(system.root):
            (self.notes if finding.level == Level.NOTE
             else self.warnings).append(finding.text)

        for text in dict.fromkeys(self.notes):
            print(f"Note: {text}")
        for text in dict.fromkeys(self.warnings):
            print(f"Warning: {text}", file=sys.stderr)

    def describe(self, line: Line) -> str:
        old, path = self.old.get(line), line.file.path
        new = str(PanelLine(self.system.config, line))
        if not old:
            return f"Added '{new}' to {path}."
        if old != new:
            return f"Changed '{old}' to '{new}' in {path}."
        if self.edited:
            return (f"Kept '{new}', and put the lines around it right in "
                    f"{' and '.join(str(f.path) for f in self.edited)}.")
        return f"{path} already has '{old}'."

    def save(self) -> None:
        """In this order, an interrupted run leaves every panel working."""
        system = self.system
        for path, data in self.as_kept.items():
            write_file(path, data)
        for text in self.kept:
            print(text)
        folders = system.copy_overlays()
        for folder in folders:
            print(f"Copied the overlays to {folder}.")
        for name, data in system.new_init_files.items():
            path = system.root / "lib/firmware" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            write_file(path, data)
            print(f"Wrote the init file {path}.")
        files = system.save_config(self.is_first)

        for line in self.lines:
            print(self.describe(line))
        for text in filter(None, self.done):
            print(text)
        new_mode = mirror.follow(system, self.service)
        self.needs_reboot = bool(folders or files or new_mode)

    def say_next(self) -> None:
        if self.needs_reboot:
            test = "" if self.service.is_on else ", then run 'panelctl test'"
            print(f"Next: reboot{test}. If the screen stays blank, run 'sudo "
                  "panelctl doctor'.")
