# SPDX-License-Identifier: GPL-2.0-or-later
"""100,000 commits on the test kernel, and the first on the checking one."""

import re

import pytest

from faults import boards, checking
from faults.checking import CheckingMachine
from faults.soak import Soak
from vm.machine import Machine

BATCH = 500
PANELS = [
    {"chip": "st7789vw"},
    {"chip": "st7789vw", "bus": "spi-3line-packed", "format": "r4g4b4",
     "te": False, "rotation": 90, "offset": (216, 288)},
    {"chip": "st7787", "bus": "spi-3line", "format": "r6x2g6x2b6x2",
     "rotation": 180, "supplies": True},
    {"chip": "st7787", "format": "r4g4b4", "backlight": False},
    {"chip": "st7713", "rotation": 270, "size": (5, 132), "offset": (2, 0)},
    {"chip": "st7713", "bus": "spi-3line", "te": False, "reset": False},
    {"chip": "st7781r", "rotation": 90},
    {"chip": "st7781r", "format": "r6x2g6x2b6x2", "te": False},
    {"chip": "st7687s", "format": "r4g4b4", "mirrored": True},
    {"chip": "st7687s", "bus": "spi-3line", "rotation": 90, "size": (23, 31)},
    {"chip": "st7735s", "format": "r4g4b4", "offset": (108, 130)},
    {"chip": "st7796s", "te": False, "rotation": 270, "offset": (296, 448)},
]


def start(rig, index):
    rig.allow_log(f"{boards.BUS_FAULT_LOG}|TE is|the panel has reset itself")
    rig.allow_breach("window", "value", "power")
    screen = boards.plug(rig, **PANELS[index])
    return screen, Soak(screen, index)


def kernel_kib(guest):
    text = guest.read("/proc/meminfo").decode()
    kib = {name: int(n) for name, n in re.findall(r"(\w+): +(\d+)", text)}
    return kib["SUnreclaim"] + kib["VmallocUsed"] - kib["CmaFree"]


@pytest.mark.long
@pytest.mark.parametrize("boot", [Machine], ids=["test-kernel"])
@pytest.mark.parametrize("index", range(len(PANELS)))
def test_soak(rig, index):
    screen, soak = start(rig, index)
    used = []
    while soak.done["commits"] < 100_000 / len(PANELS):
        soak.run(BATCH)
        used.append(kernel_kib(rig.guest))
        rig.log()

    stats = screen.stats()
    assert stats["errors"] > 50
    assert stats["scrolls"] > 100 or screen.panel.chip == "st7781r"
    # A leak of 16 bytes a commit would be more.
    assert min(used[-4:]) - min(used[1:5]) < 100, used


@pytest.mark.parametrize("boot", [CheckingMachine], ids=["checking-kernel"])
@pytest.mark.parametrize("index", [
    index if index in (1, 6) else pytest.param(index, marks=pytest.mark.long)
    for index in range(len(PANELS))])
def test_the_start_of_it(rig, index):
    start(rig, index)[1].run(200)
    if index == 1:
        assert not checking.leaks(rig.guest)
