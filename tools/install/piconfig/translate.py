# SPDX-License-Identifier: GPL-2.0-or-later
"""Turn what another driver sent to the chip into our parameters. No I/O.

Other drivers turn the picture in the chip, and count its size and offset as
turned. We count both in the chip's memory.
"""

from . import Error
from .oldpanel import MV, MX, MY, OldPanel

Pair = tuple[int, int]

# By MADCTL's bits for the orientation: rotation, and whether it is mirrored
ORIENTATIONS = {0: (0, False), MV | MY: (90, False), MX | MY: (180, False),
                MV | MX: (270, False), MX: (0, True), MV | MX | MY: (90, True),
                MY: (180, True), MV: (270, True)}
# Strap pins choose among an ST7735S's sizes.
MEMORIES = {"st7789vw": [(240, 320)], "st7796s": [(320, 480)],
            "st7735s": [(128, 160), (132, 132), (132, 162)],
            "st7787": [(240, 320)], "st7713": [(132, 132)]}
SCROLL_START = 0x37
ST7789_LCMCTRL, ST7789_LCMCTRL_RESET, ST7789_GATECTRL = 0xc0, 0x2c, 0xe4
ST7796_DFC, ST7796_KEYS = 0xb6, (b"\xf0\xc3", b"\xf0\x96")
# Power settings that only Ilitek's ILI9340 and ILI9341 have, with their sizes
ILI9341_COMMANDS = {(0xcb, 5), (0xcf, 3), (0xed, 4)}


def guess_chip(old: OldPanel) -> str:
    """From the size of the picture, and the commands that the chip needed."""
    shapes = {(command[0], len(command) - 1) for command in old.commands}
    short, long = sorted(side + shift
                         for side, shift in zip(old.size, old.offset))
    if ST7796_KEYS[0] in old.commands or short > 240 or long > 320:
        return "st7796s"
    if shapes & ILI9341_COMMANDS:
        raise Error(f"{old.init} is for an ILI9341, which this driver does "
                    "not run. If the chip is another, add chip=NAME")
    if short <= 132 and long <= 162 and (0xe0, 14) not in shapes:
        return "st7735s"
    return "st7789vw"


def registers(old: OldPanel, chip: str) -> dict[int, bytes]:
    """The last value of each. A locked ST7796S ignores its vendor commands."""
    found, locked = {}, chip == "st7796s"
    for command in old.commands:
        if chip == "st7796s" and command[0] == ST7796_KEYS[0][0]:
            locked = command != ST7796_KEYS[1]
        elif command[0] < 0xb0 or not locked:
            found[command[0]] = command[1:]
    return found


def orientation(old: OldPanel, chip: str) -> tuple[int, int]:
    """MADCTL's bits as other registers reverse them, and the rows scrolled."""
    values = registers(old, chip)

    def byte(opcode: int, index: int, default: int = 0) -> int:
        return (values.get(opcode, b"")[index:] or bytes([default]))[0]

    mode, gates_reversed = old.address_mode & (MY | MX | MV), False
    if chip == "st7789vw":
        changed = byte(ST7789_LCMCTRL, 0, ST7789_LCMCTRL_RESET) ^ \
            ST7789_LCMCTRL_RESET
        for bit, reverses in (0x40, MY), (0x08, MX), (0x02, MV):
            mode ^= reverses if changed & bit else 0
        gates_reversed = bool((changed ^ byte(ST7789_GATECTRL, 2)) & 0x01)
    elif chip == "st7796s":
        mode ^= MX if byte(ST7796_DFC, 1) & 0x20 else 0
        gates_reversed = bool(byte(ST7796_DFC, 1) & 0x40)

    scroll = byte(SCROLL_START, 0) << 8 | byte(SCROLL_START, 1)
    return (mode ^ MY, scroll) if gates_reversed else (mode, -scroll)


def likely_memories(chip: str, size: Pair, offset: Pair) -> list[Pair]:
    """Those that hold the glass, the likeliest first.

    Glass is centred on the columns, and the memory has few rows to spare.
    """
    memories = [memory for memory in MEMORIES[chip] if all(
        side + shift <= most
        for side, shift, most in zip(size, offset, memory))]
    if not memories:
        raise Error(f"its picture of {size[0]}x{size[1]} at {offset[0]},"
                    f"{offset[1]} does not fit the memory of an "
                    f"{chip.upper()}. If the chip is another, add chip=NAME")
    return sorted(memories,
                  key=lambda memory: abs(memory[0] - size[0] - 2 * offset[0]))


def glass(old: OldPanel, chip: str) -> tuple[list[str], list[str]]:
    """Return the parameters, and notes for the user."""
    if chip not in MEMORIES:
        raise Error(f"that driver cannot have run an {chip.upper()}")
    mode, scroll = orientation(old, chip)
    size, offset, mm = ((pair[1], pair[0]) if mode & MV else pair
                        for pair in (old.size, old.offset, old.mm))

    def place(memory: Pair) -> Pair:
        x, y = (most - side - shift if mode & bit else shift for
                most, side, shift, bit in zip(memory, size, offset, (MX, MY)))
        return x, (y + scroll) % memory[1]

    memories = likely_memories(chip, size, offset)
    x, y = place(memories[0])
    rotation, mirrored = ORIENTATIONS[mode]
    values = {"width": size[0], "height": size[1], "x-offset": x,
              "y-offset": y, "rotation": rotation}
    if all(mm):
        values.update({"width-mm": mm[0], "height-mm": mm[1]})
    params = [f"{name}={value}" for name, value in values.items() if value]

    others = ["x-offset={} y-offset={} for {}x{}".format(*place(other), *other)
              for other in memories if place(other) != (x, y)]
    notes = ["the offsets are for a memory of {}x{}, ".format(*memories[0])
             + "which no command can confirm. If the picture is shifted, give "
             f"{', or '.join(others)}."] if others else []
    return params + ["mirror"] * mirrored, notes
