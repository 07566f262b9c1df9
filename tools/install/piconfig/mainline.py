# SPDX-License-Identifier: GPL-2.0-or-later
"""Give a mainline device tree, such as Debian's, what a panel needs of it.

Two more overlays do that. They come before the first panel's line.
"""

from . import MAINLINE, basetree
from .firmware import Config
from .partition import System

TEXTS = [f"dtoverlay={name}" for name in MAINLINE]
QUOTED = " and ".join(f"'{text}'" for text in TEXTS)


def remove(config: Config) -> str | None:
    """May return a message."""
    lines = [line for line in config.lines() if line.overlay in MAINLINE]
    for line in lines:
        line.file.rewrite(line, [])
    config.reread()
    return f"Removed {QUOTED}." if lines else None


def fit(system: System) -> str | None:
    """Add the lines where they are missing. May return a message."""
    config = system.config
    trees = {boot: system.base_tree(boot) for boot in config.boots
             if boot.panel_lines}
    needy = [boot for boot, tree in trees.items()
             if tree and basetree.is_mainline(tree)]
    if not needy:
        # In Raspberry Pi's own trees they would disable both spidevs.
        return remove(config) if any(trees.values()) else None

    firsts = {boot.panel_lines[0] for boot in needy
              if basetree.preparation(boot, boot.panel_lines[0]) != MAINLINE}
    for line in firsts:
        line.file.insert(line.file.lines.index(line), TEXTS)
    config.reread()
    return f"Added {QUOTED}, which a mainline device tree needs." \
        if firsts else None
