# SPDX-License-Identifier: GPL-2.0-or-later
"""An fbtft node, moved as the guide says, gives the same picture."""

import re
from dataclasses import dataclass

import pytest

from harness import pictures
from harness.panel import FBTFT
from vm import host

GUIDE = (host.TOP / "Documentation/migration.md").read_text()
ORIENTATIONS = {
    frozenset(re.findall("[VXY]", letters)): (int(rotation), mirror == "yes")
    for letters, rotation, mirror in re.findall(
        r"^\| (none|[VXY ]+) \| (\d+) \| (yes|no) \|$", GUIDE, re.M)}
LETTERS = re.findall(r"^\| `command 0x(\w+)` with bit 0x(\w+) (set|clear).* "
                     r"\| ([VXY]) \|$", GUIDE, re.M)
EXAMPLES = [tuple(map(int, row)) for row in re.findall(
    r"^\| (\d+)x(\d+) \| (\d+) \| (\d+), (\d+) \| (\d+), (\d+) \|$",
    GUIDE, re.M)]


@dataclass
class Node:
    """@size is the glass's; @offsets are counted in the rotated picture."""

    init: str = ""
    rotate: int = 0
    bgr: bool = False
    size: tuple[int, int] = (135, 240)
    offsets: tuple[int, int] = (21, 53)

    def commands(self):
        return [bytes.fromhex(command) for command in
                f"11; 36 68; 3a 55; {self.init}; 29".split(";")
                if command.strip()]

    def letters(self):
        letters, = (set(letters) for letters, result in ORIENTATIONS.items()
                    if result == (self.rotate, False))
        for command in self.commands():
            for opcode, bit, state, letter in LETTERS:
                if command[0] == int(opcode, 16) and \
                        bool(command[-1] & int(bit, 16)) == (state == "set"):
                    letters ^= {letter}
        return frozenset(letters)

    def new_offsets(self):
        letters = self.letters()
        x, y = self.offsets[::-1] if "V" in letters else self.offsets
        if "X" in letters:
            x = 240 - self.size[0] - x
        if "Y" in letters:
            y = 320 - self.size[1] - y
        values = {command[0]: int.from_bytes(command[1:], "big")
                  for command in self.commands()}
        sign = 1 if (values.get(0xc0, 0) ^ values.get(0xe4, 0)) & 1 else -1
        return x, (y + sign * values.get(0x37, 0)) % 320


def under_fbtft(rig, node, glass, picture):
    """fbtft gets the whole memory, and the picture is drawn at the offsets."""
    cells = []
    for command in node.commands():
        cells += [0x1000000 | command[0], *command[1:]]
        cells += [0x2000000 | 120] if command[0] == 0x11 else []
    memory = (320, 240) if "V" in node.letters() else (240, 320)
    width, height = memory[::-1] if node.rotate % 180 else memory
    screen = rig.screen(
        driver=FBTFT, rotation=node.rotate, te=False, **glass,
        props={"init": f"<{' '.join(map(str, cells))}>", "bgr": node.bgr,
               "width": width, "height": height})
    x, y = node.offsets
    whole = pictures.solid(memory)
    whole[y:y + picture.shape[0], x:x + picture.shape[1]] = picture
    screen.show(whole)
    screen.settle()
    seen = screen.glass()
    rig.unplug()
    # fbtft keeps a node's size as the default for the next node.
    rig.guest.run("rmmod fb_st7789v")
    return seen


def under_ours(rig, node, glass, picture, left_out):
    rig.firmware("moved.bin", b"MIPI DBI" + bytes(7) + b"\x01" + b"".join(
        bytes([command[0], len(command) - 1]) + command[1:]
        for command in node.commands() if command[0] not in left_out))
    rotation, mirror = ORIENTATIONS[node.letters()]
    screen = rig.screen(rotation=rotation, te=False, **glass, props={
        "firmware-name": "moved.bin", "sitronix,bgr": node.bgr,
        "sitronix,mirrored": mirror})
    rig.guest.write(screen.fbdev, pictures.encode(picture, "RGB565").tobytes())
    screen.settle()
    return screen.glass()


def compare(rig, node, left_out=(0x36,)):
    # Noise fills this glass only if the guide has put it in the right place.
    glass = {"size": node.size, "offset": node.new_offsets()}
    picture = pictures.noise(node.size[::-1] if "V" in node.letters()
                             else node.size)
    old, new = (pictures.cut(seen, "rgb565") for seen in (
        under_fbtft(rig, node, glass, picture),
        under_ours(rig, node, glass, picture, left_out)))
    assert old.std() > 50 and not pictures.changed(old, new)


INITS = ["", "21", "c0 0c", "c0 3c", "21; c0 1c", "c0 24", "c0 6c", "c0 2e",
         "c0 2d", "c0 53", "e4 27 00 01", "37 00 10", "c0 2d; 37 00 10"]


@pytest.mark.parametrize("init, rotate", [
    pytest.param(init, rotate,
                 marks=() if index % 4 * 90 == rotate and index % 3 != 1
                 else pytest.mark.long)
    for index, init in enumerate(INITS) for rotate in (0, 90, 180, 270)])
def test_the_same_picture(rig, init, rotate):
    compare(rig, Node(init, rotate, bgr=rotate >= 180))


@pytest.mark.parametrize("example", EXAMPLES, ids=str)
def test_the_guides_examples(rig, example):
    node = Node("21", example[2], size=example[:2], offsets=example[3:5])
    assert node.new_offsets() == example[5:]
    compare(rig, node)


def test_bgr_with_an_address_mode_left_in_the_file(rig):
    node = Node("c0 0c", bgr=True)
    commands = [b"\x36\x00" if command[0] == 0x36 else command
                for command in node.commands()]
    node.commands = lambda: commands
    compare(rig, node, left_out=())


def test_the_guide_has_its_tables():
    assert (len(ORIENTATIONS), len(LETTERS), len(EXAMPLES)) == (8, 5, 3)
