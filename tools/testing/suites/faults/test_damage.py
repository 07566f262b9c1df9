# SPDX-License-Identifier: GPL-2.0-or-later
"""A client's bad input is refused or survived, and the glass stays right."""

import errno
import random
from pathlib import Path

import numpy as np
import pytest

from faults import boards
from harness import damage, pictures
from harness.client import SYSTEM_HEAP
from vm import programs

INT_MAX = 2**31 - 1


@pytest.mark.parametrize("call", ["flip", "dirty"])
def test_clips_that_make_no_sense(rig, call):
    screen = boards.plug(rig, rotation=90)
    width, height = screen.size
    client, picture = screen.client, pictures.noise(screen.size)
    buffer = screen.show(picture)

    for seed, clip in enumerate([
            (0, 0, 0, 0), (5, 5, 5, 9), (9, 9, 5, 5), (-4, -4, 4, 4),
            (-INT_MAX - 1, -INT_MAX - 1, INT_MAX, INT_MAX),
            (0, 0, INT_MAX, INT_MAX), (width, 0, width + 1, 1),
            (0, height, 1, height + 1), (20, 20, 4000, 4000),
            (0, 0, 0xffff, 0xffff), (3000, 3000, 4000, 4000)], 1):
        new = pictures.noise(screen.size, seed)
        client.load(buffer, new)
        getattr(client, call)(buffer, [clip])
        try:
            client.run()
        except OSError as error:
            assert error.errno == errno.EINVAL
        else:
            x1, y1, x2, y2 = np.array(clip) & (0xffff if call == "dirty"
                                               else -1)
            inside = np.s_[max(y1, 0):max(y2, 0), max(x1, 0):max(x2, 0)]
            picture[inside] = new[inside]

        # Outside the clip, a pixel may be old or new. Inside, it must be new.
        screen.settle()
        seen, old, new = (pictures.cut(p, "rgb565")
                          for p in (screen.seen(), picture, new))
        assert ((seen == old).all(axis=2) | (seen == new).all(axis=2)).all()
        picture = screen.seen()
    screen.check()


@pytest.mark.parametrize("call, count", [("flip", 8000), ("dirty", 256)])
def test_a_great_many_clips(rig, call, count):
    screen = boards.plug(rig, size=(135, 240), offset=(52, 40))
    rng, picture = random.Random(1), pictures.noise(screen.size)
    buffer = screen.show(picture)
    clips = [(x, y, x + 1, y + 1) for x, y in (
        divmod(n, 240) for n in rng.sample(range(135 * 240), count))]
    for x, y, _, _ in clips:
        picture[y, x] ^= 0x80
    screen.client.load(buffer, picture)
    getattr(screen.client, call)(buffer, clips)
    screen.client.run()
    screen.expect(picture)


@pytest.mark.parametrize("format, rotation, source", [
    ("XRGB8888", 0, "dumb"), ("RGB888", 90, SYSTEM_HEAP),
    ("RGB565", 180, SYSTEM_HEAP), ("BGR565", 270, "dumb")])
def test_odd_pitch_and_offset(rig, format, rotation, source):
    screen = boards.plug(rig, rotation=rotation)
    damage.Scribbler(screen, rotation, format, margin=(1, 3), padding=3,
                     offset=4093, source=source).run(20)


@pytest.mark.parametrize("rotation", [0, 90])
def test_the_last_pixel_ends_the_mapping(rig, rotation):
    """The page after an imported buffer is not mapped."""
    screen = boards.plug(rig, rotation=rotation)
    picture = pictures.noise(screen.size)
    buffer = screen.client.buffer(picture, "RGB888", source=SYSTEM_HEAP,
                                  offset=4096 - picture.size)
    screen.client.add("mode 0")
    screen.client.view(screen.size)
    screen.client.flip(buffer)
    screen.client.run()
    screen.expect(picture)


def test_planes_that_do_not_fit(rig):
    screen = boards.plug(rig)
    client, picture = screen.client, pictures.noise(screen.size)
    buffer = screen.show(picture)
    for name, value in [
            ("SRC_X", 1), ("SRC_Y", 0xffffffff), ("SRC_W", 0),
            ("SRC_H", 31 << 16), ("CRTC_X", 1), ("CRTC_X", -1),
            ("CRTC_Y", INT_MAX), ("CRTC_Y", 32), ("CRTC_W", 0),
            ("CRTC_H", INT_MAX), ("rotation", 2), ("rotation", 3)]:
        client.add("set plane", name, value)
        client.flip(buffer)
        with pytest.raises(OSError):
            client.run()
    screen.expect(picture)


def test_a_client_that_writes_during_the_flush(rig):
    screen = boards.plug(rig, hz=8_000_000, rotation=90)
    picture = pictures.noise(screen.size)
    rig.guest.write("/tmp/last",
                    pictures.encode(picture, "XRGB8888").tobytes())
    rig.guest.install(programs.build(Path(__file__).with_name("scribble")))
    pid = rig.guest.run(f"scribble {screen.card} < /tmp/last")
    screen.expect(picture)
    assert len({run.hash for run in screen.scans()}) > 10
    rig.guest.run(f"kill {pid}")
