# SPDX-License-Identifier: GPL-2.0-or-later
"""Names that are nearly right, and a board that is left out."""

import pytest

from pi.boards import BOARDS
from piconfig import nearmiss, overlay


@pytest.mark.parametrize("typed, meant", [
    ("whisplay", "pisugar-whisplay"), ("pisugar-wisplay", "pisugar-whisplay"),
    ("waveshare-2inch", "waveshare-2in0"), ("wavshare-2in0", "waveshare-2in0"),
    ("Waveshare_1.69inch_LCD", "waveshare-1in69"),
    ("waveshare-1inch3", "waveshare-1in3"),
    ("waveshare-1.44", "waveshare-1in44-hat"),
    ("displayhatmini", "pimoroni-display-hat-mini"),
    ("pirateaudio", "pimoroni-pirate-audio"),
    ("sitronix-dbi-waveshare-1in9", "waveshare-1in9"),
    ("minipitft", "adafruit-minipitft-1in14 adafruit-minipitft-1in3"),
    ("waveshare", ""), ("hyperpixel4", ""), ("", ""), ("-", "")])
def test_boards(typed, meant):
    assert nearmiss.closest(typed, BOARDS) == meant.split()


@pytest.mark.parametrize("typed, meant", [
    ("rotate", "rotation"), ("dc_pin", "dc-gpio"), ("rst", "reset-gpio"),
    ("led_pin", "backlight-gpio"), ("xoffset", "x-offset"), ("BGR", "bgr"),
    ("heigth", "height"), ("inverted", "invert"), ("spi0.1", "spi0-1"),
    ("noconsole", "no-console"), ("kernel", None)])
def test_parameters(staged, typed, meant):
    dtbo = staged / "share/sitronix-dbi/overlays/sitronix-dbi.dtbo"
    known = overlay.Overlay(dtbo.read_bytes()).parameters
    assert nearmiss.closest(typed, known)[:1] == [meant] * bool(meant)


def test_set_up_suggests_them(card):
    assert card.refusal("whisplay").endswith(
        "unknown board 'whisplay'. Did you mean pisugar-whisplay?\n")
    card.put("W")
    assert "'rotate'. Did you mean rotation?" in card.refusal("rotate=90")


def test_the_board_may_be_left_out(card):
    assert "name a board" in card.refusal("rotation=90")
    card.put("W,bgr")
    card.settle("invert=0 rotation=90")
    assert card.short() == "W,bgr,invert=0,rotation=90"
    assert "Lower height to at most 300" in card.refusal("y-offset=20")
    assert "name a board" in card.refusal("")
