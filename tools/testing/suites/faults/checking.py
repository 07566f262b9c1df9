# SPDX-License-Identifier: GPL-2.0-or-later
"""The checking kernel, and guests that run it."""

from collections.abc import Sequence
from pathlib import Path

from vm import kernel
from vm.machine import ICOUNT, Machine

from . import coverage

FRAGMENTS = (kernel.BASE, kernel.TESTS,
             Path(__file__).with_name("debug.config"))

# The checkers run at every lock and allocation, and need no checking.
UNCHECKED = tuple(f"{checker}_SANITIZE_{name}.o=n"
                  for checker in ("KASAN", "UBSAN")
                  for name in ("lockdep", "debugobjects", "stacktrace",
                               "trace_preemptirq"))

# Our own pixel loops are few enough for KASAN's quicker, inline checks.
MODULE_ARGS = (
    "CFLAGS_MODULE=--param=asan-instrumentation-with-call-threshold=10000",
    "GCOV_PROFILE=$(if $(filter %/drivers,$(obj)),y)")

# Without device links, the driver meets missing providers itself.
CMDLINE = "kasan_multi_shot fw_devlink=off sysctl.kernel.hung_task_panic=1"

KMEMLEAK = "/sys/kernel/debug/kmemleak"


def build() -> kernel.Kernel:
    return kernel.build(fragments=FRAGMENTS, make_args=UNCHECKED)


class CheckingMachine(Machine):
    """Two CPUs, which take turns unless @clock leaves out -icount."""

    def __init__(self, clock: Sequence[str] = ICOUNT, cmdline: str = ""):
        super().__init__(build(), qemu=(*clock, "-smp", "2"),
                         cmdline=f"{CMDLINE} {cmdline}",
                         make_args=MODULE_ARGS, memory_mb=384)

    def close(self) -> None:
        if self._qemu.poll() is None:
            coverage.collect(self)
        super().close()


def one_cpu() -> CheckingMachine:
    """For tests that follow TE on a parallel bus.

    While CPU 0 drives such a bus, the emulator may not give CPU 1 its turn for
    milliseconds. A TE pulse that CPU 1 handles would then come late.
    """
    return CheckingMachine(cmdline="maxcpus=1")


def leaks(guest: Machine) -> str:
    """What kmemleak finds. An object must be 5 s old, and be missed twice."""
    guest.sleep(6)
    for _ in range(2):
        guest.write(KMEMLEAK, "scan")
    return guest.read(KMEMLEAK).decode()
