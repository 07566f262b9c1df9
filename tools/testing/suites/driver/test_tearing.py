# SPDX-License-Identifier: GPL-2.0-or-later
"""With TE wired no scan is torn: 240x320 at 62.5 MHz."""

import pytest

from harness import timing, workloads


@pytest.mark.parametrize("ppm", [0, 100_000, -100_000],
                         ids=["true", "fast", "slow"])
@pytest.mark.parametrize("rotation", [0, 90])
@pytest.mark.parametrize("workload", ["video", "sprite", "corners", "scroll"])
def test_no_torn_scan(rig, workload, rotation, ppm):
    screen = rig.screen(rotation=rotation, lcd={"oscillator-ppm": ppm})
    run = timing.play(screen, getattr(workloads, workload)(screen.size, 24))
    assert run.torn == 0 and len(run.shown_ns) == len(run.commits), run
    assert run.fps >= 28, run
    budget = {"sprite": 3000, "corners": 1700}.get(workload)
    assert not budget or run.bytes_per_frame <= budget, run


@pytest.mark.parametrize("lcd", [
    {"te-pulse": "back-porch"}, {"te-pulse": "front-porch"},
    {"te-when-off": 0}, {"sync-lines": 8}], ids=str)
def test_where_the_datasheet_is_open(rig, lcd):
    screen = rig.screen(lcd=lcd)
    for film in workloads.video, workloads.corners:
        run = timing.play(screen, film(screen.size, 16))
        assert run.torn == 0 and len(run.shown_ns) == len(run.commits), run
