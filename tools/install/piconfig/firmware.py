# SPDX-License-Identifier: GPL-2.0-or-later
"""Read config.txt and its includes as the firmware does, on every model."""

import os
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from posixpath import normpath

from . import Error, cases, filters, is_ours
from .cases import Condition
from .configtxt import File, Line
from .filters import Filter
from .models import MODELS, Model

# The settings that bear on a panel. A boot holds no others.
CLOCK_KEYS = {"core_freq_fixed", "core_freq", "core_freq_min", "gpu_freq",
              "gpu_freq_min", "force_turbo"}
WIRING_KEYS = {"dtoverlay", "dtparam", "enable_uart", "gpio"}
KEYS = {*CLOCK_KEYS, *WIRING_KEYS, "os_prefix", "overlay_prefix",
        "upstream_kernel", "device_tree", "hdmi_enable_4kp60", "cmdline"}

# Of config.txt and its includes together. A usual one has 2 kB and 50 lines.
MOST_BYTES, MOST_LINES, MOST_NESTED = 1 << 20, 20_000, 16
# Lines and parameters, counted for each case and panel that they bear on
MOST_WORK = 500_000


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
    lines: list[Line]

    @cached_property
    def entries(self) -> dict[Line, Entry]:
        found, entry = {}, None
        for line in self.lines:
            if line.key == "dtoverlay":
                found[line] = entry = Entry(line)
            elif line.key == "dtparam" and entry:
                entry.dtparams.append(line)
        return found

    @cached_property
    def panel_lines(self) -> list[Line]:
        return [line for line in self.lines if is_ours(line.overlay)]

    @cached_property
    def settings(self) -> dict[str, Line]:
        """The line that has the last word on each."""
        return {line.key: line for line in self.lines}

    def value(self, key: str, default: str = "") -> str:
        line = self.settings.get(key)
        return line.value if line else default


