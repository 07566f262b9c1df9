# SPDX-License-Identifier: GPL-2.0-or-later
"""Targets on a board as slow as a Raspberry Pi Zero."""

import pytest

from bench import pi_zero
from driver.test_scheduling import longest_wait_during_conversions_ns
from harness import timing, workloads

pytestmark = pytest.mark.long


@pytest.fixture(scope="session", params=[pi_zero.boot, pi_zero.boot_preempt],
                ids=["preempt-none", "preempt-full"])
def boot(request):
    return request.param


@pytest.mark.parametrize("format", ["XRGB8888", "RGB565"])
def test_rotated_video(rig, format):
    screen = rig.screen(hz=pi_zero.HZ, rotation=90)
    run = timing.play(screen, workloads.video(screen.size, 150), format)
    assert run.torn == 0 and len(run.shown_ns) == 150, run
    assert run.fps >= 36, run


def test_a_conversion_lets_an_urgent_task_run(rig):
    """A whole one takes over 8 ms here."""
    assert longest_wait_during_conversions_ns(rig) < 500_000
