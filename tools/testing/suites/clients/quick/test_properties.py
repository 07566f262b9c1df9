# SPDX-License-Identifier: GPL-2.0-or-later
"""The formats and the properties that KMS clients are offered."""

import itertools

import numpy as np
import pytest

from harness import pictures, timing
from harness.damage import Scribbler

REFLECT_X, REFLECT_Y = 1 << 4, 1 << 5
DRM_CAP_DUMB_PREFER_SHADOW = 4
IDENTITY = np.repeat(np.arange(256, dtype=np.uint8)[:, None], 3, axis=1)
SMALL = {"size": (45, 62), "offset": (52, 40)}


@pytest.mark.parametrize("rotation, wire", [
    (0, "r5g6b5"), (90, "r5g6b5"), (180, "r6x2g6x2b6x2"), (270, "r4g4b4")])
def test_every_format(rig, rotation, wire):
    """The alpha channel holds junk."""
    screen = rig.screen(rotation=rotation, format=wire, **SMALL)
    for format in pictures.FORMATS:
        screen.check(format=format)


def test_clients_are_told_not_to_read_dumb_buffers(rig):
    client = rig.screen(**SMALL).client
    client.add("capability", DRM_CAP_DUMB_PREFER_SHADOW)
    assert client.run().numbers("capability") == [[1]]


@pytest.mark.parametrize("format", ["RGB888", "BGR565"])
def test_damage_in_a_padded_framebuffer(rig, format):
    Scribbler(rig.screen(**SMALL), 1, format, margin=(5, 3), padding=6).run(8)


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_plane_rotation_adds_to_the_device_trees(rig, rotation):
    screen = rig.screen(rotation=rotation, **SMALL)
    client = screen.client
    picture = pictures.noise((80, 80))
    buffer = screen.show(picture)

    for quarters, reflect in itertools.product(
            range(4), [0, REFLECT_X, REFLECT_Y, REFLECT_X | REFLECT_Y]):
        width, height = screen.size[::-1] if quarters % 2 else screen.size
        view = picture[3:3 + height, 7:7 + width]
        view = view[:, ::-1] if reflect & REFLECT_X else view
        view = view[::-1] if reflect & REFLECT_Y else view
        client.view((width, height), (7, 3))
        client.add("set plane rotation", 1 << quarters | reflect)
        client.flip(buffer, [(7, 3, 8, 4)])

        # Damage is in the framebuffer's coordinates.
        picture[9:20, 12:17] ^= 0xff
        client.load(buffer, picture, (12, 9, 17, 20))
        client.flip(buffer, [(12, 9, 17, 20)])
        client.run()
        screen.expect(np.rot90(view, quarters))


@pytest.mark.parametrize("format", ["XRGB8888", "RGB565"])
def test_gamma_lut(rig, format):
    screen = rig.screen(**SMALL)
    client = screen.client
    table = pictures.noise((256, 1), 1)[0]
    picture = pictures.held_as(pictures.noise(screen.size), format)
    screen.show(picture, format)

    client.gamma(table)
    client.run()
    screen.expect(table[picture, range(3)])

    client.add("off")
    picture = picture[::-1]
    screen.show(picture, format)
    screen.expect(table[picture, range(3)])

    client.gamma(table[:100])
    with pytest.raises(OSError, match="Invalid argument"):
        client.run()

    client.gamma(table[:0])
    client.run()
    screen.expect(picture)


def test_gamma_is_free_when_unset_or_the_identity(rig):
    screen = rig.screen()
    picture = pictures.noise(screen.size)
    buffer = screen.show(picture)

    def cost(table):
        screen.client.gamma(table)
        screen.client.run()
        return timing.record(screen, lambda: screen.client.flip(buffer))[1]

    plain = timing.record(screen, lambda: screen.client.flip(buffer))[1]
    assert cost(~IDENTITY) > 1.2 * plain
    assert cost(IDENTITY[:0]) < 1.05 * plain
    assert cost(IDENTITY) < 1.05 * plain


@pytest.mark.parametrize("rotation, size", [(0, [31, 41]), (90, [41, 31])])
def test_physical_size(rig, rotation, size):
    client = rig.screen(rotation=rotation,
                        props={"width-mm": 31, "height-mm": 41}).client
    client.add("modes")
    assert client.run().numbers("connector")[0][1:] == size
