# SPDX-License-Identifier: GPL-2.0-or-later
"""Seeded random updates, with damage reported in each way that KMS has."""

import random

import numpy as np

from . import pictures
from .pictures import Picture, Rect, Size
from .screen import Screen

# Enough for a frame to be sent and scanned, on all but very slow buses
PAUSE_S = 0.15


def random_rect(rng: random.Random, size: Size) -> Rect:
    """A rectangle that is usually small, and often touches an edge."""
    ends = []
    for side in size:
        length = rng.randint(1, min(side, rng.choice([2, 8, 40, 40, side])))
        start = rng.choice([0, side - length,
                            *rng.choices(range(side - length + 1), k=4)])
        ends.append((start, start + length))
    (x1, x2), (y1, y2) = ends
    return x1, y1, x2, y2


def scribble(rng: random.Random, picture: Picture) -> Rect:
    """Change a rectangle: all of it, a few pixels, or by moving it."""
    height, width = picture.shape[:2]
    rect = x1, y1, x2, y2 = random_rect(rng, (width, height))
    part = picture[y1:y2, x1:x2]
    noise = pictures.noise((x2 - x1, y2 - y1), rng.getrandbits(32))
    kind = rng.choice(["noise", "solid", "specks", "move"])
    if kind == "noise":
        part[:] = noise
    elif kind == "solid":
        part[:] = noise[0, 0]
    elif kind == "specks":
        part[noise[..., 0] < 8] ^= np.uint8(0x80)
    else:
        part[:] = np.roll(part, rng.randint(-20, 20), rng.randrange(2))
    return rect


class Scribbler:
    """Two framebuffers, which may be @margin larger than the mode all round.

    @padding, @offset and @source are those of Client.buffer().
    """

    def __init__(self, screen: Screen, seed: int, format: str = "XRGB8888",
                 margin: tuple[int, int] = (0, 0), padding: int = 0,
                 offset: int = 0, source: str = "dumb"):
        self._screen = screen
        self._rng = random.Random(seed)
        self._format = format
        self._origin = margin
        self._picture = pictures.noise(
            (screen.size[0] + 2 * margin[0], screen.size[1] + 2 * margin[1]),
            seed)
        client = screen.client
        self._buffers = [
            client.buffer(self._picture, format, padding, offset, source)
            for _ in range(2)]
        self._stale: list[Rect] = []  # where the back buffer is out of date
        client.add("mode 0")
        client.view(screen.size, margin)
        client.flip(self._buffers[0])

    def visible(self) -> Picture:
        (x, y), (width, height) = self._origin, self._screen.size
        return pictures.held_as(self._picture[y:y + height, x:x + width],
                                self._format)

    def _queue_update(self) -> None:
        client, rng = self._screen.client, self._rng
        if rng.random() < 0.1:
            self._picture = np.roll(self._picture, rng.randint(-24, 24),
                                    rng.randrange(2))
            rects = [(0, 0, *self._buffers[0].size)]
        else:
            rects = [scribble(rng, self._picture)
                     for _ in range(rng.choice([1, 1, 2, 3, 12]))]

        how = rng.choice(["clips", "clips", "plain", "dirty"])
        if how == "dirty":
            loads, self._stale = rects, self._stale + rects
        else:
            self._buffers.reverse()
            loads, self._stale = self._stale + rects, rects
        for rect in loads:
            client.load(self._buffers[0], self._picture, rect)
        if how == "dirty":
            client.dirty(self._buffers[0], rects)
        else:
            client.flip(self._buffers[0], rects if how == "clips" else ())

    def run(self, count: int) -> None:
        """Commit updates, mostly back to back.

        The last update must reach the glass, and so must each one that is
        followed by a pause.
        """
        screen, awaited = self._screen, {}
        screen.clear("scans")
        for n in range(count):
            self._queue_update()
            if self._rng.random() < 0.25:
                screen.client.sleep(PAUSE_S)
                awaited[n] = screen.hash(self.visible())
        screen.client.run()

        screen.expect(self.visible())
        seen = {run.hash for run in screen.scans()}
        missed = [n for n, name in awaited.items() if name not in seen]
        assert not missed, f"the glass never showed updates {missed}"
