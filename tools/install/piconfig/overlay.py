# SPDX-License-Identifier: GPL-2.0-or-later
"""Apply parameters to a compiled overlay, as a Pi's firmware does.

Raspberry Pi's documentation describes the __overrides__ node under "Device
Tree parameters".
"""

import re
from dataclasses import dataclass
from functools import cache

from . import fdt
from .fdt import Node

# Labels of the base tree get phandles from here on, above the overlay's own.
FIRST_LABEL = 0x10000
SIZES = {".": 1, ";": 2, ":": 4, "#": 8}
WORDS = {**dict.fromkeys(("y", "yes", "on", "true", "down"), 1),
         **dict.fromkeys(("n", "no", "off", "false"), 0), "up": 2}
ACTIVE, DORMANT = "__overlay__", "__dormant__"


def number(text: str) -> int:
    """Raises ValueError for a value that the firmware would ignore."""
    if text in WORDS:
        return WORDS[text]
    return int(text, 8 if re.fullmatch(r"0[0-7]+", text) else 0)


@dataclass
class Target:
    """One thing that a parameter changes. Phandle 0 switches fragments."""

    phandle: int
    name: str
    kind: str = ""
    offset: int = 0
    literal: str | None = None
    lookup: dict[str, str] | None = None


class Reader:
    """Splits a property of __overrides__, which mixes strings and cells."""

    def __init__(self, data: bytes) -> None:
        self.rest = data.decode("latin-1")

    def take(self, pattern: str) -> re.Match[str]:
        match = re.match(pattern, self.rest, re.S)
        if not match:
            raise ValueError("a malformed parameter")
        self.rest = self.rest[match.end():]
        return match

    def cell(self) -> int:
        return int.from_bytes(self.take(".{4}")[0].encode("latin-1"), "big")

    def lookup(self) -> dict[str, str]:
        table = {}
        while self.rest and not self.rest.startswith("}"):
            key, equals = self.take(r"(?=[^\0])([^=,}\0]*)(=?)").groups()
            if equals and self.rest.startswith("\0") and len(self.rest) > 1:
                self.take(r"\0")
                table[key] = str(self.cell())
            else:
                value = self.take(r"('[^']*'|[^,}\0]*),?")[1].strip("'")
                table[key] = value if equals else key
        self.take(r"(\}\0)?")
        return table

    def target(self) -> Target:
        phandle = self.cell()
        if not phandle:
            return Target(0, self.take(r"([^\0]*)\0")[1])

        name, kind, offset, end = self.take(
            r"([^.;:#?![{=\0]*)([.;:#?![]?)(\d*)([{=\0])").groups()
        target = Target(phandle, name, kind, int(offset or 0))
        if end == "{":
            target.lookup = self.lookup()
        elif end == "=":
            target.literal = self.take(r"([^\0]*)\0")[1]
            if not target.literal and kind in SIZES:
                target.literal = str(self.cell())
            elif not target.literal and self.rest:
                target.literal = self.take(r"([^\0]*)\0")[1]
        return target


@cache
def read_targets(data: bytes) -> list[Target]:
    reader, targets = Reader(data), []
    while reader.rest:
        targets.append(reader.target())
    return targets


parse = cache(fdt.parse)


def merge(into: Node, source: Node) -> None:
    into.props.update(source.props)
    for child in source.children:
        if existing := into.child(child.name):
            merge(existing, child)
        else:
            into.children.append(child)


class Overlay:
    """Raises ValueError if the data is not an overlay."""

    def __init__(self, data: bytes) -> None:
        self.root = parse(data).copy()
        self.overrides = self.section("__overrides__")
        self.nodes = {node.cell("phandle"): node for node in self.root.walk()
                      if "phandle" in node.props}
        self.labels: dict[int | None, str] = {}
        fixups = self.section("__fixups__")
        for phandle, label in enumerate(fixups.props, FIRST_LABEL):
            self.labels[phandle] = label
            for place in fixups.strings(label):
                path, name, offset = place.split(":")
                self.section(path).patch(name, int(offset),
                                         phandle.to_bytes(4, "big"))

    def section(self, path: str) -> Node:
        """The node at @path, or an empty one."""
        node = self.root
        for name in path.strip("/").split("/"):
            node = node.child(name) or Node(name)
        return node

    @property
    def parameters(self) -> list[str]:
        return list(self.overrides.props)

    def targets(self, name: str) -> list[Target]:
        return read_targets(self.overrides.props[name])

    def set(self, param: str) -> bool:
        """Apply NAME or NAME=VALUE. False if the firmware would skip it."""
        name, equals, value = param.partition("=")
        try:
            for target in self.targets(name):
                self.change(target, value if equals else "on")
        except (KeyError, ValueError, OverflowError):
            return False
        return True

    def change(self, target: Target, value: str) -> None:
        if not target.phandle:
            self.switch(target.name, value)
            return

        if target.literal is not None:
            value = target.literal
        elif target.lookup is not None and value in target.lookup:
            value = target.lookup[value]
        elif target.lookup is not None:
            value = target.lookup[""] or value

        node = self.nodes[target.phandle]
        if target.kind in SIZES:
            node.patch(target.name, target.offset,
                       number(value).to_bytes(SIZES[target.kind], "big"))
        elif target.kind in ("?", "!"):
            node.props.pop(target.name, None)
            if bool(number(value)) == (target.kind == "?"):
                node.props[target.name] = b""
        elif target.name == "name":
            node.name = value
        else:
            node.props[target.name] = value.encode("latin-1") + b"\0"

    def switch(self, steps: str, value: str) -> None:
        try:
            on = bool(number(value))
        except ValueError:
            on = True
        for sign, index in re.findall(r"([-+=!])(\d+)", steps):
            active = {"+": True, "-": False, "=": on, "!": not on}[sign]
            for body in self.section(f"fragment@{index}").children:
                body.name = ACTIVE if active else DORMANT

    def fragments(self) -> list[tuple[str, Node]]:
        """The label or path of each target in the base tree, and its changes.

        A fragment that targets the overlay itself is merged into that node.
        """
        found = []
        for fragment in self.root.children:
            body, target = fragment.child(ACTIVE), fragment.cell("target")
            if body and target in self.nodes:
                merge(self.nodes[target], body)
            elif body:
                found.append((self.labels.get(target)
                              or fragment.text("target-path"), body))
        return found
