# SPDX-License-Identifier: GPL-2.0-or-later
"""How often a nearly still screen wakes the CPU."""

import re
from collections.abc import Callable

from harness import console, pictures, workloads
from harness.panel import MIPI_DBI, OURS
from harness.rig import Rig
from harness.screen import Screen

from .measure import PI_4_HZ, WIRINGS, Setup
from .report import markdown, number

SECONDS = 30


def blink(screen: Screen) -> None:
    screen.guest.write(console.TTY, "login: " + console.SHOW_CURSOR)
    screen.guest.sleep(20)
    screen.open_client(screen.fbdev).sleep(SECONDS)


def tick(screen: Screen) -> None:
    """The last two digits of a clock, 40 pixels high"""
    digits = workloads.patches(screen.size, [(150, 100, 200, 140)])
    buffers = [screen.show(pictures.noise(screen.size)),
               *map(screen.client.buffer, digits.frames[:2])]
    screen.client.run()
    screen.guest.sleep(20)
    for second in range(SECONDS):
        screen.client.flip(buffers[1 + second % 2], digits.clips)
        screen.client.sleep(1)


def interrupts_per_s(rig: Rig, driver: str, wire: str,
                     queue: Callable[[Screen], None]) -> float:
    def count() -> int:
        stat = rig.guest.read("/proc/stat").decode()
        return int(re.findall(r"^intr (\d+)", stat, re.M)[0])

    screen = Setup(driver, wire, 90, PI_4_HZ).plug(rig)
    queue(screen)
    before = count()
    screen.client.run()
    interrupts = count() - before
    rig.guest.write(console.TTY, console.HIDE_CURSOR)
    return interrupts / SECONDS


def table(rig: Rig) -> str:
    body = [[driver, wire,
             *(number(interrupts_per_s(rig, driver, wire, queue), 1)
               for queue in (blink, tick))]
            for driver, wire in WIRINGS if driver in (OURS, MIPI_DBI)]
    return "### Interrupts a second, with a nearly still screen\n\n" \
        + markdown(["Driver", "Wire", "Cursor", "Clock"], body, 2)
