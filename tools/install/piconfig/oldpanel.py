# SPDX-License-Identifier: GPL-2.0-or-later
"""What another driver makes of its device-tree node: the commands it sends.

The facts are from the kernel's panel-mipi-dbi, st7735r, fb_st7735r and
fb_st7789v.
"""

from dataclasses import dataclass, field

from . import Error, initfile
from .fdt import Node
from .partition import System

MADCTL, MY, MX, MV, BGR = 0x36, 0x80, 0x40, 0x20, 0x08
MIPI_DBI = "panel-mipi-dbi-spi"
FB_ST7789V, FB_ST7735R = "sitronix,st7789v", "sitronix,st7735r"
JIANDA, OKAYA = "jianda,jd-t18003-t01", "okaya,rh128128t"
COMPATIBLES = MIPI_DBI, FB_ST7789V, FB_ST7735R, JIANDA, OKAYA

# MADCTL by rotation
ST7789_MODES = {0: 0, 90: MV | MY, 180: MX | MY, 270: MV | MX}
ST7735_MODES = {0: MX | MY, 90: MV | MX, 180: 0, 270: MV | MY}

ST7789_VOLTAGES = "b7 75; c2 01 ff; c3 13; c4 20; bb 22; c5 20; d0 a4 a1"
ST7735_VOLTAGES = "b4 07; c0 a2 02 84; c1 c5; c2 0a 00; c3 8a 2a; " \
    "c4 8a ee; c5 0e"
FB_ST7789V_GAMMA = "d0 05 0a 09 08 05 2e 44 45 0f 17 16 2b 33 " \
    "d0 05 0a 09 08 05 2e 43 45 0f 16 16 2b 33"
FB_ST7735R_GAMMA = "0f 1a 0f 18 2f 28 20 22 1f 1b 23 37 00 07 02 10 " \
    "0f 1b 0f 17 33 2c 29 2e 30 30 39 3f 00 07 03 10"
ADAFRUIT_GAMMA = "02 1c 07 12 37 32 29 2d 29 25 2b 39 00 01 03 10 " \
    "03 1d 07 06 2e 2c 29 2d 2e 2e 37 3f 00 00 02 10"
# The bits of each value that fbtft sends
ST7789_GAMMA_BITS = bytes.fromhex("ff 3f 3f 1f 1f 3f 7f 77 7f 3f 1f 1f 3f 3f")
ST7735_GAMMA_BITS = b"\x3f" * 16

INIT_COMMAND, INIT_DELAY = 1 << 24, 1 << 25


@dataclass
class OldPanel:
    """@size, @offset and @mm are counted in the picture that programs see."""

    chip: str | None  # None if the driver takes any
    commands: list[bytes]
    address_mode: int
    size: tuple[int, int]
    offset: tuple[int, int] = (0, 0)
    mm: tuple[int, int] = (0, 0)
    flags: list[str] = field(default_factory=list)  # our parameters
    init: str | None = None  # the file that holds @commands


def rotated(pair: tuple[int, int], rotation: int) -> tuple[int, int]:
    return (pair[1], pair[0]) if rotation % 180 else pair


def read_rotation(node: Node, name: str) -> int:
    rotation = node.cell(name) or 0
    if rotation not in ST7789_MODES:
        raise Error(f"its rotation is {rotation}, and not 0, 90, 180 or 270")
    return rotation


def gamma_commands(text: str, bits: bytes) -> list[bytes]:
    try:
        values = [int(word, 16) for word in text.replace(";", " ").split()]
    except ValueError:
        values = []
    if len(values) != 2 * len(bits):
        raise Error(f"its gamma is not two curves of {len(bits)} hexadecimal "
                    "values")
    return [bytes([0xe0 + curve, *(value & mask for value, mask in zip(
        values[curve * len(bits):], bits))]) for curve in (0, 1)]


