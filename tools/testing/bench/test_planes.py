# SPDX-License-Identifier: GPL-2.0-or-later
"""Targets for video on an overlay plane."""

import pytest

from bench import planes
from clients import players
from clients.session import Session
from harness.panel import MIPI_DBI

BYTES_A_PIXEL = {"NV12": 1.5, "YUV420": 1.5, "XRGB8888": 4, "RGB565": 2}

pytestmark = pytest.mark.long


@pytest.fixture(scope="module")
def debian():
    with players.boot() as guest:
        yield Session(guest)


@pytest.mark.parametrize("source", planes.SOURCES, ids=str)
def test_rate_and_cost(rig, source):
    run, read = planes.play(planes.plug(rig), source)
    assert run.fps >= 36 and run.torn_percent <= 10, run
    assert run.cpu_per_frame <= source.most_instructions, run
    assert read <= source.size[0] * source.size[1] \
        * BYTES_A_PIXEL[source.format]


def test_legacy_calls_are_as_fast(rig):
    run, _ = planes.play(planes.plug(rig), planes.SOURCES[0], legacy=True)
    assert run.fps >= 36 and run.torn_percent <= 10, run


@pytest.mark.parametrize("source", planes.SOURCES, ids=str)
def test_half_the_cost_of_swscale(rig, debian, source):
    theirs = planes.swscale(debian, source) \
        + planes.direct(rig, MIPI_DBI, "RGB565").cpu_per_frame
    run, _ = planes.play(planes.plug(rig), source)
    assert run.cpu_per_frame <= theirs / 2, run
