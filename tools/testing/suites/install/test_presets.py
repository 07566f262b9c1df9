# SPDX-License-Identifier: GPL-2.0-or-later
"""The presets, against the schematics and programs that boards.md cites."""

from collections import namedtuple

import numpy as np
import pytest

from harness import chips, pictures
from harness.chips import RATED_HZ
from harness.panel import MIPI_DBI, Panel, mipi_dbi_init_file, timing
from vm import host

MADCTL, MADCTL_MV = 0x36, 0x20

# What a board's software does. It rotates its picture counter-clockwise by
# @degrees, and writes it at @origin under @madctl. @mhz is the fastest clock
# that it asks for.
Source = namedtuple(
    "Source", "cs dc reset te mhz size madctl origin degrees chip inverts",
    defaults=("st7789vw", True))


def module(size, madctl, origin, *chip):
    """A loose module has no top, so a library's landscape is rotated back."""
    degrees = {0x60: 90, 0xa0: 270}.get(madctl & 0xe0, 0)
    return Source(0, 25, 27, None, 40, size, madctl, origin, degrees, *chip)


SOURCES = {
    "adafruit-bonnet-1in3":
        Source(0, 25, None, None, 60, (240, 240), 0xc0, (0, 80), 180),
    "adafruit-braincraft":
        Source(0, 25, None, None, 40, (240, 240), 0x00, (0, 0), 0),
    "adafruit-minipitft-1in14":
        Source(0, 25, None, None, 64, (135, 240), 0xc0, (53, 40), 90),
    "adafruit-minipitft-1in3":
        Source(0, 25, None, None, 64, (240, 240), 0xc0, (0, 80), 180),
    "pimoroni-display-hat-mini":
        Source(1, 9, None, 25, 60, (320, 240), 0x70, (0, 0), 180),
    **dict.fromkeys(
        ["pimoroni-pirate-audio", "pimoroni-1in3", "pimoroni-weather-hat"],
        Source(1, 9, None, None, 80, (240, 240), 0x70, (0, 0), 90)),
    "pimoroni-1in3-round":
        Source(1, 9, None, None, 80, (240, 240), 0x70, (40, 0), 90),
    "pisugar-whisplay":
        Source(0, 27, 4, None, 100, (240, 280), 0xc0, (0, 20), 0),
    "seengreat-1in3":
        Source(0, 25, 27, None, 8, (240, 240), 0x60, (0, 0), 180),
    "seengreat-1in44": Source(0, 25, 27, None, 8, (128, 128), 0x68, (1, 2), 0,
                              "st7735s", False),
    "seengreat-2in0":
        module((320, 240), 0x70, (0, 0))._replace(reset=22, mhz=4),
    "waveshare-1in3-hat":
        Source(0, 25, 27, None, 84.5, (240, 240), 0x70, (0, 0), 0),
    "no-cs-240x240": module((240, 240), 0x00, (0, 0)),
    "waveshare-1in14": module((240, 135), 0x70, (40, 53)),
    "waveshare-1in3": module((240, 240), 0x70, (0, 0)),
    "waveshare-1in47": module((172, 320), 0x00, (34, 0)),
    "waveshare-1in54": module((240, 240), 0x70, (0, 0)),
    "waveshare-1in69": module((240, 280), 0x00, (0, 20)),
    "waveshare-1in9": module((170, 320), 0x00, (35, 0)),
    "waveshare-2in0": module((240, 320), 0x00, (0, 0)),
    "waveshare-0in96": module((160, 80), 0xa8, (1, 26), "st7735s"),
    "waveshare-1in8": module((160, 128), 0x60, (1, 2), "st7735s", False),
    "waveshare-1in44-hat": Source(0, 25, 27, None, 9, (128, 128), 0x68, (1, 2),
                                  0, "st7735s", False),
    **dict.fromkeys(["pimoroni-enviro-plus", "pimoroni-grow-hat-mini"], Source(
        1, 9, None, None, 10, (80, 160), 0xc8, (26, 1), 270, "st7735s")),
    "pimoroni-automation-hat-mini":
        Source(1, 9, None, None, 4, (80, 160), 0xc8, (26, 1), 270, "st7735s"),
    "pimoroni-0in96":
        Source(1, 9, None, None, 4, (80, 160), 0xc8, (26, 1), 90, "st7735s"),
    **dict.fromkeys(
        ["luckfox-3in5-ctp", "waveshare-3in5-f", "waveshare-3in5-g"],
        Source(0, 22, 27, None, 48, (320, 480), 0x48, (0, 0), 0, "st7796s")),
}
# What that software sets: VCOM, and the two ends of its gamma tables
TUNING = {
    **dict.fromkeys(["pimoroni-display-hat-mini", "pimoroni-pirate-audio",
                     "pimoroni-1in3", "pimoroni-1in3-round",
                     "pimoroni-weather-hat", "seengreat-1in3",
                     "waveshare-1in3-hat"], ("37", "d0 04 0d", "20 23")),
    **dict.fromkeys(["waveshare-1in14", "waveshare-1in3", "waveshare-1in54"],
                    ("19", "d0 04 0d", "20 23")),
    "waveshare-1in47": ("35", "f0 00 04", "29 32"),
    "waveshare-1in69": ("35", "f0 06 0b", "2a 2e"),
    "waveshare-1in9": ("13", "00 03 07", "25 27"),
    **dict.fromkeys(["waveshare-2in0", "seengreat-2in0"],
                    ("1f", "d0 08 11", "2f 31")),
    "pisugar-whisplay": ("32", "d0 08 0e", "31 34"),
    "seengreat-1in44": ("0a", "12 1c 10", "03 10"),
    "waveshare-0in96": ("0e", "10 0e 02", "0e 10"),
    **dict.fromkeys(["waveshare-1in8", "waveshare-1in44-hat"],
                    ("0e", "0f 1a 0f", "03 10")),
    **dict.fromkeys(["pimoroni-0in96", "pimoroni-enviro-plus",
                     "pimoroni-automation-hat-mini", "pimoroni-grow-hat-mini"],
                    ("0e", "02 1c 07", "02 10")),
    **dict.fromkeys(
        ["luckfox-3in5-ctp", "waveshare-3in5-f", "waveshare-3in5-g"],
        ("0a", "d0 08 0f", "2c 32")),
}
PRESETS = sorted(
    file.stem for file in host.TOP.glob("dt-bindings/overlays/*.dtso")
    if file.stem != "generic")


