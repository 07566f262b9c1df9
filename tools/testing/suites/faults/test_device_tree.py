# SPDX-License-Identifier: GPL-2.0-or-later
"""Each number at and past its limits, and properties that contradict."""

import pytest

from faults import boards
from harness.panel import MEMORY, timing

HUGE = 0xffffffff
VOP, BIAS = "sitronix,vop-microvolt", "sitronix,bias-ratio"
REFRESH, ID = "sitronix,refresh-hz", "sitronix,spi-id"
FLOOR, VIRTUAL = "sitronix,min-refresh-hz", "sitronix,virtual-size"


def lines(count):
    return ", ".join(f"<&gpio {16 + n} 0>" for n in range(count))


def glass(**members):
    return {"panel-timing": {**timing((24, 32), (3, 5)), **{
        name.replace("_", "-"): value for name, value in members.items()}}}


def each(name, *values):
    return [({name: value}, name) for value in values]


def past_the_memory(chip):
    columns, rows = MEMORY[chip]
    return [(glass(**{name: value}), name.replace("_", "-"))
            for name, value in [
                ("hactive", columns + 1), ("vactive", rows + 1),
                ("hback_porch", columns - 23), ("vback_porch", rows - 31)]]


REFUSED = {
    ("st7789vw", "spi-4line"): [
        *past_the_memory("st7789vw"),
        *[(glass(**{name: value}), name.replace("_", "-"))
          for name in ("hactive", "vactive")
          for value in (0, 1, HUGE, None, True, "<8 8 8>")],
        *[(glass(**{name: HUGE}), name.replace("_", "-"))
          for name in ("hback_porch", "vback_porch")],
        *[(glass(**{name: 1}), name.replace("_", "-")) for name in (
            "hfront_porch", "hsync_len", "vfront_porch", "vsync_len")],
        *each("rotation", 1, 360, HUGE, -90, True, "90", "<90 0>"),
        *each("spi-max-frequency", 0, 999_999, True),
        *each("width-mm", 1001, HUGE), *each("height-mm", 1001, HUGE),
        *each(REFRESH, 0, 38, 120, HUGE, True),
        *each(FLOOR, 0, 38, 120, HUGE, True),
        ({FLOOR: 61, REFRESH: 60}, FLOOR),
        ({FLOOR: 50, "sitronix,keep-timing": True}, FLOOR),
        *each(VIRTUAL, True, 640, "<640 0>", "<0 0>", "<64 48 1>", "<7 32>",
              "<193 256>", "<192 257>", f"<{HUGE} {HUGE}>"),
        ({VIRTUAL: "<192 256>", "rotation": 90}, VIRTUAL),
        *[({VIRTUAL: size, "panel-timing": None}, VIRTUAL)
          for size in ("<29 39>", "<1920 2049>")],
        *each("format", "", True, 565, "r5g6b5" * 40),
        *each("firmware-name", "", True, "../../init"),
        *each(VOP, 12_000_000), *each(BIAS, 9), *each(ID, 0),
        *each("sitronix,on-chip-backlight", True),
        *each("data-gpios", lines(8)),
        *each("te-gpios", "<&gpio 0 0>"),
        *each("dc-gpios", "<&gpio 3 0>"),
        *each("reset-gpios", "<&gpio 0 0>")],
    ("st7787", "spi-3line"): [
        *past_the_memory("st7787"), *each(REFRESH, 56, 64),
        *each("dc-gpios", "<&gpio 0 0>")],
    ("st7713", "spi-4line"): [
        *past_the_memory("st7713"), *each(REFRESH, 60), *each(FLOOR, 60)],
    ("st7735s", "spi-4line"): [
        *past_the_memory("st7735s"), *each(REFRESH, 42, 77)],
    ("st7796s", "spi-4line"): [
        *past_the_memory("st7796s"), *each(REFRESH, 30, 79),
        *each("format", "r4g4b4")],
    ("st7781r", "spi-start-byte"): [
        *past_the_memory("st7781r"), *each(ID, 2, HUGE, True),
        *each("format", "r4g4b4"), *each("dc-gpios", "<&gpio 0 0>")],
    ("st7687s", "spi-4line"): [
        *past_the_memory("st7687s"), *each(BIAS, 0, 5, 13, HUGE),
        *each(VOP, 0, 8_719_999, 15_320_000, 18_000_001, HUGE),
        ({BIAS: 6}, VOP), *each("format", "r6x2g6x2b6x2")],
    ("st7781r", "8080-16"): [
        *each("data-gpios", None, *map(lines, (7, 9, 15, 17))),
        *each("dc-gpios", None), *each("wr-gpios", None),
        *each("enable-gpios", "<&gpio 9 0>"), *each("rw-gpios", "<&gpio 9 0>"),
        ({"wr-gpios": None, "rd-gpios": None, "enable-gpios": "<&gpio 7 0>"},
         "enable-gpios"),
        *each("format", "r6x2g6x2b6x2")],
    ("st7687s", "6800-8"): [
        *each("data-gpios", lines(16)), *each("rd-gpios", "<&gpio 9 1>")],
}


@pytest.mark.parametrize("chip, bus", [
    board if board[1] == "spi-start-byte"
    else pytest.param(*board, marks=pytest.mark.long) for board in REFUSED])
def test_refused_by_name(rig, chip, bus):
    rig.allow_log("sitronix-dbi .*(error -|must be)"
                  "|contains '..'|OF: size of rotation")
    wrong = []
    for props, name in REFUSED[chip, bus]:
        known = len(rig.log())
        screen = boards.plug(rig, chip, bus, props=props, probes=None)
        log = rig.log()[known:]
        if screen.bound or name not in log or screen.state()["commands"]:
            wrong.append(f"{props}: {log}")
    assert not wrong, "\n".join(wrong)


def corners(chip):
    """The smallest glass, and the thinnest ones, at the ends of the memory"""
    columns, rows = MEMORY[chip]
    return [{"chip": chip, "size": size, "offset": offset, "rotation": turn}
            for size, offset, turn in [
                ((2, 2), (0, 0), 0), ((3, 2), (columns - 3, rows - 2), 90),
                ((columns, 2), (0, rows - 2), 180),
                ((2, rows), (columns - 3, 0), 270)]]


@pytest.mark.long
@pytest.mark.parametrize("panel", [
    *(panel for chip in MEMORY for panel in corners(chip)),
    {"hz": 1_000_000}, {"props": {"width-mm": 1000, "height-mm": 0}},
    {"props": {REFRESH: 39}}, {"props": {REFRESH: 119}},
    *({"chip": chip, "props": {REFRESH: hz}} for chip, hz in [
        ("st7787", 57), ("st7787", 63), ("st7735s", 43), ("st7735s", 76),
        ("st7796s", 31), ("st7796s", 78)]),
    {"chip": "st7781r", "props": {ID: 1}, "lcd": {"spi-id": 1}},
    *({"chip": "st7687s", "props": {BIAS: bias, VOP: vop}} for bias, vop in [
        (6, 6_000_000), (9, 8_720_000), (9, 15_319_999), (12, 11_400_000)]),
], ids=str)
def test_at_a_limit_it_draws(rig, panel):
    boards.plug(rig, **panel).check()


@pytest.mark.long
def test_the_highest_clock_is_obeyed_with_a_warning(rig):
    rig.allow_breach("clock")
    boards.plug(rig, hz=HUGE).check()
    rig.expect_log("above the datasheet's limit")
