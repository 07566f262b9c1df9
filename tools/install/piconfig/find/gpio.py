# SPDX-License-Identifier: GPL-2.0-or-later
"""GPIO lines, through the ioctls of <linux/gpio.h>.

libgpiod's Python module is not installed everywhere, and has two interfaces.
"""

import fcntl
import os
import struct
from dataclasses import dataclass
from pathlib import Path

from ..fdt import Node
from .livetree import read_node

CHIP_INFO = struct.Struct("=32s32sI")
LINE_INFO = struct.Struct("=32s32sIIQ176x")
# With one attribute, which is the first level
LINE_REQUEST = struct.Struct("=I252x32sQI20xI4xQQ216xI24xi")
LINE_VALUES = struct.Struct("=QQ")
GET_CHIP_INFO, GET_LINE_INFO = 0x8044b401, 0xc100b405
GET_LINE, SET_VALUES = 0xc250b407, 0xc010b40f
FLAG_USED, FLAG_OUTPUT, ATTRIBUTE_VALUES = 1, 8, 2
CONSUMER = "sitronix-dbi-setup"
BANK_LINES = 32


def call(path: Path, request: int, data: bytes) -> bytes:
    with path.open("rb", 0) as file:
        try:
            return fcntl.ioctl(file, request, data)
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(path)) from error


def text(field: bytes) -> str:
    return field.partition(b"\0")[0].decode("latin-1")


@dataclass(frozen=True)
class Controller:
    path: Path
    node: Path  # in the device tree
    label: str
    lines: int

    @property
    def has_banks(self) -> bool:
        """Whether a GPIO is named by bank and line, as on Allwinner's."""
        return read_node(self.node).cell("#gpio-cells") == 3


def controllers(root: Path) -> list[Controller]:
    found = []
    for folder in sorted(root.glob("sys/bus/gpio/devices/gpiochip*")):
        path = root / "dev" / folder.name
        _, label, lines = CHIP_INFO.unpack(
            call(path, GET_CHIP_INFO, bytes(CHIP_INFO.size)))
        found.append(Controller(path, (folder / "of_node").resolve(),
                                text(label), lines))
    return found


@dataclass(frozen=True)
class Pin:
    controller: Controller
    line: int

    def holder(self) -> str | None:
        _, name, _, _, flags = LINE_INFO.unpack(call(
            self.controller.path, GET_LINE_INFO,
            LINE_INFO.pack(b"", b"", self.line, 0, 0)))
        # A pin that only has another function, such as MISO, can be taken.
        is_held = flags & FLAG_USED and text(name) not in ("", CONSUMER)
        return text(name) if is_held else None


def pin_of(node: Node, prop: str, known: list[Controller]) -> Pin | None:
    """The pin that a property of the running device tree names."""
    cells = node.cells(prop)
    for controller in known:
        phandle = read_node(controller.node).cell("phandle")
        if cells[2:] and cells[0] == phandle:
            return Pin(controller, cells[1] * BANK_LINES + cells[2]
                       if controller.has_banks else cells[1])
    return None


class Output:
    def __init__(self, pin: Pin, level: bool) -> None:
        self._fd: int = LINE_REQUEST.unpack(call(
            pin.controller.path, GET_LINE, LINE_REQUEST.pack(
                pin.line, CONSUMER.encode(), FLAG_OUTPUT, 1,
                ATTRIBUTE_VALUES, level, 1, 1, 0)))[-1]

    def set(self, level: bool) -> None:
        fcntl.ioctl(self._fd, SET_VALUES, LINE_VALUES.pack(level, 1))

    def close(self) -> None:
        os.close(self._fd)
