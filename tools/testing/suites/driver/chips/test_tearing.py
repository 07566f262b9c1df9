# SPDX-License-Identifier: GPL-2.0-or-later
"""With TE or FMARK wired, no chip tears where its bus allows that."""

import pytest

from harness import chips, timing, workloads
from harness.chips import RGB444, RGB565


def assert_whole(screen, film):
    run = timing.play(screen, film)
    assert run.torn == 0 and len(run.shown_ns) == len(run.commits), run


@pytest.mark.parametrize("ppm, rotation", [(100_000, 0), (-100_000, 90)])
@pytest.mark.parametrize("chip", chips.CHIPS[1:])
def test_sprite(rig, chip, ppm, rotation):
    screen = chips.plug(rig, chip, rotation=rotation,
                        lcd={"oscillator-ppm": ppm})
    assert_whole(screen, workloads.sprite(screen.size, 30))


# At the rated clock, each of these is written in less than a refresh period
# plus the time of its scan, so it need not tear.
@pytest.mark.parametrize("chip, bus, format, size", [
    ("st7789vw", "spi-3line-packed", RGB565, None),
    ("st7713", "spi-4line", RGB565, None),
    ("st7713", "spi-3line-packed", RGB565, None),
    ("st7735s", "spi-4line", RGB565, None),
    ("st7796s", "spi-4line", RGB565, (64, 480)),
    ("st7687s", "spi-4line", RGB565, None),
    ("st7687s", "spi-3line", RGB444, None),
    ("st7787", "spi-3line-packed", RGB565, (48, 320)),
    ("st7781r", "spi-start-byte", RGB565, (48, 320)),
    ("st7713", "8080-16", RGB565, (64, 132))])
def test_full_frames(rig, chip, bus, format, size):
    screen = chips.plug(rig, chip, bus, format=format, size=size)
    assert_whole(screen, workloads.video(screen.size, 12))


def test_st7796s_by_its_scan_line(rig):
    screen = chips.plug(rig, "st7796s", te=False, size=(48, 480),
                        lcd={"oscillator-ppm": 30_000})
    assert_whole(screen, workloads.video(screen.size, 12))


def test_st7687s_as_it_cools_and_warms(rig):
    screen = chips.plug(rig, "st7687s", lcd={"temperature": -20})
    for degrees in 25, 5:
        assert_whole(screen, workloads.video(screen.size, 12))
        screen.control(f"temperature={degrees}")
    assert_whole(screen, workloads.sprite(screen.size, 12))
