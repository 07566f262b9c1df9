# SPDX-License-Identifier: GPL-2.0-or-later
"""Overlay planes, against what Pillow makes of the same pictures."""

import errno

import numpy as np
import pytest

from harness import pictures, video
from harness.client import CMA_HEAP, SYSTEM_HEAP
from harness.video import expect_like, pasted, scaled

GREY = (96, 96, 96)
SMALL = (96, 64)


@pytest.fixture
def small(rig):
    """A small sideways screen with a grey primary plane"""
    screen = rig.screen(size=SMALL[::-1], rotation=90)
    screen.show(pictures.solid(SMALL, GREY))
    return screen


@pytest.mark.parametrize("kind, size, format, least_db", [
    ("photograph", (640, 480), "XRGB8888", 44),
    ("photograph", (1280, 720), "NV12", 36),
    ("text", (854, 480), "XRGB8888", 40),
    pytest.param("photograph", (256, 224), "RGB565", 42,
                 marks=pytest.mark.long),
    pytest.param("photograph", (1920, 1088), "YUV420", 36,
                 marks=pytest.mark.long),
    pytest.param("text", (1920, 1080), "XRGB8888", 22,
                 marks=pytest.mark.long)], ids=str)
def test_scaling_matches_pillows(rig, kind, size, format, least_db):
    screen = rig.screen(rotation=90)
    screen.show(pictures.solid(screen.size))
    picture = video.photograph(size) if kind == "photograph" \
        else video.text(size, size[0] // 400)
    height = min(320 * size[1] // size[0], 240)
    width = height * size[0] // size[1]
    x, y = (320 - width) // 2, (240 - height) // 2

    screen.client.overlay(1, video.buffer(screen.client, picture, format),
                          (x, y, width, height))
    screen.client.commit()
    wanted = scaled(pictures.held_as(picture, format), (width, height))
    expect_like(screen, pasted(pictures.solid(screen.size), wanted, x, y),
                least_db, f"{kind}-{size[0]}x{size[1]}-{format}")


def test_each_format_with_odd_sizes_pitches_and_offsets(small):
    picture = video.photograph((151, 103))
    for n, format in enumerate(video.FORMATS):
        source = ["dumb", SYSTEM_HEAP, CMA_HEAP][n % 3]
        buffer = video.buffer(small.client, picture, format, 3, source)
        small.client.overlay(1 + n % 2, buffer, (0, 0, *SMALL),
                             pixel_blend_mode=video.NO_BLEND)
        small.client.overlay(2 - n % 2, None)
        small.client.commit()
        expect_like(small, scaled(pictures.held_as(picture, format), SMALL),
                    34 if format in video.YUV_FORMATS else 40)


def test_colour_encoding_and_range(small):
    """The colours lie midway between two levels of the glass."""
    colours = pictures.cut(pictures.noise((12, 8)), "rgb565") \
        + np.array([4, 2, 4], np.uint8)
    picture = colours.repeat(8, 0).repeat(8, 1)
    for encoding in video.BT601, video.BT709:
        for range in video.LIMITED, video.FULL:
            buffer = video.buffer(small.client, picture, "NV12",
                                  encoding=encoding, range=range)
            small.client.overlay(1, buffer, COLOR_ENCODING=encoding,
                                 COLOR_RANGE=range, SCALING_FILTER=1)
            small.client.commit()
            small.expect(picture)


def test_any_rectangle_goes_to_any_place(small):
    picture = video.photograph((160, 120))
    buffer = small.client.buffer(picture)
    for src, dst in [((10.5, 20.25, 100.75, 60.5), (5, 7, 70, 40)),
                     ((40.3, 30.7, 12, 8), (0, 0, 96, 64)),
                     ((0, 0, 160, 120), (70, 10, 20, 15)),
                     ((0, 0, 160, 120), (-33, -21, 100, 70)),
                     ((0, 0, 160, 120), (50, 30, 333, 90)),
                     ((0, 0, 160, 120), (96, 0, 50, 50))]:
        small.client.overlay(1, buffer, dst, src)
        small.client.commit()
        expect_like(small, pasted(pictures.solid(SMALL, GREY),
                                  scaled(picture, dst[2:], src), *dst[:2]), 34)


def test_rotation_and_nearest_are_exact(small):
    picture = pictures.noise((20, 12))
    buffer = small.client.buffer(picture)
    for quarters, reflect in (0, 0), (1, 0), (2, 0x20), (3, 0), (1, 0x10):
        flipped = {0: picture, 0x10: picture[:, ::-1], 0x20: picture[::-1]}
        wanted = np.rot90(flipped[reflect], quarters).repeat(3, 0).repeat(3, 1)
        small.client.overlay(2, buffer, (-4, 9, *wanted.shape[1::-1]),
                             rotation=1 << quarters | reflect,
                             SCALING_FILTER=1)
        small.client.commit()
        small.expect(pasted(pictures.solid(SMALL, GREY), wanted, -4, 9))


@pytest.mark.parametrize("ratio", [2, 4.5, 8])
def test_stripes_of_one_row_turn_grey(small, ratio):
    picture = pictures.solid((round(96 * ratio), round(64 * ratio)))
    picture[::2] = 255
    small.client.overlay(1, small.client.buffer(picture), (0, 0, *SMALL))
    small.client.commit()
    small.expect(pictures.solid(SMALL, (128, 128, 128)))


def test_blending_and_zpos(small):
    client, below = small.client, pictures.noise(SMALL, 1)
    colour, alpha = pictures.noise(SMALL, 2), pictures.noise(SMALL, 3)[..., :1]
    client.overlay(2, client.buffer(below), zpos=1)
    above = video.buffer(client, np.dstack([colour, alpha]), "ARGB8888")

    for mode, own, cover in [(video.PREMULTIPLIED, 1, alpha / 255),
                             (video.COVERAGE, alpha / 255, alpha / 255),
                             (video.NO_BLEND, 1, 1)]:
        client.overlay(1, above, zpos=2, alpha=0xc000, pixel_blend_mode=mode)
        client.commit()
        wanted = 0.75 * own * colour + (1 - 0.75 * cover) * below
        expect_like(small, wanted.round().clip(0, 255).astype(np.uint8), 40)

    client.overlay(1, above, zpos=1)
    client.commit()
    small.expect(below)


def test_holes_in_argb1555_and_in_a_primary_plane_on_top(small):
    client, hole = small.client, pictures.noise(SMALL)[..., :1] < 128
    words = np.where(hole, 0x7fff, 0x801f).astype("<u2")
    client.overlay(1, client.planar([words[..., 0].view(np.uint8)], "AR15",
                                    SMALL), pixel_blend_mode=video.COVERAGE)
    client.commit()
    small.expect(np.where(hole, GREY, (0, 0, 255)).astype(np.uint8))

    red = np.where(hole, (255, 0, 0, 255), 0).astype(np.uint8)
    client.add("set plane zpos 2")
    client.flip(video.buffer(client, red, "ARGB8888"))
    client.run()
    small.expect(np.where(hole, (255, 0, 0), (0, 0, 255)).astype(np.uint8))


def test_planes_come_and_go(small):
    """Each commit names one plane only."""
    client, black = small.client, pictures.solid(SMALL)
    patch, ground = pictures.noise((30, 20)), pictures.noise(SMALL, 1)
    buffer = client.buffer(patch)

    client.add("plane 1")
    client.add("set-plane", buffer.id, 5, 6, 30, 20, 0, 0, 30 << 16, 20 << 16)
    client.add("plane 0")
    client.flip(client.buffer(ground))
    client.run()
    small.expect(pasted(ground, patch, 5, 6))

    client.overlay(1, None)
    client.commit()
    small.expect(ground)

    client.overlay(1, buffer, (50, 40, 30, 20))
    client.add("commit")
    client.add("attach")
    client.commit()
    small.expect(pasted(black, patch, 50, 40))

    # A plane that leaves while the output is off stays away.
    client.add("off")
    client.overlay(1, None)
    client.add("commit")
    client.overlay(2, buffer)
    client.add("commit")
    small.show(ground)
    small.expect(pasted(ground, patch, 0, 0))

    client.add("attach")
    client.overlay(2, None)
    client.commit()
    small.expect(black)


def test_the_console_draws_on_below_an_overlay(rig):
    screen = rig.screen(size=SMALL)
    patch = pictures.noise((20, 64))
    client = screen.client
    client.overlay(1, client.buffer(patch), (8, 0, 20, 64))
    client.commit()

    ground = pictures.held_as(pictures.noise(SMALL, 1), "RGB565")
    rig.guest.run(r"printf '\033[?25l' > /dev/tty1")
    rig.guest.write(screen.fbdev, pictures.encode(ground, "RGB565").tobytes())
    screen.expect(pasted(ground, patch, 8, 0))


def test_what_cannot_be_done_is_refused(small):
    client, picture = small.client, pictures.noise((80, 40))
    buffer = client.buffer(picture)
    client.overlay(1, buffer)
    client.commit()
    odd = client.planar([np.zeros((4, 10), np.uint8)], "YUYV", (5, 4))
    nv12 = video.buffer(client, pictures.noise(SMALL), "NV12")

    for call in "test", "commit":
        for index, shown, dst, src, code in [
                (1, buffer, (0, 0, 9, 40), (), errno.ERANGE),
                (1, buffer, (0, 0, 80, 321), (), errno.ERANGE),
                (1, buffer, (), (0, 0, 0, 40), errno.ERANGE),
                (1, buffer, (), (0.5, 0, 80, 40), errno.ENOSPC),
                (1, buffer, (2 ** 31 - 9, 0, 80, 40), (), errno.ERANGE),
                (2, odd, (), (), errno.EINVAL),
                (0, nv12, (), (), errno.EINVAL),
                (0, buffer, (0, 0, *SMALL), (), errno.ERANGE)]:
            client.overlay(index, shown, dst, src)
            client.add(call)
            with pytest.raises(OSError, match=f"Errno {code}"):
                client.run()
    small.expect(pasted(pictures.solid(SMALL, GREY), picture, 0, 0))


def test_only_changes_are_read_and_sent(small):
    client, picture = small.client, pictures.noise((192, 96))
    buffer = client.buffer(picture)
    client.overlay(1, buffer, (0, 8, 96, 48))

    def sent_and_read():
        small.settle()
        sent = small.state()["bytes"]
        small.clear("state")
        return sent, small.stats()["scaler_bytes"]

    client.commit()
    sent_and_read()
    client.overlay(1, buffer, (0, 8, 96, 48))
    client.commit()
    sent, before = sent_and_read()
    assert sent == 0

    picture[40:48, 100:108] ^= 0x80
    client.load(buffer, picture)
    client.dirty(buffer, [(100, 40, 108, 48)])
    client.run()
    sent, after = sent_and_read()
    assert 0 < sent < 100 and after - before <= 16 * 16 * 4
    expect_like(small, pasted(pictures.solid(SMALL, GREY),
                              scaled(picture, (96, 48)), 0, 8), 42)


@pytest.mark.parametrize("fence", ["in-fence", "fence 1"])
def test_an_overlay_waits_for_its_fence(small, fence):
    client, picture = small.client, pictures.noise(SMALL)
    buffer = client.buffer(pictures.solid(SMALL), source=SYSTEM_HEAP)
    client.overlay(1, buffer)
    client.add("plane 1")
    client.add(fence)
    client.add("post", buffer.id)
    client.run()
    small.expect(pictures.solid(SMALL, GREY))

    client.load(buffer, picture)
    client.add("signal")
    client.add("event")
    client.run()
    small.expect(picture)
