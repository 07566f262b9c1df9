# SPDX-License-Identifier: GPL-2.0-or-later
"""A guest that stands in for a Raspberry Pi Zero."""

from vm import kernel
from vm.machine import Machine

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
