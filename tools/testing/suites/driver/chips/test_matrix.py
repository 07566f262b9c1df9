# SPDX-License-Identifier: GPL-2.0-or-later
"""Chip x bus x format x rotation: exact pixels, and no breach."""

from itertools import combinations

import pytest

from harness import chips
from harness.damage import Scribbler

TABLE = [(chip, bus, format, rotation)
         for chip, buses in chips.BUSES.items() for bus in buses
         for format in chips.formats(chip, bus)
         for rotation in (0, 90, 180, 270)]


def pairs(case):
    return set(combinations(case, 2))


def covering_each_pair():
    missing = set().union(*map(pairs, TABLE))
    while missing:
        best = max(TABLE, key=lambda case: len(pairs(case) & missing))
        missing -= pairs(best)
        yield best


def draw(rig, chip, bus, format, rotation, updates, **glass):
    screen = chips.plug(rig, chip, bus, format=format, rotation=rotation,
                        **glass)
    screen.check()
    Scribbler(screen, seed=rotation).run(updates)
    state = screen.state()
    assert (screen.stats()["bus"], state["format"], state["noise_scans"]) \
        == (bus, screen.panel.depth, 0)


@pytest.mark.parametrize("chip, bus, format, rotation", covering_each_pair())
def test_each_pair(rig, chip, bus, format, rotation):
    draw(rig, chip, bus, format, rotation, 6, **chips.SMALL_GLASS)


@pytest.mark.long
@pytest.mark.parametrize("chip, bus, format, rotation", TABLE)
def test_whole_table(rig, chip, bus, format, rotation):
    draw(rig, chip, bus, format, rotation, 20, **chips.SMALL_GLASS)


@pytest.mark.long
@pytest.mark.parametrize("chip, bus, format, rotation", covering_each_pair())
def test_whole_memory(rig, chip, bus, format, rotation):
    chips.plug(rig, chip, bus, format=format, rotation=rotation).check()


@pytest.mark.parametrize("chip", chips.CHIPS)
def test_inverted_bgr_and_mirrored_glass(rig, chip):
    chips.plug(rig, chip, inverted=True, bgr=True, mirrored=True, rotation=90,
               supplies=True, **chips.SMALL_GLASS).check()
