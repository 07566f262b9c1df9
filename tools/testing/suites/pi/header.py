# SPDX-License-Identifier: GPL-2.0-or-later
"""What writes to a BCM2837's registers put on the pins of its header.

The registers are those of "BCM2835 ARM Peripherals", chapters 6 and 10.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field

GPFSEL0, GPFSEL2, GPSET0, GPCLR0, GPREN0, GPFEN0 = (
    0x3f200000 + offset for offset in (0x00, 0x08, 0x1c, 0x28, 0x4c, 0x58))
SPI_CS, SPI_FIFO, SPI_CLK = 0x3f204000, 0x3f204004, 0x3f204008
CS_MODE_SHIFT, CS_ACTIVE = 2, 1 << 7
OUTPUT, ALT0 = 1, 4

PINS = range(28)
MISO, MOSI, SCLK, SELECTS = 9, 10, 11, (8, 7)


@dataclass
class Span:
    """A time in which no output changes, and the bytes sent in it."""

    levels: dict[int, int]  # of the pins that are outputs
    mode: int
    divisor: int
    data: bytearray = field(default_factory=bytearray)


class Header:
    def __init__(self) -> None:
        self.functions = dict.fromkeys(PINS, 0)
        self.interrupts: set[int] = set()  # pins that have had one enabled
        self._latch = self._control = self._divisor = 0

    def _write(self, address: int, value: int) -> None:
        if GPFSEL0 <= address <= GPFSEL2:
            first = (address - GPFSEL0) // 4 * 10
            for pin in PINS[first:first + 10]:
                self.functions[pin] = value >> 3 * (pin - first) & 7
        elif address == GPSET0:
            self._latch |= value
        elif address == GPCLR0:
            self._latch &= ~value
        elif address in (GPREN0, GPFEN0):
            self.interrupts.update(pin for pin in PINS if value >> pin & 1)
        elif address == SPI_CS:
            self._control = value
        elif address == SPI_CLK:
            self._divisor = value

    def _span(self) -> Span:
        return Span({pin: self._latch >> pin & 1 for pin in PINS
                     if self.functions[pin] == OUTPUT},
                    self._control >> CS_MODE_SHIFT & 3, self._divisor)

    def follow(self, writes: Iterable[tuple[int, int]]) -> list[Span]:
        spans = [self._span()]
        for address, value in writes:
            if address == SPI_FIFO:
                if self._control & CS_ACTIVE and \
                        self.functions[MOSI] == self.functions[SCLK] == ALT0:
                    spans[-1].data.append(value & 0xff)
            elif GPFSEL0 <= address <= GPFEN0 or address in (SPI_CS, SPI_CLK):
                self._write(address, value)
                spans.append(self._span())
        return spans
