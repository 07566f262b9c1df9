# SPDX-License-Identifier: GPL-2.0-or-later
"""Show pictures with the commands that mean the same on every chip."""

import struct
import time
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path

from .. import Error
from .canvas import Burst
from .device import CPOL, THREE_WIRE, Backlight, Device
from .gpio import Output, Pin

SWRESET, RDDID, SLPOUT, NORON, INVOFF, INVON, DISPON = (
    0x01, 0x04, 0x11, 0x13, 0x20, 0x21, 0x29)
CASET, RASET, RAMWR, MADCTL, COLMOD, WRDISBV, WRCTRLD = (
    0x2a, 0x2b, 0x2c, 0x36, 0x3a, 0x51, 0x53)
MADCTL_MY, MADCTL_BGR, RGB666, CTRLD_LIT = 0x80, 0x08, 0x06, 0x24

SLOW_HZ, READ_HZ = 8_000_000, 4_000_000
# The ST7735S needs 120 ms after each reset, and after SLPOUT.
RESET_S, SETTLE_S = 0.02, 0.15

Command = Sequence[int]


@dataclass(frozen=True)
class Wires:
    """How a module is connected."""

    device: Path
    has_cs: bool
    has_miso: bool
    dc: Pin
    reset: Pin | None
    light: Pin | None
    te: Pin | None
    is_lit_by_chip: bool
    mode: int = 0
    is_lit_by_low: bool = False


@dataclass(frozen=True)
class Colours:
    inverted: bool = False
    bgr: bool = False


class Link:
    """Each picture starts from a reset, so none depends on an earlier one."""

    def __init__(self, root: Path, hz: int) -> None:
        self.root, self.hz = root, hz
        self.device: Device | None = None
        self.light_pin: Pin | None = None  # which the device's backlight holds
        self._wires: Wires | None = None
        self._outputs: dict[Pin, Output | Backlight] = {}
        self._requests = ExitStack()
        self._ids: dict[Wires, list[int]] = {}

    def borrow(self, folder: Path) -> Device:
        if not self.device or self.device.folder != folder:
            self.close()
            self.device = Device(self.root, folder)
        return self.device

    def close(self) -> None:
        with ExitStack() as stack:
            if self.device:
                stack.callback(self.device.close)
            stack.callback(self._disconnect)
            # With nobody to refresh it, a panel is better off asleep.
            if self._wires:
                with suppress(Error, OSError):
                    self._reset(self._wires)
        self.device = None

    def _disconnect(self) -> None:
        self._wires, self._outputs = None, {}
        self._requests.close()

    def _connect(self, wires: Wires) -> None:
        device = self.borrow(wires.device)
        if wires == self._wires:
            return
        self._disconnect()
        for pin, level in ((wires.dc, True), (wires.reset, True),
                           (wires.light, wires.is_lit_by_low)):
            if pin and pin == self.light_pin and device.light:
                self._outputs[pin] = device.light
            elif pin:
                self._outputs[pin] = output = Output(pin, level)
                self._requests.callback(output.close)
        # Without CS, the clock's move to its idle level counts as a bit. A
        # transfer brings that about before the reset, which then forgets it.
        device.set_mode(wires.mode)
        self._wires = wires
        if wires.reset and wires.mode & CPOL:
            self._send(wires, [0])

    def _set(self, pin: Pin | None, level: bool) -> None:
        if pin:
            self._outputs[pin].set(level)

    def _send(self, wires: Wires, command: Command, data: bytes = b"",
              hz: int | None = None) -> None:
        device = self.borrow(wires.device)
        self._set(wires.dc, False)
        device.write(bytes(command[:1]), self.hz)
        self._set(wires.dc, True)
        device.write(bytes(command[1:]) + data, hz or self.hz)

    def _reset(self, wires: Wires) -> None:
        self._set(wires.light, wires.is_lit_by_low)
        if wires.reset:
            self._set(wires.reset, False)
            time.sleep(RESET_S)
            self._set(wires.reset, True)
            time.sleep(SETTLE_S)
        self._send(wires, [SWRESET])
        time.sleep(SETTLE_S)

    def show(self, wires: Wires, colours: Colours, bursts: list[Burst],
             extra: Sequence[Command] = ()) -> None:
        """Pixels come last, since a fast clock can upset a module without CS.

        @extra are commands for a chip that is known.
        """
        self._connect(wires)
        self._reset(wires)
        self._send(wires, [SLPOUT])
        time.sleep(SETTLE_S)
        light = [[WRDISBV, 0xff], [WRCTRLD, CTRLD_LIT]] * wires.is_lit_by_chip
        for command in ([NORON], [COLMOD, RGB666], *extra, *light,
                        [INVON if colours.inverted else INVOFF], [DISPON]):
            self._send(wires, command)

        for burst in bursts:
            left, top, right, bottom = burst.window
            self._send(wires, [MADCTL, MADCTL_MY * burst.from_bottom
                               | MADCTL_BGR * colours.bgr])
            self._send(wires, [CASET], struct.pack(">2H", left, right - 1))
            self._send(wires, [RASET], struct.pack(">2H", top, bottom - 1))
            self._send(wires, [RAMWR], burst.pixels, burst.hz)
        self._set(wires.light, not wires.is_lit_by_low)

    def ids_of(self, wires: Wires) -> list[int]:
        """Read once, so that going back meets the same questions."""
        if wires not in self._ids:
            self._ids[wires] = self._read_id(wires)
        return self._ids[wires]

    def _read_id(self, wires: Wires) -> list[int]:
        """With and without a dummy clock. Empty if there is no steady reply.

        Only CS ends a read. Without MISO the chip may reply on its data input,
        which the SPI controller then has to let go of.
        """
        if not wires.has_cs or wires.mode & CPOL:
            return []
        self._connect(wires)
        device, hz = self.borrow(wires.device), min(self.hz, READ_HZ)
        if not device.set_mode(wires.mode | THREE_WIRE * (not wires.has_miso)):
            return []
        self._set(wires.dc, False)
        first, second = (int.from_bytes(device.read(RDDID, 4, hz), "big")
                         for _ in range(2))
        self._set(wires.dc, True)
        device.set_mode(wires.mode)
        return [first >> shift & 0xffffff for shift in (7, 8)
                if not (first ^ second) >> shift & 0xffffff]
