# SPDX-License-Identifier: GPL-2.0-or-later
"""Set a panel up: edit in memory, check the result, and only then write."""

import re
import sys

from . import NAME, Error, checks, coreclock, dimming, edit, parameters
from .configtxt import Line, wrap
from .edit import PanelLine
from .partition import System, backup_of, write_file
from .request import Request


def refuse(reasons: list[str]) -> None:
    if reasons:
        raise Error("\n  ".join(dict.fromkeys(reasons)))


class Change:
    """A request, applied to the files in memory. Raises Error to refuse it."""

    def __init__(self, system: System, request: Request,
                 hold: bool | None) -> None:
        self.system, config = system, system.config
        self.warnings: list[str] = []
        self.notes: list[str] = []
        self.is_first = not config.panel_lines()

        # Once such a file is readable, its panel would be there twice.
        if any(file.unreadable and NAME.encode() in
               file.original.replace(b"\0", b"") for file in config.files):
            refuse([*checks.check_files(system)])

        self.lines = edit.choose_lines(system, request)
        self.old = {line: str(PanelLine(config, line)) for line in self.lines}
        # A clash that two panels already have does not stop other changes.
        self.tolerated = {clash for line in self.lines
                          for clash in checks.clashes(system, line)}
        for line in self.lines:
            self.update(line, request)
        if not self.lines:
            self.lines = config.append(wrap(
                request.overlay, parameters.merge([], request.params)))[:1]
        for line in self.lines:
            edit.move_below_bus(system, line)
            if note := dimming.fit(system, line, request.params):
                self.notes.append(note)

        refuse([text for line in self.lines
                for text in checks.check(system, line, self.tolerated).fatal])
        self.edited = {file for file in config.files if file.changed}
        self.clock_message = coreclock.update(system, self.lines[0], hold)

    def update(self, line: Line, request: Request) -> None:
        is_other = line.overlay != request.overlay
        selects = edit.selects_of(self.system, line)
        dropped = edit.update(self.system.config, line, request)
        if is_other and dropped:
            self.warnings.append(
                f"the old board's {','.join(dropped)} did not carry over. "
                "Give those again that the new board needs.")
        if is_other and request.panel().select not in selects and any(
                re.match(parameters.BUS, param) for param in request.params):
            self.warnings.append(
                f"this replaces '{self.old[line]}'. For two panels, set that "
                "one up again with --add.")

    def advise(self) -> None:
        system, main = self.system, self.system.config.main
        self.warnings += checks.check_files(system)
        self.warnings += checks.check_reach(system, self.lines)
        for line in self.lines:
            report = checks.check(system, line, self.tolerated)
            self.warnings += report.warnings + report.doubts
            self.notes += report.notes
        if b"automatically generated" in main.original.lower() and \
                any(line.file is main for line in self.lines):
            self.warnings.append(
                f"a kernel update rewrites {main.path}. Put the panel's line "
                "in /etc/default/raspi-firmware-custom too.")
        if advice := coreclock.advice(system):
            self.notes.append(advice)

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
        """The overlays go first, so that no line ever lacks its overlay."""
        folders = self.system.copy_overlays()
        for folder in folders:
            print(f"Copied the overlays to {folder}.")

        files = [file for file in self.system.config.files if file.changed]
        for file in files:
            if self.is_first or not backup_of(file).exists():
                write_file(backup_of(file), file.original)
                print(f"Kept a copy of {file.path.name} as {backup_of(file)}.")
        for file in files:
            write_file(file.path, bytes(file))
            file.renumber()

        for line in self.lines:
            print(self.describe(line))
        if self.clock_message:
            print(self.clock_message)
        self.advise()
        if folders or files:
            print("Next: reboot, then run 'panelctl test'. If the screen "
                  "stays blank, run 'sudo panelctl doctor'.")
