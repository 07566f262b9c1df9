# SPDX-License-Identifier: GPL-2.0-or-later
"""Read a flattened device tree. Raspberry Pi OS has no Python module for it.

The format is in chapter 5 of the Devicetree Specification.
"""

import struct
from collections.abc import Iterator
from dataclasses import dataclass, field

MAGIC = 0xd00dfeed
BEGIN_NODE, END_NODE, PROPERTY, END = 1, 2, 3, 9


@dataclass(eq=False)
class Node:
    name: str
    props: dict[str, bytes] = field(default_factory=dict)
    children: list["Node"] = field(default_factory=list)

    def child(self, name: str) -> "Node | None":
        return next((c for c in self.children if c.name == name), None)

    def copy(self) -> "Node":
        return Node(self.name, self.props.copy(),
                    [child.copy() for child in self.children])

    def walk(self) -> Iterator["Node"]:
        stack = [self]
        while stack:
            yield (node := stack.pop())
            stack += reversed(node.children)

    def cells(self, name: str) -> list[int]:
        data = self.props.get(name, b"")
        return [int.from_bytes(data[at:at + 4], "big")
                for at in range(0, len(data) - 3, 4)]

    def cell(self, name: str, index: int = 0) -> int | None:
        data = self.props.get(name, b"")[4 * index:4 * index + 4]
        return int.from_bytes(data, "big") if len(data) == 4 else None

    def strings(self, name: str) -> list[str]:
        return self.props.get(name, b"").decode("latin-1").split("\0")[:-1]

    def text(self, name: str) -> str:
        return self.strings(name)[0] if b"\0" in self.props.get(name, b"") \
            else ""

    def patch(self, name: str, offset: int, data: bytes) -> None:
        """Overwrite part of a property, which grows if it is too short."""
        old = self.props.get(name, b"").ljust(offset, b"\0")
        self.props[name] = old[:offset] + data + old[offset + len(data):]


def string_at(data: bytes, at: int) -> str:
    return data[at:data.index(b"\0", at)].decode("latin-1")


def parse(data: bytes) -> Node:
    """Raises ValueError if the data is not a whole device tree."""
    try:
        magic, _, at, names = struct.unpack_from(">4I", data)
        stack = [Node("")]
        while magic == MAGIC:
            token, = struct.unpack_from(">I", data, at)
            at += 4
            if token == BEGIN_NODE:
                node = Node(string_at(data, at))
                stack[-1].children.append(node)
                stack.append(node)
                at += len(node.name) + 1
            elif token == PROPERTY:
                size, name = struct.unpack_from(">2I", data, at)
                at += 8 + size
                stack[-1].props[string_at(data, names + name)] = \
                    data[at - size:at]
            elif token == END_NODE:
                stack.pop()
            elif token == END:
                return stack[0].children[0]
            at += -at % 4
    except (struct.error, IndexError) as error:
        raise ValueError("a damaged device tree") from error
    raise ValueError("not a device tree")
