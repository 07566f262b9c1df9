# SPDX-License-Identifier: GPL-2.0-or-later
"""The driver's includes point one way, and kunit/ has the driver's names."""

import re
from graphlib import TopologicalSorter

from vm import host

DRIVERS = host.TOP / "drivers"
LAYERS = [".", "kms", "flush", "panel", "frame", "timing", "chips", "bus"]


def includes():
    """Pairs of a file and a header that it includes, relative to drivers/."""
    return [(file.relative_to(DRIVERS), (DRIVERS / name).relative_to(DRIVERS))
            for layer in LAYERS for file in (DRIVERS / layer).glob("*.[ch]")
            for name in re.findall(r'#include "(.*)"', file.read_text())]


def test_includes_point_down():
    folders = {path.name for path in DRIVERS.iterdir() if path.is_dir()}
    assert folders == {*LAYERS[1:], "compat"}
    assert [(file, header) for file, header in includes()
            if LAYERS.index(str(header.parent))
            < LAYERS.index(str(file.parent))] == []


def test_no_units_need_each_other():
    """A unit is a source file and its header."""
    order = TopologicalSorter()
    for file, header in includes():
        if file.with_suffix("") != header.with_suffix(""):
            order.add(file.with_suffix(""), header.with_suffix(""))
    assert list(order.static_order())


def test_only_the_bus_knows_what_it_is():
    assert [file for layer in LAYERS[:-1]
            for file in (DRIVERS / layer).glob("*.[ch]")
            if re.search(r"dbi\.(spi|dc)\b", file.read_text())] == []


def test_kunit_files_are_named_after_what_they_test():
    tests = list(host.TOP.glob("kunit/*/*_test.c"))
    assert tests and [
        test for test in tests if not (
            DRIVERS / test.parent.name / test.name.replace("_test", "")
        ).exists()] == []
