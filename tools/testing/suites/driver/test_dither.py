# SPDX-License-Identifier: GPL-2.0-or-later
"""sitronix,dither: smooth shades, at no cost on the bus."""

import numpy as np
import pytest

from harness import pictures, timing, workloads
from harness.chips import RGB444, RGB565, SMALL_GLASS

DITHER = {"sitronix,dither": True}


def seen(screen, picture):
    screen.show(picture)
    screen.settle()
    return screen.seen()


def tiles(picture):
    """The mean of each 4x4 pixels, which is about what an eye sees."""
    height, width, _ = picture.shape
    return picture.reshape(height // 4, 4, width // 4, 4, 3).mean(axis=(1, 3))


@pytest.mark.parametrize("format, bits, rotation", [
    (RGB444, (4, 4, 4), 90), (RGB565, (5, 6, 5), 0)], ids=[RGB444, RGB565])
def test_a_gradient_has_no_bands(rig, format, bits, rotation):
    screen = rig.screen(size=(64, 64), format=format, rotation=rotation,
                        props=DITHER)
    ramp = np.arange(256, dtype=np.uint8).reshape(16, 16)
    picture = np.dstack([ramp, ramp.T, ~ramp]).repeat(4, 0).repeat(4, 1)
    steps = 2 ** np.array(bits)
    levels = seen(screen, picture) // (256 // steps)
    error = tiles(levels * 255 / (steps - 1)) - tiles(picture)
    assert np.abs(error).max() <= 1


def test_the_formats_own_colours_stay_exact(rig):
    screen = rig.screen(format=RGB444, props=DITHER, **SMALL_GLASS)
    picture = pictures.noise(screen.size) % 16 * 17
    assert {0, 255} <= {*picture.flat}
    screen.check(picture)


@pytest.mark.parametrize("rotation", [180, 270])
def test_still_areas_send_nothing(rig, rotation):
    screen = rig.screen(format=RGB444, rotation=rotation, props=DITHER,
                        **SMALL_GLASS)
    picture = pictures.noise(screen.size)
    before = seen(screen, picture)
    assert pictures.changed(*(pictures.cut(p, "rgb444")
                              for p in (before, picture)))

    screen.clear("state")
    buffer = screen.client.buffer(picture)
    screen.client.flip(buffer)
    for x in range(4):
        screen.client.dirty(buffer, [(x, 3 - x, 20 + x, 9)])
    screen.client.run()
    screen.settle()
    assert screen.state()["pixels"] == 0


@pytest.mark.long
@pytest.mark.parametrize("rotation", [0, 90])
def test_60_frames_a_second(rig, rotation):
    """The frames keep to RGB444's colours, so their hashes can be known."""
    screen = rig.screen(format=RGB444, rotation=rotation, props=DITHER)
    frames = [frame % 16 * 17 for frame in workloads.video(screen.size).frames]
    run = timing.play(screen, workloads.Film(frames, 60))
    assert run.torn == 0 and len(run.shown_ns) == 60 and run.fps >= 60, run
