# SPDX-License-Identifier: GPL-2.0-or-later
"""Vblank events and timestamps, against the simulated chip's own scans."""

import numpy as np
import pytest

from harness import timing, workloads


def vblanks(screen, count):
    """The times and sequence numbers of the next vblanks."""
    screen.check()
    for _ in range(count):
        screen.client.add("vblank")
    return np.array(screen.client.run().numbers("vblank")).T


@pytest.mark.parametrize("ppm", [0, 100_000, -100_000])
def test_vblanks_follow_te(rig, ppm):
    screen = rig.screen(lcd={"oscillator-ppm": ppm})
    times, sequence = vblanks(screen, 40)
    scan = screen.scans()[-1]
    assert (np.diff(sequence) == 1).all()
    assert np.diff(times) == pytest.approx(scan.period_ns, rel=0.005)
    # DRM's timestamp is the start of the scan; TE rises in the blanking.
    phase = ((times - scan.start_ns) / scan.period_ns + 0.5) % 1 - 0.5
    assert -0.1 < phase.min() and phase.max() < 0.01


def test_a_timer_keeps_the_modes_rate_without_te(rig):
    screen = rig.screen(te=False, props={"write-only": True})
    times, sequence = vblanks(screen, 40)
    assert (np.diff(sequence) == 1).all()
    assert np.diff(times) == pytest.approx(1e9 / screen.client.modes()[0].hz,
                                           rel=0.005)


@pytest.mark.parametrize("workload", ["video", "sprite"])
def test_a_flip_event_names_the_scan_that_shows_the_frame(rig, workload):
    screen = rig.screen()
    run = timing.play(screen, getattr(workloads, workload)(screen.size, 16))
    _, events, sequence = np.array(run.commits).T
    shown = np.array([run.shown_ns[n] for n in range(16)])
    assert np.abs(shown - events).max() < 0.1 * run.period_ns
    assert (np.diff(sequence) == np.rint(np.diff(shown) / run.period_ns)).all()
