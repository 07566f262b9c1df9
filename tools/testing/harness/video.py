# SPDX-License-Identifier: GPL-2.0-or-later
"""Pictures for overlay planes, and what outside code makes of them."""

from functools import cache

import numpy as np
from PIL import Image, ImageDraw

from vm import host
from vm.debian import Archive

from . import pictures
from .client import Box, Buffer, Client
from .pictures import Picture, Size
from .screen import Screen

YUV_FORMATS = {"NV12": "NV12", "NV21": "NV21", "YUV420": "YU12",
               "YVU420": "YV12", "YUYV": "YUYV", "UYVY": "UYVY"}
FORMATS = [*pictures.FORMATS, *YUV_FORMATS]

# Values of COLOR_ENCODING, COLOR_RANGE and "pixel blend mode"
BT601, BT709 = 0, 1
LIMITED, FULL = 0, 1
PREMULTIPLIED, COVERAGE, NO_BLEND = 0, 1, 2

RED_BLUE_SHARES = {BT601: (0.299, 0.114), BT709: (0.2126, 0.0722)}


@cache
def photograph(size: Size) -> Picture:
    """The portrait among matplotlib's sample data, cut to this shape."""
    tree = Archive().tree(["python-matplotlib-data"])
    image = Image.open(next(tree.rglob("grace_hopper.jpg")))
    height = min(image.width * size[1] // size[0], image.height - 40)
    return np.array(image.resize(size, Image.Resampling.LANCZOS,
                                 (0, 40, image.width, 40 + height)))


def text(size: Size, zoom: int = 1) -> Picture:
    """Lines of black text on white, whose strokes are @zoom pixels wide."""
    image = Image.new("RGB", (size[0] // zoom, size[1] // zoom), "white")
    for y in range(0, image.height, 12):
        ImageDraw.Draw(image).text(
            (2, y), f"{y} Sphinx of black quartz, judge my vow. " * 9, "black")
    return np.array(image.resize(size, Image.Resampling.NEAREST))


def yuv_planes(picture: Picture, format: str, encoding: int = BT601,
               range: int = LIMITED) -> list[Picture]:
    """The planes of a YUV format, each as rows of bytes."""
    red, blue = RED_BLUE_SHARES[encoding]
    luma = picture @ np.array([red, 1 - red - blue, blue])
    black, luma_span, chroma_span = (0, 255, 255) if range else (16, 219, 224)
    rows = 1 if format in ("YUYV", "UYVY") else 2

    def chroma(channel: int, share: float) -> Picture:
        full = (picture[..., channel] - luma) / (2 - 2 * share)
        mean = Image.fromarray(full.astype(np.float32)).reduce((2, rows))
        return (128.5 + np.array(mean) * chroma_span / 255) \
            .clip(0, 255).astype(np.uint8)

    def weave(*planes: Picture) -> Picture:
        return np.dstack(planes).reshape(len(planes[0]), -1)

    y = (black + 0.5 + luma * luma_span / 255).astype(np.uint8)
    u, v = chroma(2, blue), chroma(0, red)
    if rows == 1:
        y = np.pad(y, ((0, 0), (0, y.shape[1] % 2)), "edge")
        uv = weave(u, v)
        return [weave(y, uv) if format == "YUYV" else weave(uv, y)]
    return {"NV12": [y, weave(u, v)], "NV21": [y, weave(v, u)],
            "YUV420": [y, u, v], "YVU420": [y, v, u]}[format]


def buffer(client: Client, picture: Picture, format: str, padding: int = 0,
           source: str = "dumb", encoding: int = BT601,
           range: int = LIMITED) -> Buffer:
    """A framebuffer in any format. A fourth channel makes it ARGB8888."""
    height, width, channels = picture.shape
    if channels == 4:
        fourcc, planes = "AR24", [
            picture[..., [2, 1, 0, 3]].reshape(height, -1)]
    elif format in YUV_FORMATS:
        fourcc = YUV_FORMATS[format]
        planes = yuv_planes(picture, format, encoding, range)
    else:
        return client.buffer(picture, format, padding, padding, source)
    return client.planar(planes, fourcc, (width, height), padding, source)


def scaled(picture: Picture, size: Size, src: Box = ()) -> Picture:
    """By Pillow: the mean by area when shrinking, and linear when enlarging.

    Its box filter takes whole samples, so those are first cut in eight.
    """
    image = Image.fromarray(picture)
    x, y, width, height = src or (0, 0, *image.size)

    def across(image: Image.Image, start: float, length: float,
               pixels: int) -> Image.Image:
        cuts = 8 if length > pixels else 1
        image = image.resize((image.width * cuts, image.height),
                             Image.Resampling.NEAREST)
        return image.resize(
            (pixels, image.height),
            Image.Resampling.BOX if cuts > 1 else Image.Resampling.BILINEAR,
            (start * cuts, 0, (start + length) * cuts, image.height)
        ).transpose(Image.Transpose.TRANSPOSE)

    return np.array(across(across(image, x, width, size[0]),
                           y, height, size[1]))


def pasted(below: Picture, above: Picture, x: int, y: int) -> Picture:
    image = Image.fromarray(below)
    image.paste(Image.fromarray(above), (x, y))
    return np.array(image)


def psnr(seen: Picture, wanted: Picture, depth: str) -> float:
    """In dB, after both are cut to the depth of the glass."""
    error = pictures.cut(seen, depth) - pictures.cut(wanted, depth) \
        .astype(float)
    return float(10 * np.log10(255 ** 2 / max((error ** 2).mean(), 1e-3)))


def expect_like(screen: Screen, wanted: Picture, least_db: float,
                name: str = "") -> None:
    """No two scalers agree exactly, so the glass need only come close.

    With a @name, both pictures are saved in build/planes even if it does.
    """
    screen.settle()
    seen = screen.seen()
    db = psnr(seen, wanted, screen.panel.depth)
    path = host.BUILD / "planes" / f"{name or 'failure'}.png"
    if name or db < least_db:
        pictures.save(np.hstack([wanted, seen]), path)
    print(f"{name} {db:.1f} dB")
    assert db >= least_db, f"{db:.1f} dB; wanted and seen: {path}"
