# SPDX-License-Identifier: GPL-2.0-or-later
"""The kernel's trace events."""

from collections.abc import Iterator
from contextlib import contextmanager

from vm.machine import Machine

TRACING = "/sys/kernel/tracing"


@contextmanager
def tracing(guest: Machine, *events: str) -> Iterator[list[str]]:
    """Yield a list, which is filled with the trace when the block ends."""
    lines: list[str] = []
    guest.run(f"cd {TRACING} && echo > trace && "
              f"echo {' '.join(events)} > set_event")
    yield lines
    guest.run(f"echo > {TRACING}/set_event")
    text = guest.read(f"{TRACING}/trace").decode()
    lines += [line for line in text.splitlines() if not line.startswith("#")]