def init_commands(cells: list[int]) -> list[bytes]:
    """From fbtft's property init."""
    commands: list[bytes] = []
    for cell in cells:
        if cell & INIT_COMMAND:
            commands.append(bytes([cell & 0xff]))
        elif cell & INIT_DELAY:
            commands.append(bytes([0, min(cell & 0xffff, 0xff)]))
        elif commands and len(commands[-1]) <= 0xff:
            commands[-1] += bytes([cell & 0xff])
        else:
            raise Error("its property init is malformed")
    return commands


def of_fbtft(node: Node, is_st7789: bool) -> OldPanel:
    if node.cell("buswidth") not in (None, 8, 9) or \
            node.cell("regwidth") not in (None, 8) or node.cell("startbyte"):
        raise Error("its buswidth, regwidth or startbyte is for a board with "
                    "a bus converter, which this driver does not run")
    rotation = read_rotation(node, "rotate")
    chip, modes, memory, voltages, gamma, bits = (
        "st7789vw", ST7789_MODES, (240, 320), ST7789_VOLTAGES,
        FB_ST7789V_GAMMA, ST7789_GAMMA_BITS) if is_st7789 else (
        "st7735s", ST7735_MODES, (128, 160), ST7735_VOLTAGES,
        FB_ST7735R_GAMMA, ST7735_GAMMA_BITS)

    # fbtft sets MADCTL and the gamma after the node's own commands.
    own = init_commands(node.cells("init"))
    commands = [command for command in own or initfile.from_text(voltages)
                if command[0] not in (MADCTL, 0xe0, 0xe1)]
    commands += gamma_commands(node.text("gamma") or gamma, bits)
    size = node.cell("width") or memory[0], node.cell("height") or memory[1]
    flags = ["invert"] * (is_st7789 and not own) + \
        ["bgr"] * ("bgr" in node.props) + ["write-only"]
    return OldPanel(chip, commands, modes[rotation], rotated(size, rotation),
                    flags=flags)


def of_st7735r(node: Node, is_okaya: bool) -> OldPanel:
    """That driver adds the same offset at every rotation."""
    rotation = read_rotation(node, "rotation")
    size, offset, mm = ((128, 128), (2, 3), (25, 26)) if is_okaya else \
        ((128, 160), (0, 0), (28, 35))
    commands = initfile.from_text(ST7735_VOLTAGES) + \
        gamma_commands(ADAFRUIT_GAMMA, ST7735_GAMMA_BITS)
    return OldPanel("st7735s", commands, ST7735_MODES[rotation],
                    rotated(size, rotation), offset, rotated(mm, rotation),
                    ["bgr"] * is_okaya + ["write-only"])


def of_mipi_dbi(system: System, node: Node) -> OldPanel:
    name = f"{node.text('compatible')}.bin"
    data = system.init_file(name)
    if data is None:
        raise Error(f"its init file, /lib/firmware/{name}, is missing, and "
                    "the orientation is in that file")
    try:
        commands = initfile.parse(data)
    except ValueError as error:
        raise Error(f"/lib/firmware/{name} {error}") from error

    def pair(node: Node, first: str, second: str) -> tuple[int, int]:
        return node.cell(first) or 0, node.cell(second) or 0

    timing = node.child("panel-timing") or Node("")
    modes = [0] + [command[1] for command in commands
                   if command[0] == MADCTL and command[1:]]
    flags = ["write-only"] * ("write-only" in node.props)
    if "6x2" in node.text("format"):
        flags.append("format=r6x2g6x2b6x2")
    return OldPanel(None, commands, modes[-1],
                    pair(timing, "hactive", "vactive"),
                    pair(timing, "hback-porch", "vback-porch"),
                    pair(node, "width-mm", "height-mm"), flags, name)


def read(system: System, node: Node) -> OldPanel:
    """Raises Error, with a clause on the line, if it cannot be converted."""
    names = node.strings("compatible")
    if MIPI_DBI in names:
        return of_mipi_dbi(system, node)
    if JIANDA in names or OKAYA in names:
        return of_st7735r(node, OKAYA in names)
    if FB_ST7789V in names or FB_ST7735R in names:
        return of_fbtft(node, FB_ST7789V in names)
    raise Error("it names no ST7789V or ST7735R, and this driver runs only "
                "Sitronix chips")
