# SPDX-License-Identifier: GPL-2.0-or-later
"""Pictures, as arrays of rows of 8-bit red, green and blue."""

import io
from functools import cache
from pathlib import Path

import numpy as np
import numpy.typing as npt
from PIL import Image, ImageDraw

Picture = npt.NDArray[np.uint8]
Size = tuple[int, int]
Rect = tuple[int, int, int, int]  # x1, y1, x2, y2; the ends are exclusive

MASKS = {"rgb444": (0xf0, 0xf0, 0xf0), "rgb565": (0xf8, 0xfc, 0xf8),
         "rgb666": (0xfc, 0xfc, 0xfc)}
HASH_FACTOR = 0x9e3779b97f4a7c15  # tools/testing/simulator/picture-hash.h

# DRM formats: the fourcc, and the channels from the lowest address or bit up
FORMATS = {"XRGB8888": ("XR24", "BGRX"), "ARGB8888": ("AR24", "BGRX"),
           "XBGR8888": ("XB24", "RGBX"), "ABGR8888": ("AB24", "RGBX"),
           "RGB888": ("RG24", "BGR"), "BGR888": ("BG24", "RGB"),
           "RGB565": ("RG16", "BGR"), "BGR565": ("BG16", "RGB")}


def solid(size: Size, colour: tuple[int, int, int] = (0, 0, 0)) -> Picture:
    return np.full((size[1], size[0], 3), colour, np.uint8)


def noise(size: Size, seed: int = 0) -> Picture:
    return np.random.default_rng(seed).integers(
        0, 256, (size[1], size[0], 3), np.uint8)


def card(size: Size) -> Picture:
    """Colour bars and ramps in a one-pixel border, with no symmetry."""
    width, height = size
    picture = solid(size, (24, 24, 24))
    bars = np.array([(r, g, b) for g in (255, 0) for r in (255, 0)
                     for b in (255, 0)], np.uint8)
    picture[height // 8:height // 2] = bars[np.arange(width) * 8 // width]
    ramp = np.linspace(0, 255, width)[:, None]
    for i, hue in enumerate([(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1)]):
        picture[height * (5 + i) // 10:height * (6 + i) // 10] = ramp * hue

    image = Image.fromarray(picture)
    draw = ImageDraw.Draw(image)
    draw.rectangle((0, 0, width - 1, height - 1), outline="white")
    draw.text((4, 3), "top left", fill="white")
    draw.text((4, height - 13), f"{width}x{height}", fill="white")
    return np.array(image)


def encode(picture: Picture, format: str) -> Picture:
    """The bytes of each pixel in a DRM format. Alpha is junk on purpose."""
    junk = picture[..., 0] ^ np.uint8(0x5a)
    channels = [junk if name == "X" else picture[..., "RGB".index(name)]
                for name in FORMATS[format][1]]
    if format.endswith("565"):
        low, middle, high = channels
        return np.dstack([low >> 3 | (middle >> 2) << 5,
                          middle >> 5 | high & 0xf8]).astype(np.uint8)
    return np.stack(channels, axis=-1)


def held_as(picture: Picture, format: str) -> Picture:
    """What a framebuffer keeps of a picture, with short channels widened."""
    if not format.endswith("565"):
        return picture
    top = cut(picture, "rgb565")
    return top | top >> np.array((5, 6, 5), np.uint8)


def cut(picture: Picture, depth: str) -> Picture:
    return picture & np.array(MASKS[depth], np.uint8)


@cache
def hash_weights(count: int) -> npt.NDArray[np.uint64]:
    factors = np.full(count, HASH_FACTOR, np.uint64)
    factors[0] = 1
    return np.cumprod(factors)[::-1]


def scan_hash(picture: Picture, depth: str) -> int:
    """The hash that the simulator logs for a scan of this picture."""
    rgb = cut(picture, depth).reshape(-1, 3).astype(np.uint64)
    pixels = rgb[:, 0] * 65536 + rgb[:, 1] * 256 + rgb[:, 2]
    return int((pixels * hash_weights(len(pixels))).sum())


def changed(old: Picture, new: Picture) -> Rect | None:
    """The box around all pixels that differ."""
    ys, xs = np.nonzero((old != new).any(axis=2))
    if not len(ys):
        return None
    return int(xs.min()), int(ys.min()), int(xs.max()) + 1, int(ys.max()) + 1


def decode(file: bytes) -> Picture:
    return np.array(Image.open(io.BytesIO(file)).convert("RGB"))


def save(picture: Picture, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.fromarray(picture).save(path)
