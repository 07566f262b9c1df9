# SPDX-License-Identifier: GPL-2.0-or-later
"""Two panels on one bus each get their turns."""

import numpy as np
import pytest

from harness import workloads
from harness.panel import MIPI_DBI, OURS, Panel

HZ = 40_000_000


def start(screen, film):
    buffers = [screen.show(film.frames[0]), *map(screen.client.buffer,
                                                 film.frames[1:8])]
    screen.client.run()
    for n in range(1, film.length + 1):
        screen.client.flip(buffers[7 - abs(7 - n % 14)])


def gaps_beside_video(rig, driver, workload, rotation):
    """The times between the flips of one panel, while the other has video."""
    panel = Panel(driver=driver, hz=HZ, te=False, rotation=rotation,
                  props={"write-only": True})
    busy, screen = rig.plug(panel, panel)
    start(busy, workloads.video(busy.size, 40))
    start(screen, getattr(workloads, workload)(screen.size, 20))

    busy.client.start()
    rig.guest.sleep(0.15)
    flips = screen.client.run().numbers("frame")
    assert busy.client.finish().numbers("frame")[-1][1] > flips[-1][1]
    return np.diff([event for _, event, _ in flips])


@pytest.mark.parametrize("workload, rotation", [
    ("game", 90), *(pytest.param(*case, marks=pytest.mark.long) for case in [
        ("game", 0), ("meters", 90), ("meters", 0), ("sprite", 90)])])
def test_small_updates_are_no_slower_than_whole_frames(rig, workload,
                                                       rotation):
    # It sends whole frames, however they are rotated.
    peer = gaps_beside_video(rig, MIPI_DBI, workload, 0)
    ours = gaps_beside_video(rig, OURS, workload, rotation)
    assert ours.mean() <= peer.mean() and ours.max() <= peer.max(), ours

    # Waiting for the bus is not a slow clock.
    for screen in rig.screens:
        assert screen.stats()["bus_bps"] == pytest.approx(HZ, rel=0.05)


@pytest.mark.long
def test_video_beside_video_keeps_nearly_half_its_rate(rig):
    beside = gaps_beside_video(rig, OURS, "video", 90).mean()
    screen = rig.screens[1]
    start(screen, workloads.video(screen.size, 20))
    flips = screen.client.run().numbers("frame")
    alone = np.diff([event for _, event, _ in flips]).mean()
    print(f"{1e9 / beside:.1f} frames/s, and {1e9 / alone:.1f} alone")
    assert 0.45 < alone / beside < 0.6
