# SPDX-License-Identifier: GPL-2.0-or-later
"""Borrow an SPI device from its driver, and talk to it through spidev."""

import errno
import fcntl
import struct
import subprocess
from array import array
from contextlib import ExitStack, suppress
from pathlib import Path

from .. import NAME, Error
from .livetree import read_node

# From <linux/spi/spidev.h>
READ_MODE, WRITE_MODE, ONE_TRANSFER = 0x80046b05, 0x40046b05, 0x40206b00
TRANSFER = struct.Struct("=QQII8x")
CPHA, CPOL, THREE_WIRE = 0x01, 0x02, 0x10
MOST_BYTES = 4096  # spidev's usual buffer


def driver_of(device: Path) -> str:
    link = device / "driver"
    return link.resolve().name if link.exists() else ""


def is_free(device: Path) -> bool:
    """Whether it can only be a panel. Pixels could erase a flash chip."""
    compatible = read_node(device / "of_node").text("compatible")
    return driver_of(device) in (NAME, "spidev") or not driver_of(device) \
        and compatible.startswith(("sitronix,", "spidev"))


def spi_devices(root: Path) -> list[Path]:
    return sorted(root.glob("sys/bus/spi/devices/spi*"))


def unbind(device: Path) -> Path:
    driver = (device / "driver").resolve()
    (driver / "unbind").write_text(device.name)
    return driver


def bind(device: Path, driver: Path) -> None:
    try:
        (driver / "bind").write_text(device.name)
    except OSError as error:
        # The kernel also probes it by itself, once its backlight is back.
        if driver_of(device) != driver.name:
            raise OSError(error.errno, error.strerror, str(driver)) from error


class Backlight:
    """A backlight device. It keeps its pin, so that is set through sysfs."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.node = read_node(folder / "device/of_node")
        flags = self.node.cells("gpios") or self.node.cells("pwms")[3:]
        self.is_lit_by_low = bool(flags and flags[-1] & 1)

    def switch(self, on: bool) -> None:
        (self.folder / "brightness").write_text(
            (self.folder / "max_brightness").read_text() if on else "0")

    def set(self, level: bool) -> None:
        self.switch(level != self.is_lit_by_low)


class Device:
    """close() gives it back. It changes only sysfs, which a reboot resets."""

    def __init__(self, root: Path, folder: Path) -> None:
        self.root, self.folder = root, folder
        self.node = read_node(folder / "of_node")
        self.light = next(
            (light for light in map(Backlight,
                                    root.glob("sys/class/backlight/*"))
             if light.node.props.get("phandle", 0)
             == self.node.props.get("backlight")), None)
        self.rebinds = True
        with ExitStack() as self._undo:
            if driver_of(folder) != "spidev":
                self._take()
            self._open()
            self._undo = self._undo.pop_all()

    def _take(self) -> None:
        spidev = self.root / "sys/bus/spi/drivers/spidev"
        if not spidev.exists():
            with suppress(FileNotFoundError):
                subprocess.run(["modprobe", "-q", "spidev"])
        if not spidev.exists():
            raise Error("--find needs the kernel's module spidev, which "
                        "could not be loaded (CONFIG_SPI_SPIDEV).")

        if driver_of(self.folder):
            self._undo.callback(self._rebind, unbind(self.folder))
        override = self.folder / "driver_override"
        override.write_text("spidev")
        self._undo.callback(override.write_text, "\n")
        if self.light:
            self._take_light(self.light)
        bind(self.folder, spidev)
        self._undo.callback(unbind, self.folder)

    def _take_light(self, light: Backlight) -> None:
        """A panel's driver leaves it blanked, which sysfs cannot undo."""
        brightness = light.folder / "brightness"
        self._undo.callback(brightness.write_text, brightness.read_text())
        device = (light.folder / "device").resolve()
        bind(device, unbind(device))
        light.switch(True)
        (light.folder / "bl_power").write_text("0")

    def _rebind(self, driver: Path) -> None:
        # If it fails, the kernel logs why, and a reboot starts afresh.
        with suppress(OSError):
            if self.rebinds:
                bind(self.folder, driver)

    def _open(self) -> None:
        self._file = self._undo.enter_context(
            (self.root / f"dev/spidev{self.folder.name[3:]}").open("r+b", 0))
        mode = fcntl.ioctl(self._file, READ_MODE, bytes(4))
        self._undo.callback(lambda: fcntl.ioctl(self._file, WRITE_MODE, mode))
        self._mode = struct.unpack("=I", mode)[0] & ~(CPHA | CPOL | THREE_WIRE)

    def close(self) -> None:
        self._undo.close()

    def set_mode(self, mode: int) -> bool:
        """False if the SPI controller lacks it."""
        try:
            fcntl.ioctl(self._file, WRITE_MODE,
                        struct.pack("=I", self._mode | mode))
        except OSError as error:
            if error.errno != errno.EINVAL:
                raise
            return False
        return True

    def has_mode(self, mode: int) -> bool:
        before = fcntl.ioctl(self._file, READ_MODE, bytes(4))
        has = self.set_mode(mode)
        fcntl.ioctl(self._file, WRITE_MODE, before)
        return has

    def _transfer(self, hz: int, out: bytes, count: int = 0) -> bytes:
        sent, received = array("B", out), array("B", bytes(count))
        parts = [TRANSFER.pack(sent.buffer_info()[0], 0, len(out), hz)]
        if count:
            parts.append(TRANSFER.pack(0, received.buffer_info()[0], count,
                                       hz))
        try:
            fcntl.ioctl(self._file, ONE_TRANSFER
                        + (TRANSFER.size * (len(parts) - 1) << 16),
                        b"".join(parts))
        except OSError as error:
            raise Error(f"a transfer on {self.folder.name} failed: "
                        f"{error.strerror}. Nothing was changed.") from error
        return received.tobytes()

    def write(self, data: bytes, hz: int) -> None:
        for start in range(0, len(data), MOST_BYTES):
            self._transfer(hz, data[start:start + MOST_BYTES])

    def read(self, command: int, count: int, hz: int) -> bytes:
        return self._transfer(hz, bytes([command]), count)
