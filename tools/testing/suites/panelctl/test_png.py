# SPDX-License-Identifier: GPL-2.0-or-later
"""panelctl show, on every kind of PNG that the standard allows."""

import struct
import zlib

import numpy as np
import pytest

from harness import pictures
from panelctl.test_drawing import running

pytestmark = pytest.mark.long

WIDTH, HEIGHT = SIZE = 21, 19
GREY, RGB, PALETTE, GREY_ALPHA, RGBA = 0, 2, 3, 4, 6
DEPTHS = {GREY: (1, 2, 4, 8, 16), RGB: (8, 16), PALETTE: (1, 2, 4, 8),
          GREY_ALPHA: (8, 16), RGBA: (8, 16)}
CHANNELS = {GREY: 1, RGB: 3, PALETTE: 1, GREY_ALPHA: 2, RGBA: 4}
PASSES = [np.s_[::8, ::8], np.s_[::8, 4::8], np.s_[4::8, ::4],
          np.s_[::4, 2::4], np.s_[2::4, ::2], np.s_[::2, 1::2], np.s_[1::2]]


def encode(samples, kind, depth, interlaced=False, **chunks):
    def packed(row):
        bits = row.reshape(-1, 1) >> np.arange(depth)[::-1] & 1
        return b"\0" + np.packbits(bits).tobytes()

    parts = [samples[part] for part in PASSES] if interlaced else [samples]
    rows = b"".join(packed(row) for part in parts for row in part)
    header = struct.pack(">II5B", *samples.shape[1::-1], depth, kind, 0, 0,
                         interlaced)
    file = b"\x89PNG\r\n\x1a\n"
    for name, data in {"IHDR": header, **chunks, "IDAT": zlib.compress(rows),
                       "IEND": b""}.items():
        body = name.encode() + data
        file += len(data).to_bytes(4, "big") + body \
            + zlib.crc32(body).to_bytes(4, "big")
    return file


def example(kind, depth, transparent, gamma):
    """Random samples, their other chunks, and the picture that they mean"""
    rng, top = np.random.default_rng(depth), (1 << depth) - 1
    samples = rng.integers(top + 1, size=(HEIGHT, WIDTH, CHANNELS[kind]))
    colour, alpha = samples / top, np.ones((HEIGHT, WIDTH, 1))
    chunks = {"gAMA": (100_000).to_bytes(4, "big")} if gamma else {}
    if kind == PALETTE:
        table = rng.integers(256, size=(top + 1, 4), dtype=np.uint8)
        chunks["PLTE"] = table[:, :3].tobytes()
        colour = table[samples[..., 0], :3] / 255
        if transparent:
            chunks["tRNS"] = table[:, 3].tobytes()
            alpha = table[samples, 3] / 255
    elif kind in (GREY_ALPHA, RGBA):
        colour, alpha = colour[..., :-1], colour[..., -1:]
    elif transparent:
        chunks["tRNS"] = samples[0, 0].astype(">u2").tobytes()
        alpha = (samples != samples[0, 0]).any(axis=2, keepdims=True)

    light = colour ** (1 if gamma else 2.2) * alpha
    return samples, chunks, 255 * light ** (1 / 2.2) * np.ones(3)


def shown(screen, guest, file):
    guest.write("/tmp/a.png", file)
    with running(guest, "show /tmp/a.png"):
        return screen.seen()


@pytest.mark.parametrize("kind", DEPTHS)
def test_every_type_and_depth(rig, guest, kind):
    screen = rig.screen(size=SIZE, format="r6x2g6x2b6x2")
    for depth in DEPTHS[kind]:
        for interlaced, transparent, gamma in [
                (0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 1), (1, 0, 1)]:
            samples, chunks, wanted = example(kind, depth, transparent, gamma)
            seen = shown(screen, guest,
                         encode(samples, kind, depth, interlaced, **chunks))
            # libpng mixes 8-bit samples in 8 bits of linear light, which is
            # coarse near black.
            error = np.abs(seen - wanted)
            assert (error < np.where(wanted < 48, 24, 8)).all(), \
                (depth, interlaced, transparent, gamma, error.max())


def test_past_the_default_limits_of_libpng(rig, guest):
    screen = rig.screen(size=SIZE)
    wide = np.ones((1, 1_000_001, 1), np.uint8)
    seen = shown(screen, guest,
                 encode(wide, GREY, 1, tEXt=b"Comment\0" + b"x" * 9_000_000))
    wanted = pictures.solid(SIZE)
    wanted[HEIGHT // 2] = 0xff
    assert (seen == wanted).all()
