# SPDX-License-Identifier: GPL-2.0-or-later
"""The T-tiled layout of a Raspberry Pi 0 to 3, as IGT's library computes it.

Debian builds that library only for x86, so it runs on the host.
"""

import ctypes
import re
import subprocess
import sys
from pathlib import Path

import numpy as np

from vm.debian import Archive

from .pictures import Picture

T_TILED = 7 << 56 | 1
TILE_WIDTH_BYTES, TILE_ROWS = 128, 32


class Framebuffer(ctypes.Structure):
    """struct igt_fb of IGT 1.27, with names for what the conversion reads"""

    _fields_ = [("handles", ctypes.c_uint32 * 5),
                ("size", ctypes.c_int * 2),
                ("colours", ctypes.c_int * 2),
                ("modifier", ctypes.c_uint64),
                ("others", ctypes.c_uint32 * 5),
                ("planes", ctypes.c_uint),
                ("strides", ctypes.c_uint32 * 4),
                ("offsets", ctypes.c_uint32 * 4),
                ("bits", ctypes.c_uint * 4),
                ("rest", ctypes.c_uint * 16)]


def load(tree: Path, name: str) -> ctypes.CDLL:
    """A library of @tree, after those that it needs and the host lacks."""
    path = next(tree.rglob(name))
    while True:
        try:
            return ctypes.CDLL(str(path))
        except OSError as error:
            missing = re.match(r"([^/:]+): cannot open", str(error))
            if not missing:
                raise
            load(tree, missing[1])


def convert(tree: Path, width: int, height: int, depth: int,
            pitch: int, linear: bytes) -> bytes:
    def describe(modifier: int, stride: int) -> object:
        return ctypes.byref(Framebuffer(
            size=(width, height), modifier=modifier, planes=1,
            strides=(stride,), bits=(8 * depth,)))

    tiled = ctypes.create_string_buffer(
        pitch * (height + -height % TILE_ROWS))
    load(tree, "libigt.so.0").vc4_fb_convert_plane_to_tiled(
        describe(T_TILED, pitch), tiled, describe(0, width * depth), linear)
    return tiled.raw


def t_tiled(pixels: Picture) -> Picture:
    """Rows of pixels of 2 or 4 bytes, as rows of the tiled buffer's bytes."""
    height, width, depth = pixels.shape
    pitch = width * depth + -width * depth % TILE_WIDTH_BYTES
    tree = Archive("bookworm", "amd64").tree(["intel-gpu-tools"], depends=True)
    # IGT ends the process if it meets something that it does not expect.
    data = subprocess.run(
        [sys.executable, "-m", __name__, tree,
         *map(str, (width, height, depth, pitch))],
        input=pixels.tobytes(), stdout=subprocess.PIPE, check=True,
        cwd=Path(__file__).parents[1]).stdout
    return np.frombuffer(data, np.uint8).reshape(-1, pitch)


if __name__ == "__main__":
    width, height, depth, pitch = map(int, sys.argv[2:])
    sys.stdout.buffer.write(convert(Path(sys.argv[1]), width, height, depth,
                                    pitch, sys.stdin.buffer.read()))
