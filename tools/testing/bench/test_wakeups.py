# SPDX-License-Identifier: GPL-2.0-or-later
"""A nearly still screen lets the CPU sleep nearly as well as the peer does."""

import pytest

from bench.wakeups import blink, interrupts_per_s, tick
from harness.panel import MIPI_DBI, OURS


# Finding the beam takes interrupts of its own. Each pulse of TE counts twice,
# because the simulator makes it with a timer.
@pytest.mark.parametrize("queue, wire, times", [
    (blink, "none", 1.25),
    *(pytest.param(*case, marks=pytest.mark.long) for case in [
        (blink, "MISO", 1.25), (blink, "TE", 2.2), (tick, "none", 2),
        (tick, "MISO", 2.5), (tick, "TE", 3.5)])])
def test_few_more_interrupts(rig, queue, wire, times):
    peer = interrupts_per_s(rig, MIPI_DBI, "none", queue)
    ours = interrupts_per_s(rig, OURS, wire, queue)
    assert ours <= times * peer