class Config:
    """Call reread() after a round of edits."""

    def __init__(self, path: Path, running: Model | None) -> None:
        self.folder, self.running = path.parent, running
        self.files: list[File] = []
        self._by_inode: dict[tuple[int, int], File] = {}
        self._included: dict[str, File | None] = {}
        self._bytes = self._lines = 0
        self.main = self._load(path)
        # The list grows as included files are found.
        for file in self.files:
            for line in file.lines:
                if line.key == "include" and line.value not in self._included:
                    other = self.path(line.value)
                    self._included[line.value] = \
                        self._load(other) if os.path.isfile(other) else None
        self._parsed: list[tuple[Line, str]] = []
        self._most_lines, self._most_work = MOST_LINES, MOST_WORK
        self.reread()
        # What was accepted must not be refused for the lines that we add.
        self._most_lines, self._most_work = 4 * MOST_LINES, 4 * MOST_WORK

    def path(self, name: str) -> Path:
        """A name from config.txt, which cannot lead out of the partition."""
        name = name.replace("\0", "").encode("latin-1").decode(
            errors="surrogateescape")
        return self.folder / normpath("/" + name.lstrip("/"))[1:]

    def _too_large(self, limit: str) -> Error:
        return Error(f"{self.folder / 'config.txt'} is too large to check: "
                     f"with its includes, the limit is {limit}. Shorten it, "
                     "or edit it by hand.")

    def _load(self, path: Path) -> File:
        status = path.stat()
        if (key := (status.st_dev, status.st_ino)) not in self._by_inode:
            with path.open("rb") as stream:
                data = stream.read(MOST_BYTES + 1)
            self._bytes += len(data)
            self._lines += max(data.count(b"\n"), data.count(b"\r"))
            if self._bytes > MOST_BYTES or self._lines > MOST_LINES:
                raise self._too_large(f"{MOST_BYTES >> 20} MB and "
                                      f"{MOST_LINES} lines")
            self._by_inode[key] = File(path, data)
            self.files.append(self._by_inode[key])
        return self._by_inode[key]

    def _scan(self, chain: list[File], outer: Condition,
              in_force: dict[str, Filter]) -> dict[str, Filter]:
        """Sort lines by their filters, and return those left in force.

        An included file is inserted text, so its filters outlive it. Those
        of one that is itself under a filter last until the next filter.
        """
        self._lines += len(chain[-1].lines)
        if self._lines > self._most_lines or len(chain) > MOST_NESTED:
            raise self._too_large(f"{MOST_LINES} lines, and includes "
                                  f"{MOST_NESTED} deep")
        condition = outer.union(in_force.values())
        for line in chain[-1].lines:
            if line.key == "[":
                in_force = filters.after(in_force, Filter(line.value))
                condition = outer.union(in_force.values())
            elif line.key in KEYS:
                self._sections.setdefault(condition, []).append(
                    len(self._order))
                self._order.append(line)
                self.conditions.setdefault(line, condition)
            elif line.key == "include":
                file = self._included[line.value]
                if file and not file.unreadable and file not in chain:
                    left = self._scan([*chain, file], condition, in_force)
                    in_force = in_force or left
                    condition = condition.union(left.values())
        return in_force

    def reread(self) -> None:
        parsed = [(line, line.text) for line in self.lines()]
        if parsed == self._parsed and parsed:
            return
        self._parsed = parsed

        # The filters over each line, and the places in _order under each
        self.conditions: dict[Line, Condition] = {}
        self._sections: dict[Condition, list[int]] = {}
        self._order: list[Line] = []
        self._lines = 0
        self._left_in_force = self._scan([self.main], frozenset(), {})

        # A case looks only at the sections that name its rarest filters.
        uses = Counter(f for condition in self._sections for f in condition)
        by_filter: dict[Filter | None, list[Condition]] = {}
        for condition in self._sections:
            rarest = min(condition, key=uses.__getitem__, default=None)
            by_filter.setdefault(rarest, []).append(condition)
        named = [f for f in uses if f.kind == "model"]
        known = {model: [f for f in named if f.selects(model)]
                 for model in MODELS}

        self.boots: list[Boot] = []
        self._readers: dict[Line, list[Boot]] = {}
        ours = [condition for line, condition in self.conditions.items()
                if is_ours(line.overlay)]
        work = 0
        for model, assumed in cases.choose([*ours, *self._sections],
                                           self.running):
            passing = {*assumed, *known.get(model, map(Filter, model.filters))}
            places = sorted(place for f in (None, *passing)
                            for condition in by_filter.get(f, ())
                            if condition <= passing
                            for place in self._sections[condition])
            boot = Boot(model, assumed, [self._order[at] for at in places])
            work += max(len(boot.panel_lines), 1) * sum(
                len(line.params) or 1 for line in boot.lines)
            if work > self._most_work:
                raise self._too_large(
                    f"{MOST_WORK} overlays and parameters, each counted for "
                    "every model, filter and panel that it bears on")
            self.boots.append(boot)
            for line in dict.fromkeys(boot.lines):
                self._readers.setdefault(line, []).append(boot)

    def lines(self) -> list[Line]:
        return [line for file in self.files for line in file.lines]

    def reading(self, line: Line) -> list[Boot]:
        return self._readers.get(line, [])

    def is_unfiltered(self, line: Line) -> bool:
        return self.conditions.get(line) == frozenset()

    def panel_lines(self) -> list[Line]:
        """Our dtoverlay lines that any boot reads."""
        return [line for line in self.lines()
                if is_ours(line.overlay) and self.reading(line)]

    def append(self, texts: list[str]) -> list[Line]:
        """Add lines for every model at the end of config.txt."""
        own = [line.value for line in self.main.lines if line.key == "["]
        # Be right whether or not a filter outlives its file.
        if self._left_in_force or own[-1:] not in ([], ["all"]):
            self.main.insert(len(self.main.lines), ["[all]"])
        new = self.main.insert(len(self.main.lines), texts)
        self.reread()
        return new
