# SPDX-License-Identifier: GPL-2.0-or-later
"""The device tree that the kernel runs with, as sysfs shows it."""

from pathlib import Path

from ..fdt import Node
from ..partition import read_file

BASE = "sys/firmware/devicetree/base"


def read_node(folder: Path) -> Node:
    return Node(folder.name, {file.name: read_file(file)
                              for file in folder.glob("*") if file.is_file()})


def reference(root: Path, folder: Path) -> str:
    """How source code names that node: by its label, if the tree has it."""
    path = str(folder.resolve()).partition(BASE)[2]
    symbols = read_node(root / BASE / "__symbols__")
    return next((f"&{label}" for label in sorted(symbols.props)
                 if symbols.text(label) == path), f"&{{{path}}}")
