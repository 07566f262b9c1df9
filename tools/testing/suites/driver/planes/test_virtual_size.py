# SPDX-License-Identifier: GPL-2.0-or-later
"""Modes of another size than the glass."""

from functools import partial

import pytest

from harness import pictures, video
from harness.video import expect_like, pasted, scaled
from vm.machine import Machine

GLASS = (96, 64)


def plug(rig, size=None):
    props = {"sitronix,virtual-size": "<%d %d>" % size} if size else {}
    return rig.screen(size=GLASS[::-1], rotation=90,
                      props={"width-mm": 32, "height-mm": 48, **props})


def fitted(picture, size):
    return pasted(pictures.solid(GLASS), scaled(picture, size),
                  (GLASS[0] - size[0]) // 2, (GLASS[1] - size[1]) // 2)


def show(screen, picture, mode="mode 0"):
    buffer = screen.client.buffer(picture)
    screen.client.add(mode)
    screen.client.view(buffer.size)
    screen.client.flip(buffer)
    screen.client.run()
    return buffer


def test_it_is_preferred_and_the_glass_stays_listed(rig):
    own = plug(rig).client.modes()
    assert {(mode.width, mode.height) for mode in own} == {GLASS}
    assert plug(rig, GLASS).client.modes() == own

    screen = plug(rig, (256, 128))
    first, *rest = screen.client.modes()
    assert (first.width, first.height, first.preferred) == (256, 128, 1)
    assert first.hz == pytest.approx(own[0].hz, rel=1e-3)
    assert sorted((m.width, m.hz, m.preferred) for m in rest) \
        == sorted((m.width, m.hz, 0) for m in own)

    screen.client.add("modes")
    assert screen.client.run().numbers("connector")[0][1:] == [48, 24]

    picture = video.photograph((256, 128))
    show(screen, picture)
    expect_like(screen, fitted(picture, (96, 48)), 42)
    screen.show(pictures.card(GLASS), mode=1)
    screen.expect(pictures.card(GLASS))


def test_the_framebuffer_device_has_that_size(rig):
    screen = plug(rig, (160, 160))
    client = screen.open_client(screen.fbdev)
    client.add("graphics 1")
    buffer = client.fbdev()
    assert buffer.size == (160, 160)

    picture = pictures.held_as(video.photograph(buffer.size), "RGB565")
    client.load(buffer, picture)
    client.add("fsync")
    picture[70:90] = 255
    client.load(buffer, picture, (0, 70, 160, 90))
    client.run()
    expect_like(screen, fitted(picture, (64, 64)), 42)
    client.add("graphics 0")
    client.run()


def test_an_overlay_is_placed_in_the_mode_and_ends_at_the_bars(rig):
    screen = plug(rig, (256, 128))
    ground = video.photograph((256, 128))
    patch = video.photograph((400, 300))[::-1]
    show(screen, ground)
    screen.client.overlay(1, screen.client.buffer(patch), (64, -24, 104, 80))
    screen.client.commit()
    expect_like(screen, fitted(pasted(ground, scaled(patch, (104, 80)), 64,
                                      -24), (96, 48)), 34)


def test_a_client_sets_a_size_of_its_own(rig):
    screen = plug(rig)
    client, picture = screen.client, pictures.noise((16, 16))
    buffer = show(screen, picture, "own-mode 16 16")
    expect_like(screen, fitted(picture, (64, 64)), 42)

    client.add("set crtc SCALING_FILTER 1")
    client.commit()
    sharp = fitted(picture.repeat(4, 0).repeat(4, 1), (64, 64))
    screen.expect(sharp)

    for size in (769, 64), (11, 7):
        with pytest.raises(OSError):
            show(screen, pictures.solid(size), "own-mode %d %d" % size)
    client.flip(buffer)
    client.run()
    screen.expect(sharp)


@pytest.mark.long
@pytest.mark.parametrize("boot, size", [
    (partial(Machine, cmdline=f"video={mode}"), size) for mode, size in
    [("640x480-32@60", None), ("640x480@60", (320, 240))]],
    ids=["glass", "virtual"])
def test_a_video_option_for_another_display_changes_nothing(rig, size):
    screen = plug(rig, size)
    assert {(mode.width, mode.height) for mode in screen.client.modes()} \
        == {GLASS, size or GLASS}
    buffer = screen.open_client(screen.fbdev).fbdev()
    assert (buffer.size, buffer.format) == (size or GLASS, "RGB565")
