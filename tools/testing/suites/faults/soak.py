# SPDX-License-Identifier: GPL-2.0-or-later
"""Seeded random commits of every kind, with faults among them."""

import random
from collections import Counter

import numpy as np

from harness import damage, pictures
from harness.client import Buffer
from harness.pictures import Picture, Rect
from harness.screen import BOARD, Screen

from .boards import RECOVERY_S

MARGIN = 4
ROTATE_0, REFLECT_X, REFLECT_Y = 1, 16, 32
TE_FAULTS = ["silent", "high", "inverted", "bounce", "storm"]


class Soak:
    """One picture, a little larger than the glass, in buffers of any format.

    @done counts what has been done, by kind.
    """

    def __init__(self, screen: Screen, seed: int):
        self._screen, self._client = screen, screen.client
        self._rng = random.Random(seed)
        side = max(screen.size) + MARGIN
        self._picture = pictures.noise((side, side), seed)
        self._buffers = [self._client.buffer(self._picture, format)
                         for format in pictures.FORMATS for _ in range(2)]
        self._index = self._quarters = self._reflect = 0
        self._origin = (0, 0)
        self._modes = len(self._client.modes())
        self._readable = screen.stats()["readable"]
        self.done: Counter[str] = Counter()
        self._modeset()
        self._flip()

    @property
    def _buffer(self) -> Buffer:
        return self._buffers[self._index]

    @property
    def _source_size(self) -> tuple[int, int]:
        width, height = self._screen.size
        return (height, width) if self._quarters % 2 else (width, height)

    def visible(self) -> Picture:
        (x, y), (width, height) = self._origin, self._source_size
        part = self._picture[y:y + height, x:x + width]
        if self._reflect & REFLECT_X:
            part = part[:, ::-1]
        if self._reflect & REFLECT_Y:
            part = part[::-1]
        return pictures.held_as(np.rot90(part, self._quarters),
                                self._buffer.format)

    def _flip(self, clips: list[Rect] | None = None) -> None:
        self._index ^= 1
        self._client.load(self._buffer, self._picture)
        self._client.flip(self._buffer, clips or ())

    def _scribble(self) -> list[Rect]:
        return [damage.scribble(self._rng, self._picture)
                for _ in range(self._rng.choice([1, 1, 2, 6]))]

    def _clips(self) -> None:
        self._flip(self._scribble())

    def _plain(self) -> None:
        self._scribble()
        self._flip()

    def _dirty(self) -> None:
        clips = self._scribble()
        self._client.load(self._buffer, self._picture)
        self._client.dirty(self._buffer, clips)

    def _scroll(self) -> None:
        along_gates = (self._quarters + self._screen.panel.rotation // 90) % 2
        self._picture = np.roll(self._picture, self._rng.randint(-9, 9),
                                along_gates)
        self._flip()

    def _format(self) -> None:
        self._index = self._rng.randrange(len(self._buffers))
        self._flip()

    def _pan(self) -> None:
        """Moves the source, with damage clips that do not cover the move."""
        self._origin = (self._rng.randint(0, MARGIN),
                        self._rng.randint(0, MARGIN))
        self._client.view(self._source_size, self._origin)
        self._clips()

    def _rotate(self) -> None:
        self._quarters = self._rng.randrange(4)
        self._reflect = self._rng.randrange(4) * REFLECT_X
        self._client.add("set plane rotation",
                         ROTATE_0 << self._quarters | self._reflect)
        self._client.view(self._source_size, self._origin)
        self._clips()

    def _modeset(self) -> None:
        self._client.add("mode", self._rng.randrange(self._modes))
        self._client.view(self._source_size, self._origin)

    def _change_mode(self) -> None:
        self._modeset()
        self._clips()

    def _off_and_on(self) -> None:
        self._client.add("off")
        self._change_mode()

    def _bus_fault(self) -> None:
        kind = self._rng.choice(["error", "timeout", "partial"])
        self._client.add(f"write {BOARD}/control fault={kind}",
                         f"fault-after={self._rng.randrange(40)}",
                         f"fault-count={self._rng.randint(1, 3)}")
        self._clips()

    def _te_fault(self) -> None:
        kind = self._rng.choice(TE_FAULTS + ["none"] * 10)
        self._client.add(f"write {self._screen.folder}/control",
                         f"te-fault={kind}")
        self._clips()

    def _brown_out(self) -> None:
        self._rest()
        self._client.add(f"write {self._screen.folder}/control brown-out=1")
        self._client.sleep(0.2)
        if not self._readable:
            self._client.add(f"write {BOARD}/control fault=none")
            self._client.add(f"write {self._screen.device}/reinit 1")
        self._picture ^= np.uint8(0x80)
        self._flip()

    def _rest(self) -> None:
        """Wait for recovery. A pending fault is left for the next commits."""
        self._client.sleep(RECOVERY_S)

    def run(self, commits: int) -> None:
        """The glass is compared after one commit in three, and at the end."""
        weights = {self._clips: 330, self._plain: 150, self._dirty: 150,
                   self._scroll: 200, self._format: 50, self._pan: 50,
                   self._rotate: 50, self._change_mode: 5, self._bus_fault: 7,
                   self._off_and_on: 3, self._te_fault: 3, self._brown_out: 2}
        wanted = {}
        for step in self._rng.choices(list(weights), list(weights.values()),
                                      k=commits):
            step()
            self.done[step.__name__.strip("_")] += 1
            self.done["commits"] += 1
            if self._rng.randrange(3) == 0:
                self._rest()
                self._client.add(f"read {self._screen.folder}/state")
                wanted[self.done["commits"], step.__name__] = \
                    f"hash: {self._screen.hash(self.visible()):016x}"
        self._rest()

        lines = self._client.run(timeout_s=commits * 3).text("read")
        seen = [line for line in lines if line.startswith("hash:")]
        wrong = [commit for (commit, name), line
                 in zip(wanted.items(), seen, strict=True) if line != name]
        assert not wrong, f"the glass was wrong after commits {wrong}"
        assert lines.count("backlight: 1") == len(seen)
        self._screen.expect(self.visible())
        self.done["comparisons"] += len(seen) + 1
