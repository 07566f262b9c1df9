# SPDX-License-Identifier: GPL-2.0-or-later
"""Pictures for a chip whose memory size is not known. No I/O.

They are in RGB666, the one format that needs no colour table on any chip.
"""

from dataclasses import dataclass
from typing import NamedTuple

# Without the right DC pin a chip takes pixels for commands, and on a 3-line
# bus it cuts them into words of 9 bits. No mix of these two bytes makes an NVM
# command either way, whereas 00h beside FFh does.
OFF, ON = 0x02, 0xff
BLACK, WHITE = bytes([OFF] * 3), bytes([ON] * 3)
RED, GREEN, BLUE, YELLOW = map(bytes, (
    [ON, OFF, OFF], [OFF, ON, OFF], [OFF, OFF, ON], [ON, ON, OFF]))
PIXEL = len(BLACK)

WIDTH, HEIGHT = 320, 480  # of the largest memory
SMALLER_MEMORIES = (240, 320), (132, 162), (132, 132), (128, 160)

# Five rows of three dots, an octal digit for each row
DIGITS = ("75557 26227 71747 71717 55711 74717 74757 71111 75757 75717"
          .split())


class Rect(NamedTuple):
    """@right and @bottom are just outside."""

    left: int
    top: int
    right: int
    bottom: int

    @classmethod
    def at(cls, x: int, y: int, width: int, height: int) -> "Rect":
        return cls(x, y, x + width, y + height)

    @property
    def size(self) -> tuple[int, int]:
        return self.right - self.left, self.bottom - self.top

    @property
    def centre(self) -> tuple[int, int]:
        return (self.left + self.right) // 2, (self.top + self.bottom) // 2

    def grown(self, by: int) -> "Rect":
        return Rect(self.left - by, self.top - by, self.right + by,
                    self.bottom + by)

    def clipped(self, to: "Rect") -> "Rect":
        return Rect(max(self.left, to.left), max(self.top, to.top),
                    min(self.right, to.right), min(self.bottom, to.bottom))

    def is_within(self, other: "Rect") -> bool:
        return self.clipped(other) == self

    def turned(self, turns: int, size: tuple[int, int]) -> "Rect":
        """Where it goes when an area of @size turns anticlockwise."""
        if not turns:
            return self
        return Rect(self.top, size[0] - self.right, self.bottom,
                    size[0] - self.left).turned(turns - 1, size[::-1])


MEMORY = Rect(0, 0, WIDTH, HEIGHT)


@dataclass(frozen=True)
class View:
    """The largest memory, as it would appear to the user."""

    rotation: int = 0
    mirrored: bool = False

    @property
    def size(self) -> tuple[int, int]:
        return (HEIGHT, WIDTH) if self.rotation % 180 else (WIDTH, HEIGHT)

    def _reflected(self, rect: Rect) -> Rect:
        return Rect(WIDTH - rect.right, rect.top, WIDTH - rect.left,
                    rect.bottom) if self.mirrored else rect

    def to_memory(self, rect: Rect) -> Rect:
        return self._reflected(rect.turned(self.rotation // 90, self.size))

    def from_memory(self, rect: Rect) -> Rect:
        return self._reflected(rect).turned(-self.rotation // 90 % 4,
                                            MEMORY.size)


@dataclass(frozen=True)
class Burst:
    window: Rect
    pixels: bytes
    from_bottom: bool = False  # rows count from the memory's last one
    hz: int | None = None  # for the pixels, if not the slow clock


def text_size(digits: int, scale: int) -> tuple[int, int]:
    return (4 * digits - 1) * scale, 5 * scale


class Canvas:
    """Drawn on as @view appears, and read out in the memory's coordinates."""

    def __init__(self, colour: bytes = BLACK, view: View = View()) -> None:
        self.view = view
        self._rows = [bytearray(colour * WIDTH) for _ in range(HEIGHT)]

    def fill(self, rect: Rect, colour: bytes) -> None:
        left, top, right, bottom = self.view.to_memory(rect).clipped(MEMORY)
        if left < right and top < bottom:
            run = colour * (right - left)
            for row in self._rows[top:bottom]:
                row[left * PIXEL:right * PIXEL] = run

    def write(self, x: int, y: int, digits: str, scale: int,
              colour: bytes = WHITE) -> None:
        for index, digit in enumerate(digits):
            for row, dots in enumerate(DIGITS[int(digit)]):
                for column in range(3):
                    if int(dots) & 4 >> column:
                        self.fill(Rect.at(x + (4 * index + column) * scale,
                                          y + row * scale, scale, scale),
                                  colour)

    def burst(self, rect: Rect, memory_rows: int | None = None) -> Burst:
        """With @memory_rows, it is in place only on a chip with so many."""
        rows = [row[rect.left * PIXEL:rect.right * PIXEL]
                for row in self._rows[rect.top:rect.bottom]]
        if memory_rows is None:
            return Burst(rect, b"".join(rows))
        return Burst(rect._replace(top=memory_rows - rect.bottom,
                                   bottom=memory_rows - rect.top),
                     b"".join(reversed(rows)), from_bottom=True)

    def bursts(self) -> list[Burst]:
        """What fills the memory of any of the chips.

        A window that is too large for a chip may do anything to its picture,
        so the one that fits comes later. The largest memory goes in halves,
        since its last row's address holds DFh, an NVM command on most chips.
        """
        half = HEIGHT // 2
        return [self.burst(MEMORY._replace(top=half), HEIGHT),
                self.burst(MEMORY._replace(bottom=half)),
                *(self.burst(Rect(0, 0, *size)) for size in SMALLER_MEMORIES)]
