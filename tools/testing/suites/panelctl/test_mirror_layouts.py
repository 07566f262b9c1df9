# SPDX-License-Identifier: GPL-2.0-or-later
"""Buffers that the mirror must copy, and those that it cannot read.

vkms has only linear buffers of a few formats, so these run a panelctl that is
told that they are something else; see relabel/relabel.c.
"""

import platform
import subprocess
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from harness import mirror, pictures, video
from harness.mirror import set_mode, twice
from vm import host
from vm.debian import Archive

GLASS = (320, 240)
T_TILED, TILE_WIDTH_BYTES = 7 << 56 | 1, 128
SAND128, INTEL_X_TILED = 7 << 56 | 720 << 8 | 4, 1 << 56 | 1

pytestmark = pytest.mark.long


@pytest.fixture(scope="session")
def boot():
    return mirror.boot


@pytest.fixture
def screen(rig):
    rig.guest.install(mirror.panelctl_with(Path(__file__).with_name("relabel"),
                                           ["drmModeGetFB2"]))
    return rig.screen(rotation=90)


@pytest.fixture
def source(screen):
    return screen.open_client(mirror.CARD)


def relabelled(screen, modifier, fourcc="", options=""):
    screen.guest.write("/run/relabel", "%d %d" % (
        modifier, int.from_bytes(fourcc.encode(), "little")))
    return mirror.running(screen.guest, options, "relabel")


@pytest.fixture(scope="module")
def tile(tmp_path_factory):
    """Turns a picture into the rows of a T-tiled buffer, as IGT does."""
    if platform.machine() != "x86_64":
        pytest.skip("Debian builds IGT only for x86")
    host.need("gcc")
    tree = Archive("bookworm", "amd64").tree(["intel-gpu-tools"], depends=True)
    libraries = [tree / top / "x86_64-linux-gnu" for top in ("lib", "usr/lib")]
    program = tmp_path_factory.mktemp("igt") / "igt-tile"
    host.run("gcc", "-o", program, Path(__file__).with_name("igt-tile.c"),
             libraries[1] / "libigt.so.0", "-Wl,--allow-shlib-undefined")

    def tile(picture, format="XRGB8888"):
        pixels = pictures.encode(picture, format)
        height, width, depth = pixels.shape
        pitch = width * depth + -width * depth % TILE_WIDTH_BYTES
        data = subprocess.check_output(
            [libraries[0] / "ld-linux-x86-64.so.2", "--library-path",
             ":".join(map(str, libraries)), program,
             *map(str, (width, height, depth, pitch))], input=pixels.tobytes())
        return np.frombuffer(data, np.uint8).reshape(-1, pitch)

    return tile


@pytest.mark.parametrize("format", ["XRGB8888", "RGB565"])
def test_t_tiled(screen, source, tile, format):
    """Every pixel of a buffer whose size is no whole number of tiles"""
    picture = pictures.noise((333, 250))
    set_mode(source, source.planar([tile(picture, format)],
                                   pictures.FORMATS[format][0], (333, 250)))
    for x, y in (0, 0), (13, 10):
        with relabelled(screen, T_TILED,
                        options=f"--crop 320x240+{x}+{y}"):
            screen.expect(picture[y:y + 240, x:x + 320])


def test_t_tiled_flips_and_drawing(screen, source, tile):
    frames = [pictures.noise(GLASS, seed) for seed in range(3)]
    buffers = [source.planar([tile(twice(frame))], "XR24", mirror.SIZE)
               for frame in frames[:2]]
    set_mode(source, buffers[0])
    with relabelled(screen, T_TILED):
        screen.clear("scans")
        for n in range(1, 22):
            source.flip(buffers[n % 2])
        source.run()
        screen.expect(frames[1])
        assert len(screen.scans()) > 8
        assert {run.hash for run in screen.scans()} \
            == {*map(screen.hash, frames[:2])}

        # The tiled bytes, as if they were a linear picture
        data = tile(twice(frames[2]))
        source.load(replace(buffers[1], format="XRGB8888"),
                    data.reshape(480, 640, 4)[..., 2::-1])
        source.run()
        screen.expect(frames[2])


@pytest.mark.parametrize("fourcc, kind, shifts, bits", [
    ("XR30", "<u4", (20, 10, 0), 10), ("XB30", "<u4", (0, 10, 20), 10),
    ("BX24", "<u4", (8, 16, 24), 8), ("RX24", "<u4", (24, 16, 8), 8),
    ("XR15", "<u2", (10, 5, 0), 5), ("XR12", "<u2", (8, 4, 0), 4),
    ("XR48", "<u8", (32, 16, 0), 16)])
def test_formats_that_the_panel_lacks(screen, source, fourcc, kind, shifts,
                                      bits):
    top = (1 << bits) - 1
    levels = np.rint(video.photograph(GLASS) / 255 * top)
    words = (levels.astype(kind) << np.array(shifts, kind)).sum(2, kind)
    real = {"<u2": "RG16", "<u4": "XR24", "<u8": "XR48"}[kind]
    set_mode(source, source.planar([words.view(np.uint8)], real, GLASS))
    with relabelled(screen, 0, fourcc):
        video.expect_like(screen, np.rint(levels * 255 / top).astype(np.uint8),
                          48)


@pytest.mark.parametrize("modifier, fourcc, words", [
    (SAND128, "", ["SAND128", "decode in software"]),
    (INTEL_X_TILED, "", ["INTEL X_TILED", "linear buffers"]),
    (0x7f << 56 | 5, "", ["0x7f00000000000005", "linear buffers"]),
    (0, "P030", ["format is P030", "XRGB8888"]),
    (T_TILED, "", ["too small for its T-tiled layout"])],
    ids=["sand", "x-tiled", "unknown", "p030", "short"])
def test_no_noise(screen, source, modifier, fourcc, words):
    picture = pictures.noise(GLASS)
    set_mode(source, source.buffer(picture))
    with relabelled(screen, modifier, fourcc) as program:
        screen.expect(pictures.solid(GLASS))
        [_, complaint] = program.output().splitlines()
        assert all(word in complaint for word in words), complaint

        screen.guest.run("rm /run/relabel")
        screen.expect(picture)
