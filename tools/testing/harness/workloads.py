# SPDX-License-Identifier: GPL-2.0-or-later
"""Animations, drawn ahead of time."""

import random
import string
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageDraw

from . import pictures
from .pictures import Picture, Rect, Size

LINE_HEIGHT = 12


@dataclass(frozen=True)
class Film:
    """An animation. Frame 0 is shown before the run; the frames then loop."""

    frames: Sequence[Picture]
    length: int
    clips: Sequence[Rect] = ()


def video(size: Size, length: int = 60) -> Film:
    """Every pixel changes."""
    return Film([pictures.noise(size, seed) for seed in range(8)], length)


def sprite(size: Size, length: int = 60) -> Film:
    """A 32x32 sprite bounces, 3 pixels a frame each way. No damage clips."""
    ground, figure = pictures.noise(size, 1), pictures.noise((32, 32), 2)
    frames = []
    for at in range(0, min(size) - 32, 3)[:length + 1]:
        frames.append(ground.copy())
        frames[-1][at:at + 32, at:at + 32] = figure
    return Film(frames + frames[-2:0:-1], length)


def patches(size: Size, clips: Sequence[Rect], length: int = 60) -> Film:
    """These rectangles change, and are given as the damage."""
    frames = [pictures.noise(size) for _ in range(8)]
    for seed, frame in enumerate(frames, 1):
        fresh = pictures.noise(size, seed)
        for x1, y1, x2, y2 in clips:
            frame[y1:y2, x1:x2] = fresh[y1:y2, x1:x2]
    return Film(frames, length, clips)


def corners(size: Size, length: int = 60) -> Film:
    """Two widgets of 24x16 in opposite corners."""
    width, height = size
    return patches(size, [(0, 0, 24, 16),
                          (width - 24, height - 16, width, height)], length)


def text_lines(columns: int, count: int) -> list[str]:
    choose = random.Random(1).choices
    return ["".join(choose(string.ascii_letters + string.digits, k=columns))
            for _ in range(count)]


def scroll(size: Size, length: int = 60) -> Film:
    """Full lines of text move up by one line a frame. No damage clips."""
    width, height = size
    page = Image.new("RGB", (width, height + length * LINE_HEIGHT))
    draw = ImageDraw.Draw(page)
    for row, line in enumerate(text_lines(width // 4,
                                          page.height // LINE_HEIGHT + 1)):
        draw.text((0, row * LINE_HEIGHT), line, fill="white")
    pixels = np.array(page)
    return Film([pixels[top * LINE_HEIGHT:][:height]
                 for top in range(length + 1)], length)


def ticker(size: Size, length: int = 60) -> Film:
    """As scroll, but sideways: the way that a rotated panel can scroll."""
    upright = scroll((size[1], size[0]), length)
    return Film([np.rot90(frame) for frame in upright.frames], length)
