# SPDX-License-Identifier: GPL-2.0-or-later
"""Merge overlays into a device tree, as a Pi's firmware does at boot.

The steps are those of dtoverlay.c in raspberrypi/utils, which Debian does not
package. Parameters are applied by set-up's own code.
"""

from collections.abc import Sequence
from pathlib import Path

from piconfig import fdt
from piconfig.fdt import Node
from piconfig.overlay import ACTIVE, Overlay, merge
from vm import host

Line = tuple[Path, list[str]]  # an overlay and its parameters

# The other cores wait in this page, and fdt.parse() drops reservations.
RESERVED = "/memreserve/ 0 0x1000;"


def find(tree: Node, path: str) -> Node:
    alias, *names = path.split("/")
    node = find(tree, find(tree, "/aliases").text(alias) or f"/{alias}") \
        if alias else tree
    for name in filter(None, names):
        child = node.child(name)
        if not child:
            raise host.Error(f"the device tree has no node {path}")
        node = child
    return node


def set_cell(node: Node, name: str, offset: int, value: int) -> None:
    node.patch(name, offset, value.to_bytes(4, "big"))


def last_phandle(tree: Node) -> int:
    return max(node.cell("phandle") or 0 for node in tree.walk())


def resolve_labels(base: Node, root: Node) -> None:
    """Every label must exist, even one that only a dormant fragment uses."""
    fixups = root.child("__fixups__") or Node("")
    symbols = base.child("__symbols__") or Node("")
    for label in fixups.props:
        if label not in symbols.props:
            raise host.Error(f"the device tree has no label {label}")
        node = find(base, symbols.text(label))
        phandle = node.cell("phandle") or last_phandle(base) + 1
        set_cell(node, "phandle", 0, phandle)
        for place in fixups.strings(label):
            path, name, offset = place.split(":")
            set_cell(find(root, path), name, int(offset), phandle)
    fixups.props.clear()


def renumber(node: Node, references: Node, shift: int) -> None:
    """Move an overlay's phandles above those of the base tree."""
    places = [(name, offset) for name in references.props
              for offset in references.cells(name)]
    for name, offset in places + [("phandle", 0)] * ("phandle" in node.props):
        old = int.from_bytes(node.props[name][offset:offset + 4], "big")
        set_cell(node, name, offset, old + shift)
    for child in node.children:
        renumber(child, references.child(child.name) or Node(""), shift)


def source(node: Node) -> str:
    return "".join([
        f"{node.name or '/'} {{\n",
        *(f"{name} = [{data.hex()}];\n" for name, data in node.props.items()),
        *map(source, node.children), "};\n"])


def save(tree: Node, path: Path) -> Path:
    text = path.with_suffix(".dts")
    text.write_text(f"/dts-v1/;\n{RESERVED}\n{source(tree)}")
    host.run("dtc", "-q", "-O", "dtb", "-o", path, text)
    return path


def apply(base: Node, line: Line, scratch: Path) -> None:
    dtbo, params = line
    root = fdt.parse(dtbo.read_bytes())
    resolve_labels(base, root)
    renumber(root, root.child("__local_fixups__") or Node(""),
             last_phandle(base))

    overlay = Overlay(save(root, scratch).read_bytes())
    for param in params:
        if not overlay.set(param):
            raise host.Error(f"{dtbo.name} does not take {param}")
    # A parameter that sets "reg" also sets the unit address.
    for node in overlay.nodes.values():
        if "reg" in node.props:
            node.name = f"{node.name.partition('@')[0]}@{node.cell('reg'):x}"

    changes = [(fragment, body) for fragment in overlay.root.children
               if (body := fragment.child(ACTIVE))]
    # A fragment that targets the overlay itself is merged first.
    changes.sort(key=lambda pair: pair[0].cell("target") not in overlay.nodes)
    nodes = {node.cell("phandle"): node for node in base.walk()} \
        | overlay.nodes
    for fragment, body in changes:
        path = fragment.text("target-path")
        merge(find(base, path) if path else nodes[fragment.cell("target")],
              body)


def merge_all(base: Path, lines: Sequence[Line], result: Path) -> Path:
    tree = fdt.parse(base.read_bytes())
    for line in lines:
        apply(tree, line, result)
    return save(tree, result)


def read_config(config: Path) -> list[Line]:
    """The overlays that a config.txt without includes gives a Pi 3 B."""
    lines: list[Line] = []
    counts = True
    for line in config.read_text().splitlines():
        key, _, value = line.partition("=")
        if line.startswith("["):
            counts = line in ("[all]", "[pi3]")
        elif counts and key == "dtoverlay":
            name, *params = value.split(",")
            lines.append((config.parent / f"overlays/{name}.dtbo", params))
        elif counts and key == "dtparam":
            lines[-1][1].extend(value.split(","))
    return lines
