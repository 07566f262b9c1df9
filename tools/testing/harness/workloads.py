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
# Animations of this many frames are played to and fro, which saves memory.
LOOP = 32


@dataclass(frozen=True)
class Film:
    """An animation. Frame 0 is shown before the run; the frames then loop."""

    frames: Sequence[Picture]
    length: int
    clips: Sequence[Rect] = ()


def to_and_fro(frames: list[Picture], length: int) -> Film:
    return Film(frames + frames[-2:0:-1], length)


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
    return to_and_fro(frames, length)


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


def scroll_text(size: Size, length: int, lines: Sequence[str]) -> Film:
    width, height = size
    page = Image.new("RGB", (width, height + length * LINE_HEIGHT))
    draw = ImageDraw.Draw(page)
    for row, line in enumerate(lines):
        draw.text((0, row * LINE_HEIGHT), line, fill="white")
    pixels = np.array(page)
    return Film([pixels[top * LINE_HEIGHT:][:height]
                 for top in range(length + 1)], length)


def scroll(size: Size, length: int = 60) -> Film:
    """Full lines of text move up by one line a frame. No damage clips."""
    return scroll_text(size, length, text_lines(
        size[0] // 4, size[1] // LINE_HEIGHT + length + 1))


def ticker(size: Size, length: int = 60) -> Film:
    """As scroll, but sideways: the way that a rotated panel can scroll."""
    upright = scroll((size[1], size[0]), length)
    return Film([np.rot90(frame) for frame in upright.frames], length)


def shell(size: Size, length: int = 60) -> Film:
    """A terminal with ragged lines, 16 characters on average, moves up."""
    rng = random.Random(1)
    return scroll_text(size, length, [
        line[:rng.randint(2, 30)]
        for line in text_lines(30, size[1] // LINE_HEIGHT + length + 1)])


def meters(size: Size, length: int = 60) -> Film:
    """16 level bars jump by up to 14 pixels; a progress bar creeps on."""
    width, height = size
    cover, rng = pictures.noise(size), random.Random(1)
    step, foot, tallest = width // 16, height * 5 // 6, height // 2
    levels = [rng.randint(1, tallest) for _ in range(16)]
    frames = []
    for n in range(LOOP):
        frame = cover.copy()
        levels = [min(max(level + rng.randint(-14, 14), 1), tallest)
                  for level in levels]
        for bar, level in enumerate(levels):
            frame[foot - level:foot, bar * step + 2:(bar + 1) * step - 2] = \
                (40, 255, 80)
        frame[-14:-8, :1 + n * 2] = 255
        frames.append(frame)
    return to_and_fro(frames, length)


def game(size: Size, length: int = 60) -> Film:
    """Two rows of tiles and a few blocks move 2 pixels a frame."""
    width, height = size
    tile, blocks = pictures.noise((16, 16), 1), pictures.noise((16, 16), 2)
    world = pictures.solid(size, (96, 160, 255))
    world[-32:] = np.tile(tile, (2, width // 16 + 1, 1))[:, :width]
    for n, across in enumerate((0.1, 0.15, 0.2, 0.45, 0.5, 0.75, 0.8, 0.9)):
        x, y = int(across * (width - 16)), height // 2 - n // 3 % 2 * 32
        world[y:y + 16, x:x + 16] = blocks
    score = Image.new("RGB", (width, LINE_HEIGHT), (96, 160, 255))
    ImageDraw.Draw(score).text((0, 0), "SCORE 004200 " * 5, fill="white")

    frames = [np.roll(world, -2 * n, 1) for n in range(LOOP)]
    for frame in frames:
        frame[4:4 + LINE_HEIGHT] = np.array(score)
    return to_and_fro(frames, length)
