# SPDX-License-Identifier: GPL-2.0-or-later
"""Seeded random commits to all three planes."""

import math
import random
from dataclasses import dataclass, field

import numpy as np

from . import damage, pictures, video
from .client import SYSTEM_HEAP, Box, Buffer
from .pictures import Picture, Size
from .screen import Screen

IDENTITY = np.arange(256, dtype=np.uint8)[:, None].repeat(3, 1)
PROPERTIES = {"zpos": [0, 1, 2], "alpha": [0xffff, 0xffff, 0x9000, 0],
              "pixel_blend_mode": [0, 1, 2], "COLOR_ENCODING": [0, 1],
              "COLOR_RANGE": [0, 1], "SCALING_FILTER": [0, 0, 1]}


@dataclass
class Overlay:
    buffer: Buffer | None = None
    dst: Box = ()
    src: Box = ()
    properties: dict[str, int] = field(default_factory=dict)


class Director:
    """Changes one thing at a time, often with damage clips that miss it.

    What the glass then shows must be what drawing the whole scene gives.
    """

    def __init__(self, screen: Screen, seed: int, mode: Size):
        self._screen, self._client = screen, screen.client
        self._rng = rng = random.Random(seed)
        self._mode = mode
        self._overlays = {1: Overlay(), 2: Overlay()}
        self._pictures: dict[Buffer, Picture] = {}
        for format in video.FORMATS:
            picture = pictures.noise((rng.randint(2, 200), rng.randint(2, 99)),
                                     rng.getrandbits(32))
            self._pictures[video.buffer(
                self._client, picture, format, rng.randrange(4),
                rng.choice(["dumb", SYSTEM_HEAP]))] = picture
        self._videos = list(self._pictures)

        self._primary = self._client.buffer(pictures.noise(mode, seed))
        self._pictures[self._primary] = pictures.noise(mode, seed)
        self._client.add("own-mode" if mode != screen.size else "mode 0",
                         *(mode if mode != screen.size else ()))
        self._client.view(mode)
        self._client.flip(self._primary)

    def _place(self, overlay: Overlay, size: Size) -> None:
        rng = self._rng
        lengths = [rng.choice([side, rng.randint(4, 4 * side) / 4])
                   for side in size]
        overlay.src = [rng.randint(0, int(4 * (side - length))) / 4
                       for side, length in zip(size, lengths)] + lengths
        quarters = rng.choice([0, 0, 0, 1, 2, 3])
        overlay.properties["rotation"] = 1 << quarters | rng.randrange(4) << 4
        shown = [min(math.ceil(length * 8 ** rng.uniform(-1, 1)),
                     int(8 * length))
                 for length in lengths[::-1 if quarters % 2 else 1]]
        overlay.dst = [rng.randint(-length, side)
                       for side, length in zip(self._mode, shown)] + shown

    def _change_overlay(self) -> None:
        rng, client = self._rng, self._client
        index = rng.choice([1, 2])
        overlay = self._overlays[index]
        how = rng.choice(["buffer", "place", "nudge", "off", *PROPERTIES])
        if how == "buffer" or not overlay.buffer:
            overlay.buffer = rng.choice(self._videos)
            self._place(overlay, overlay.buffer.size)
        elif how == "place":
            self._place(overlay, overlay.buffer.size)
        elif how == "nudge":
            overlay.dst = [overlay.dst[0] + 1, *overlay.dst[1:]]
        elif how == "off":
            overlay.buffer = None
        else:
            overlay.properties[how] = rng.choice(PROPERTIES[how])

        client.overlay(index, overlay.buffer, overlay.dst, overlay.src,
                       **overlay.properties)
        if overlay.buffer:
            client.add("plane", index)
            client.flip(overlay.buffer, [(0, 0, 1, 1)])
            client.add("plane 0")
        else:
            client.add("commit")

    def _draw(self) -> None:
        buffer = self._rng.choice([self._primary] + [
            overlay.buffer for overlay in self._overlays.values()
            if overlay.buffer and overlay.buffer.format in pictures.FORMATS])
        picture = self._pictures[buffer]
        clips = [damage.scribble(self._rng, picture)
                 for _ in range(self._rng.choice([1, 2, 40]))]
        self._client.load(buffer, picture)
        self._client.dirty(buffer, clips)

    def _note_glass(self) -> None:
        self._client.sleep(damage.PAUSE_S)
        self._client.add(f"read {self._screen.folder}/state")

    def run(self, rounds: int) -> None:
        for _ in range(rounds):
            for _ in range(self._rng.randint(1, 3)):
                self._rng.choice([self._change_overlay] * 2 + [self._draw])()
            self._note_glass()
            # A new gamma table damages everything.
            self._client.gamma(IDENTITY)
            self._note_glass()

        hashes = [line for line in self._client.run(rounds + 60).text("read")
                  if line.startswith("hash:")]
        wrong = [n for n in range(rounds)
                 if hashes[2 * n] != hashes[2 * n + 1]]
        assert not wrong, f"the glass was stale after rounds {wrong}"
        assert len(set(hashes)) > rounds / 3, "the glass hardly changed"
