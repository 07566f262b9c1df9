# SPDX-License-Identifier: GPL-2.0-or-later
"""A guest that stands in for a Raspberry Pi Zero."""

from harness import timing, workloads
from harness.panel import OURS
from harness.rig import Rig
from vm import kernel
from vm.machine import Machine

from .measure import FAST_PPM, Setup
from .report import markdown, number

# The fastest SPI clock within the ST7789VW's limit that a Pi Zero can make
HZ = 50_000_000
# 8 ns an instruction
ICOUNT = ("-icount", "shift=3,sleep=off")


def boot() -> Machine:
    """One slow core, HZ=100 and a kernel that does not preempt."""
    return Machine(kernel.for_debian(), qemu=ICOUNT, cmdline="preempt=none")


def boot_preempt() -> Machine:
    """The same core with the usual test kernel, which preempts."""
    return Machine(qemu=ICOUNT)


def table() -> str:
    body = []
    with boot() as guest:
        guest.new_log()
        rig = Rig(guest)
        for wire in "TE", "MISO", "none":
            screen = Setup(OURS, wire, 90, HZ, FAST_PPM).plug(rig)
            run = timing.play(screen, workloads.video(screen.size, 150))
            body.append([wire, number(run.fps, 1), number(run.torn_percent)])
        rig.finish()
    return "### Rotated video at 50 MHz, on a Pi Zero's CPU\n\n" + markdown(
        ["Wire", "Whole fps", "Torn %"], body, 1)
