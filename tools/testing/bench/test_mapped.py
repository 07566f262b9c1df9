# SPDX-License-Identifier: GPL-2.0-or-later
"""Targets for programs that draw into /dev/fbN and call nothing."""

from statistics import mean

import pytest

from bench import mapped
from vm import kernel
from vm.machine import Machine

targets = pytest.mark.parametrize("load, fps", [
    (mapped.SPRITE, 59), (mapped.GAME, 59), (mapped.VIDEO, 27)],
    ids=lambda value: getattr(value, "name", None))


def boot_like_a_pi_zero():
    return Machine(kernel.for_debian(), cmdline="preempt=none")


@targets
def test_whole_frames(rig, load, fps):
    run = mapped.play(rig, load)
    assert run.fps >= fps, run


def test_the_newest_frame_is_sent(rig):
    """A frame waits half a period for the bus, and as long for the scan."""
    run = mapped.play(rig, mapped.SPRITE)
    assert mean(run.latency_ns) < 1.5 * run.period_ns, run.latency_ns


@pytest.mark.long
class TestAt100Hz:
    @pytest.fixture
    def boot(self):
        return boot_like_a_pi_zero

    @targets
    def test_whole_frames(self, rig, load, fps):
        run = mapped.play(rig, load)
        assert run.fps >= fps, run
