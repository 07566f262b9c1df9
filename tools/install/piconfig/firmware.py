# SPDX-License-Identifier: GPL-2.0-or-later
"""Read config.txt and its includes as the firmware does, on every model."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations
from pathlib import Path
from posixpath import normpath

from . import filters, is_ours, models
from .configtxt import File, Line
from .filters import Filter
from .models import MODELS, Model

# How many filters other than the model's are assumed to pass together.
MOST_ASSUMED = 3


@dataclass(eq=False)
class Entry:
    """A dtoverlay line, and the dtparam lines up to the next one.

    The overlay takes those of their parameters that it knows. The firmware
    gives the others to the base device tree.
    """

    line: Line
    dtparams: list[Line] = field(default_factory=list)

    @property
    def params(self) -> list[str]:
        return [param for line in (self.line, *self.dtparams)
                for param in line.params]


@dataclass(eq=False)
class Boot:
    """What one model reads if @assumed, such as [tryboot], are what pass."""

    model: Model
    assumed: tuple[Filter, ...]
    # Each line that counts, with the filters that it is under.
    lines: dict[Line, list[Filter]] = field(default_factory=dict)
    entries: list[Entry] = field(default_factory=list)
    in_force: dict[str, Filter] = field(default_factory=dict)

    def passes(self) -> bool:
        return all(f in self.assumed or f.selects(self.model)
                   for f in self.in_force.values())

    def setting(self, key: str) -> Line | None:
        """The line that has the last word on it."""
        return next((line for line in reversed(self.lines)
                     if line.key == key), None)

    def value(self, key: str, default: str = "") -> str:
        line = self.setting(key)
        return line.value if line else default

    def entry(self, line: Line) -> Entry:
        return next(entry for entry in self.entries if entry.line is line)


class Config:
    """Call reread() after an edit."""

    def __init__(self, path: Path) -> None:
        self.folder = path.parent
        self.main = File(path, path.read_bytes())
        self.files = [self.main]
        self._included: dict[str, File | None] = {}
        # The list grows as included files are found.
        for file in self.files:
            for line in file.lines:
                if line.key == "include":
                    self._included[line.value] = self._load(line.value)
        self.reread()

    def path(self, name: str) -> Path:
        """A name from config.txt, which cannot lead out of the partition."""
        name = name.encode("latin-1").decode(errors="surrogateescape")
        return self.folder / normpath("/" + name.lstrip("/"))[1:]

    def _load(self, name: str) -> File | None:
        path = self.path(name.replace("\0", ""))
        if not path.is_file():
            return None
        for file in self.files:
            if file.path.samefile(path):
                return file
        self.files.append(File(path, path.read_bytes()))
        return self.files[-1]

    def _read(self, boot: Boot, chain: list[File]) -> None:
        """An included file is inserted text, so its filters outlive it."""
        for line in chain[-1].lines:
            if line.key == "[":
                boot.in_force = filters.after(boot.in_force,
                                              Filter(line.value))
            elif line.key and boot.passes():
                boot.lines[line] = list(boot.in_force.values())
                if line.key == "dtoverlay":
                    boot.entries.append(Entry(line))
                elif line.key == "dtparam" and boot.entries:
                    boot.entries[-1].dtparams.append(line)
                elif line.key == "include":
                    file = self._included[line.value]
                    if file and not file.unreadable and file not in chain:
                        self._read(boot, [*chain, file])

    def _cases(self) -> Iterator[Boot]:
        named = sorted({Filter(line.value) for line in self.lines()
                        if line.key == "[" and line.value not in
                        ("all", "none")})
        unknown = [models.stand_in(f.text) for f in named if f.kind == "model"
                   and not any(map(f.selects, MODELS))]
        others = [f for f in named if f.kind != "model"]
        for count in range(MOST_ASSUMED + 1):
            for assumed in combinations(others, count):
                if len({f.subject for f in assumed}) == count:
                    for model in *MODELS, *unknown:
                        yield Boot(model, assumed)

    def reread(self) -> None:
        self.boots = list(self._cases())
        for boot in self.boots:
            self._read(boot, [self.main])

    def lines(self) -> list[Line]:
        return [line for file in self.files for line in file.lines]

    def reading(self, line: Line) -> list[Boot]:
        return [boot for boot in self.boots if line in boot.lines]

    def is_unfiltered(self, line: Line) -> bool:
        return all(boot.lines.get(line) == [] for boot in self.boots)

    def panel_lines(self) -> list[Line]:
        """Our dtoverlay lines that any boot reads."""
        return [line for line in self.lines()
                if is_ours(line.overlay) and self.reading(line)]

    def append(self, texts: list[str]) -> list[Line]:
        """Add lines for every model at the end of config.txt."""
        own = [line.value for line in self.main.lines if line.key == "["]
        # Be right whether or not a filter outlives its file.
        if any(boot.in_force for boot in self.boots) or \
                own[-1:] not in ([], ["all"]):
            self.main.insert(len(self.main.lines), ["[all]"])
        new = self.main.insert(len(self.main.lines), texts)
        self.reread()
        return new
