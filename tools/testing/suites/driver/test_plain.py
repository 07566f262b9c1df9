# SPDX-License-Identifier: GPL-2.0-or-later
"""sitronix,plain: the panel is driven as any other driver would drive it."""

import pytest

from harness import chips, timing, workloads

PLAIN = {"sitronix,plain": True}


@pytest.mark.parametrize("te", [False, True])
def test_each_update_is_one_window_sent_at_once(rig, te):
    screen = rig.screen(hz=35_700_000, rotation=90, te=te, props=PLAIN)
    ends = [(0, 0, 8, 8), (312, 8, 320, 16)]
    run = timing.play(screen, workloads.patches(screen.size, ends, 1))
    assert (run.lcd["windows"], run.lcd["pixels"]) == (1, 320 * 16)
    assert run.lcd["last_traffic_ns"] - run.commits[0][0] \
        < run.board["busy_ns"] + 1e6


def test_nothing_scrolls_or_heals(rig):
    screen = rig.screen(size=(64, 120), props=PLAIN)
    run = timing.play(screen, workloads.scroll(screen.size, 30),
                      before={n: "sleep 1000000000" for n in range(30)})
    assert run.lcd["scrolls"] == 0 and run.lcd["windows"] == 30


@pytest.mark.parametrize("chip", [
    chip if chip in ("st7789vw", "st7735s")
    else pytest.param(chip, marks=pytest.mark.long) for chip in chips.CHIPS])
def test_the_chip_keeps_the_rate_that_it_has_after_a_reset(rig, chip):
    """Video at this clock would otherwise lower it."""
    screen = chips.plug(rig, chip, size=(100, 100), hz=4_000_000, props=PLAIN)
    timing.play(screen, workloads.video(screen.size, 4))
    assert len({run.period_ns for run in screen.scans()}) == 1

    def rate():
        return [screen.state().get(name) for name in ("reg_b1", "reg_c6")]

    rig.allow_log("the panel has reset itself")
    before = rate()
    screen.control("brown-out=1")
    assert rate() == before