def preset_node(staged, board, name, unit="-tu"):
    """The cells of each property of a node in the compiled overlay."""
    dtbo = staged / f"share/sitronix-dbi/overlays/sitronix-dbi-{board}.dtbo"

    def fdtget(option, *where):
        return host.run("fdtget", option, dtbo, *where).split()

    node, = (f"/{fragment}/__overlay__/{name}"
             for fragment in fdtget("-l", "/")
             if "__overlay__" in fdtget("-l", f"/{fragment}")
             and name in fdtget("-l", f"/{fragment}/__overlay__"))
    return {prop: [*map(int, fdtget(unit, node, prop))]
            for prop in fdtget("-p", node)}


@pytest.mark.parametrize("board", PRESETS)
def test_preset_has_its_boards_pins_and_a_proven_clock(staged, board):
    source = SOURCES[board]
    panel = preset_node(staged, board, f"display@{source.cs}")

    pins = {name.removesuffix("-gpios"): cells[1:]
            for name, cells in panel.items() if name.endswith("-gpios")}
    assert pins == {name: [getattr(source, name), 0]
                    for name in ("dc", "reset", "te") if getattr(source, name)}
    assert panel["spi-max-frequency"] == [min(source.mhz, 62.5) * 1e6]


@pytest.mark.long
@pytest.mark.parametrize("board", PRESETS)
def test_preset_tunes_its_glass(rig, staged, board):
    source = SOURCES[board]
    commands = preset_node(staged, board, f"display@{source.cs}", "-tbu") \
        .get("sitronix,init-commands")
    assert bool(commands) == (board in TUNING)
    if commands:
        screen = chips.plug(rig, source.chip, **chips.SMALL_GLASS, props={
            "sitronix,init-commands": f"[{bytes(commands).hex()}]"})
        screen.check()
        state = screen.state()
        vcom = "reg_bb" if source.chip == "st7789vw" else "reg_c5"
        assert (state[vcom], state["reg_e0"][:8], state["reg_e1"][-5:]) \
            == TUNING[board]


@pytest.mark.long
@pytest.mark.parametrize("board", PRESETS)
def test_preset_agrees_with_its_boards_software(rig, staged, board):
    """panel-mipi-dbi plays the software, on the glass that the preset says."""
    source = SOURCES[board]
    panel = preset_node(staged, board, f"display@{source.cs}")
    glass = preset_node(staged, board, "panel-timing")
    # The console overruns panel-mipi-dbi's buffer if the width is odd, so
    # such a picture gets one more column, which falls beside the glass.
    width, height = source.size
    padded = (width + width % 2, height)
    peer = Panel(
        source.chip, driver=MIPI_DBI, hz=RATED_HZ[source.chip],
        inverted=source.inverts,
        rotation=90 if source.madctl & MADCTL_MV else 0,
        size=(*glass["hactive"], *glass["vactive"]),
        offset=(*glass["hback-porch"], *glass["vback-porch"]),
        lcd={flag: f"sitronix,{flag}" in panel
             for flag in ("inverted", "bgr", "mirrored")},
        props={"compatible": '"maker", "panel-mipi-dbi-spi"',
               "panel-timing": timing(padded, source.origin)})
    rig.firmware("maker.bin",
                 mipi_dbi_init_file(peer) + bytes([MADCTL, 1, source.madctl]))
    screen, = rig.plug(peer)
    screen.size = padded

    sent = pictures.cut(pictures.card(padded), "rgb565")
    screen.show(sent)
    screen.settle()

    upright = np.rot90(sent[:, :width], -source.degrees // 90)
    rotation, = panel.get("rotation", [0])
    assert np.array_equal(pictures.cut(screen.glass(), "rgb565"),
                          np.rot90(upright, rotation // 90))
