# SPDX-License-Identifier: GPL-2.0-or-later
"""A nearly still screen lets the CPU sleep nearly as well as the peer does."""

import re

import pytest

from bench.measure import PI_4_HZ, Setup
from harness import console, pictures, workloads
from harness.panel import MIPI_DBI, OURS

SECONDS = 30


def blink(screen):
    screen.guest.write(console.TTY, "login: " + console.SHOW_CURSOR)
    screen.guest.sleep(20)
    screen.open_client(screen.fbdev).sleep(SECONDS)


def tick(screen):
    """The last two digits of a clock, 40 pixels high"""
    digits = workloads.patches(screen.size, [(150, 100, 200, 140)])
    buffers = [screen.show(pictures.noise(screen.size)),
               *map(screen.client.buffer, digits.frames[:2])]
    screen.client.run()
    screen.guest.sleep(20)
    for second in range(SECONDS):
        screen.client.flip(buffers[1 + second % 2], digits.clips)
        screen.client.sleep(1)


def interrupts(rig, driver, wire, queue):
    def count():
        stat = rig.guest.read("/proc/stat").decode()
        return int(re.search(r"^intr (\d+)", stat, re.M)[1])

    screen = Setup(driver, wire, 90, PI_4_HZ).plug(rig)
    queue(screen)
    before = count()
    screen.client.run()
    return count() - before


# Finding the beam takes interrupts of its own. Each pulse of TE counts twice,
# because the simulator makes it with a timer.
@pytest.mark.parametrize("queue, wire, times", [
    (blink, "none", 1.25),
    *(pytest.param(*case, marks=pytest.mark.long) for case in [
        (blink, "MISO", 1.25), (blink, "TE", 2.2), (tick, "none", 2),
        (tick, "MISO", 2.5), (tick, "TE", 3.5)])])
def test_few_more_interrupts(rig, queue, wire, times):
    peer = interrupts(rig, MIPI_DBI, "none", queue)
    ours = interrupts(rig, OURS, wire, queue)
    print(f"{ours / SECONDS:.1f} a second, against {peer / SECONDS:.1f}")
    assert ours <= times * peer
