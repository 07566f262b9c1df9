# SPDX-License-Identifier: GPL-2.0-or-later
"""Whether an overlay can be merged into the device tree that a Pi boots.

If it cannot, the firmware boots without it and says so only in its own log.
"""

from collections.abc import Iterator
from functools import cache
from pathlib import Path

from . import MAINLINE, NAME, fdt
from .configtxt import Line
from .fdt import Node
from .findings import Finding, Level
from .firmware import Boot
from .overlay import Overlay, merge
from .panel import Panel
from .partition import read_file, shipped
from .usage import Select
from .wiring import Wiring, panel_params


@cache
def load(path: Path) -> Node | None:
    try:
        return fdt.parse(read_file(path))
    except ValueError:
        return None


def find(tree: Node, path: str) -> Node | None:
    """@path may start with an alias, and may leave unit addresses out."""
    first, slash, rest = path.partition("/")
    if first:
        alias = (tree.child("aliases") or Node("")).text(first)
        return find(tree, alias + slash + rest) if alias[:1] == "/" else None
    node: Node | None = tree
    for name in filter(None, rest.split("/")):
        node = node and next((child for child in node.children if name in (
            child.name, child.name.partition("@")[0])), None)
    return node


def find_label(tree: Node, label: str) -> Node | None:
    path = (tree.child("__symbols__") or Node("")).text(label)
    return find(tree, path) if path else None


def apply(tree: Node, overlay: Overlay, fragments: list[tuple[str, Node]],
          provided: str = "") -> list[str]:
    """Return the labels and paths that it needs and @tree lacks.

    The labels of dormant fragments count too. Another overlay adds @provided.
    """
    labels = overlay.labels.values()
    missing = [label for label in labels if not find_label(tree, label)]
    for target, body in fragments:
        if node := (find_label if target in labels else find)(tree, target):
            merge(node, body.copy())
        elif target != provided:
            missing.append(target)
    return [*dict.fromkeys(missing)]


@cache
def prepared(path: Path, names: tuple[str, ...]) -> Node | None:
    """The tree after those of the MAINLINE overlays @names that merge."""
    if not (tree := load(path)):
        return None
    for name in names:
        overlay, merged = shipped(name), tree.copy()
        if not apply(merged, overlay, overlay.fragments()):
            tree = merged
    return tree


@cache
def is_mainline(path: Path) -> bool:
    """Whether the tree needs the MAINLINE overlays, and takes them."""
    def has_bus(tree: Node | None) -> bool:
        return bool(tree and find(tree, "spi0")
                    and find_label(tree, "spi0_pins"))

    return not has_bus(load(path)) and has_bus(prepared(path, MAINLINE))


@cache
def lacking(tree: Node, data: bytes, select: Select,
            switches: tuple[str, ...]) -> list[str]:
    panel = Panel(Overlay(data), switches)
    return apply(tree.copy(), panel.overlay, panel.fragments,
                 "spi{}/spidev@{}".format(*select) if select[0] else "")


def preparation(boot: Boot, line: Line) -> tuple[str, ...]:
    """The MAINLINE overlays that come before @line."""
    earlier = boot.lines[:boot.lines.index(line)]
    return tuple(other.overlay for other in earlier
                 if other.overlay in MAINLINE)[-len(MAINLINE):]


def check(wiring: Wiring, line: Line, panel: Panel) -> Iterator[Finding]:
    system, boot = wiring.system, wiring.boot
    path = system.base_tree(boot)
    if not path or panel.bus not in wiring.family.buses:
        return
    tree = prepared(path, preparation(boot, line))
    if not tree:
        yield Finding(Level.ERROR, f"{path} is missing or damaged, so no "
                      "overlay can be merged into it. Install the kernel's "
                      "package again.")
        return

    # Only these parameters change what the overlay asks of the tree.
    switches = tuple(param for param in panel_params(boot.entries[line])
                     if param.startswith(("spi", "backlight", "no-")))
    provider = wiring.provider(panel)
    if missing := lacking(tree, system.overlay_data(boot, line.overlay),
                          panel.select, switches):
        cure = "Use Raspberry Pi's kernel, or a device tree of your own."
        if is_mainline(path):
            cure = "A mainline tree takes a panel only on SPI0." \
                if panel.bus else f"Run 'sudo {NAME}-setup --refresh'."
        yield Finding(Level.ERROR, "the firmware cannot merge the overlay, "
                      f"because {path} lacks {', '.join(missing)}. {cure}")
    elif provider and not any(
            system.overlay_data(boot, provider.line.overlay + suffix)
            for suffix in ("", "-pi5")):
        file = system.overlay_file(boot, provider.line.overlay)
        yield Finding(Level.WARNING, f"{provider} cannot be merged, because "
                      f"{file} is missing. Without it, use spi0-0 or spi0-1.")
