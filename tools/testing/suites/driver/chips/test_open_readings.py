# SPDX-License-Identifier: GPL-2.0-or-later
"""Where a datasheet is ambiguous, the driver works under each reading.

All other tests use the simulator's default readings.
"""

import pytest

from harness import chips, timing, workloads
from harness.chips import SMALL_GLASS
from harness.damage import Scribbler


@pytest.mark.parametrize("chip, lcd", [
    ("st7789vw", {"extc": 0, "serial-endian": 0}),
    ("st7789vw", {"bgr-on-write": 1, "status-dummy": 0}),
    ("st7787", {"extc": 0, "external-sync": 0, "bgr-on-write": 1}),
    ("st7713", {"extc": 0, "status-dummy": 0, "te-when-off": 0}),
    ("st7735s", {"extc": 0, "status-dummy": 0, "te-when-off": 0}),
    ("st7735s", {"chip": "st7735s-128x160"}),
    ("st7735s", {"chip": "st7735s-132x132"}),
    ("st7796s", {"bgr-on-write": 1, "status-dummy": 0}),
    ("st7781r", {"min-window": 1, "index-rewinds": 1, "te-when-off": 0}),
    ("st7687s", {"bgr-on-write": 1, "read-line": "floating"})], ids=str)
def test_picture(rig, chip, lcd):
    screen = chips.plug(rig, chip, lcd=lcd, bgr=True, **SMALL_GLASS)
    Scribbler(screen, seed=2).run(20)


@pytest.mark.parametrize("chip, lcd", [
    ("st7789vw", {"extc": 0}),
    ("st7787", {"extc": 0, "te-pulse": "front-porch"}),
    ("st7787", {"sync-lines": 20}),
    ("st7713", {"extc": 0, "te-pulse": "back-porch"}),
    ("st7713", {"sync-lines": 4}),
    ("st7735s", {"extc": 0, "te-pulse": "back-porch"}),
    ("st7796s", {"te-pulse": "front-porch"}),
    ("st7796s", {"te-pulse": "back-porch"}),
    ("st7781r", {"sync-lines": 2})], ids=str)
def test_beam(rig, chip, lcd):
    screen = chips.plug(rig, chip, lcd=lcd)
    run = timing.play(screen, workloads.sprite(screen.size, 20))
    assert run.torn == 0 and len(run.shown_ns) == len(run.commits), run


@pytest.mark.parametrize("latch", ["first-row", "front-porch", "at-once"])
@pytest.mark.parametrize("chip", chips.DCS_CHIPS)
def test_scroll(rig, chip, latch):
    offset = (26, 40) if chip == "st7735s" else (0, 4)
    screen = chips.plug(rig, chip, size=(104, 120), offset=offset,
                        lcd={"scroll-latch": latch})
    run = timing.play(screen, workloads.scroll(screen.size, 12))
    assert run.lcd["scrolls"] > 0
    # The DCS datasheets promise that a scroll waits for the next scan.
    assert run.torn == 0 or latch == "at-once", run


@pytest.mark.parametrize("memory", ["128x160", "132x132"])
def test_an_st7735s_with_a_smaller_memory(rig, memory):
    """A scroll area of 162 rows would be wrong, so it must not scroll."""
    screen = chips.plug(rig, "st7735s", lcd={"chip": f"st7735s-{memory}"},
                        size=tuple(map(int, memory.split("x"))))
    run = timing.play(screen, workloads.scroll(screen.size, 12))
    assert run.torn == 0 and len(run.shown_ns) == len(run.commits), run
