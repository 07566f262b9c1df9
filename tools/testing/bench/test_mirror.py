# SPDX-License-Identifier: GPL-2.0-or-later
"""Targets for the mirror."""

import pytest

from bench import mirror, planes
from harness import workloads
from harness.mirror import boot as boot_with_a_display

REFRESH_MS = 1000 / 60

pytestmark = pytest.mark.long


@pytest.fixture(scope="session")
def boot():
    return boot_with_a_display


def test_game(rig):
    film = workloads.game(mirror.GLASS, mirror.LENGTH)
    direct = mirror.direct(planes.plug(rig), film)
    result = mirror.flipped(planes.plug(rig), film)
    assert result.run.fps >= 55 and result.run.torn_percent <= 10, result
    assert result.latency_ms <= direct.latency_ms + REFRESH_MS


def test_video(rig):
    result = mirror.flipped(planes.plug(rig),
                            workloads.video(mirror.GLASS, mirror.LENGTH))
    assert result.run.fps >= 35 and result.instructions <= 2.5e6, result


def test_a_still_picture(rig):
    screen = planes.plug(rig)
    result = mirror.still(screen, mirror.ours(screen))
    assert result.transfers == 0
    assert result.cpu_percent <= 2 and result.slowest_ms <= 100, result
