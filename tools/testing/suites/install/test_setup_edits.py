# SPDX-License-Identifier: GPL-2.0-or-later
"""Which lines set-up changes, in which file, and what it keeps."""

import pytest

W = "waveshare-2in0"
SECOND = "spi0-1,dc-gpio=24,reset-gpio=23,backlight-gpio=22"


@pytest.mark.parametrize("before, command, after", [
    # Parameters that are not named stay.
    ("W,dc-gpio=24", f"{W} rotation=90", "W,dc-gpio=24,rotation=90"),
    ("W,rotation=90,bgr", f"{W} rotation=0", "W,rotation=0,bgr"),
    ("W,spi0-1,no-reset", f"{W} reset-gpio=5", "W,spi0-1,reset-gpio=5"),
    ("W,spi0-1,bgr", f"{W} spi0-0", "W,bgr,spi0-0"),
    ("W,no-backlight", f"{W} backlight-gpio=5", "W,backlight-gpio=5"),
    ("W,dc-gpio=24,bgr", f"{W} --reset bgr", "W,bgr"),
    ("W # mine", f"{W} bgr", "# mine / W,bgr"),
    # Other panels
    (f"W,{SECOND} / @waveshare-1in14", f"{W} bgr",
     f"W,{SECOND},bgr / @waveshare-1in14"),
    ("W", f"--add waveshare-1in14 {SECOND}", f"W / @waveshare-1in14,{SECOND}"),
    ("W", f"--add {W} spi0-1 no-backlight", "W / W,spi0-1,no-backlight"),
    (f"W / W,{SECOND}", f"{W} spi0-1 bgr", f"W / W,{SECOND},bgr"),
    ("W", "pimoroni-pirate-audio", "@pimoroni-pirate-audio"),
    # dtparam lines
    ("W / dtparam=rotation=90,i2c_arm=on", f"{W} rotation=180",
     "W,rotation=180 / dtparam=i2c_arm=on"),
    ("W / [pi4] / dtparam=rotation=90,bgr / [all]", f"{W} rotation=180",
     "W,rotation=180 / [pi4] / dtparam=bgr / [all]"),
    ("W / dtoverlay= / dtparam=rotation=90", f"{W} rotation=180",
     "W,rotation=180 / dtoverlay= / dtparam=rotation=90"),
    ("W / [pi5] / dtoverlay=dwc2 / [all] / dtparam=speed=1000000",
     f"{W} speed=2000000",
     "W,speed=2000000 / [pi5] / dtoverlay=dwc2 / [all]"),
    # Filters that exclude each other
    ("[pi4] / W,speed=62500000 / [pi5] / W / [all]", f"{W} bgr",
     "[pi4] / W,speed=62500000,bgr / [pi5] / W,bgr / [all]"),
    ("[gpio4=0] / W / [gpio4=1] / W,bgr / [all]", f"{W} invert=0",
     "[gpio4=0] / W,invert=0 / [gpio4=1] / W,bgr,invert=0 / [all]"),
    ("[0x11111111] / W / [0x22222222] / W / [all]", f"{W} bgr",
     "[0x11111111] / W,bgr / [0x22222222] / W,bgr / [all]"),
    ("[pi4] / W / [board-type=0x17] / W / [all]", f"{W} bgr",
     "[pi4] / W,bgr / [board-type=0x17] / W,bgr / [all]"),
    # The bus's overlay has to come first.
    ("W / dtoverlay=spi1-1cs / dtparam=cs0_pin=5", f"{W} spi1-0",
     "dtoverlay=spi1-1cs / dtparam=cs0_pin=5 / W,spi1-0"),
])
def test_edit(card, before, command, after):
    card.put(before)
    card.settle(command)
    assert card.short() == after


@pytest.mark.parametrize("before, command, after, warning", [
    ("W,spi0-1,dc-gpio=24 / @waveshare-1in14", f"{W} rotation=90",
     "W,spi0-1,dc-gpio=24,rotation=90 / @waveshare-1in14", "GPIO 18 is both"),
    ("W,dc-gpio=24,bgr", "waveshare-1in9 bgr", "@waveshare-1in9,bgr",
     "dc-gpio=24 did not carry over"),
    ("W", f"waveshare-1in14 {SECOND}", f"@waveshare-1in14,{SECOND}", "--add"),
    ("W / W", f"{W} bgr", "W,bgr / W,bgr", "already uses chip select"),
    ("W,rotate=90", f"{W} bgr", "W,rotate=90,bgr", "skips 'rotate=90'"),
    ("[pi4] / W / [cm4] / W / [all]", W, "[pi4] / W / [cm4] / W / [all]",
     "on a CM4, line 4"),
])
def test_edit_with_a_warning(card, before, command, after, warning):
    card.put(before)
    assert warning in card.setup(*command.split()).partition("Warning")[2]
    assert card.short() == after


@pytest.mark.parametrize("before, command, question", [
    ("W", "--add waveshare-1in14", "spi0-0 already has a panel"),
    ("W", "--add waveshare-1in14 spi0-1", "GPIO 18 is both"),
    (f"W,{SECOND} / @waveshare-1in14", f"{W} spi0-0", "has another panel"),
    ("dtoverlay=spi1-1cs / W,spi0-1 / W,spi1-0", f"{W} bgr", "several"),
    ("[pi4] / W / [pi5] / @waveshare-1in14", "waveshare-1in9", "several"),
])
def test_unclear_request(card, before, command, question):
    card.put(before)
    assert question in card.refusal(command)


def test_running_model_decides_which_board_is_replaced(card):
    card.put("[pi4] / W / [pi5] / @waveshare-1in14 / [all]")
    card.run_on("5 Model B")
    card.settle("waveshare-1in9")
    assert card.short() == "[pi4] / W / [pi5] / @waveshare-1in9 / [all]"


@pytest.mark.parametrize("config, extra, added", [
    ("include extra.txt", "[pi4] / arm_boost=1", "[all] / W"),
    ("[pi4] / include extra.txt", "[all]", "[all] / W"),
    ("include extra.txt", "include extra.txt / [pi4] / [all]", "W"),
    ("include gone.txt", "", "W"),
])
def test_filter_of_an_included_file(card, config, extra, added):
    card.put(config)
    card.put(extra, "extra.txt")
    before = card.files()
    card.settle(W)
    assert card.short() == f"{config} / {added}"
    card.setup("--remove")
    assert card.files() == before


@pytest.mark.parametrize("start, end, last", [
    (b"", b"\n", b"\n"), (b"\xef\xbb\xbf", b"\r\n", b"\r\n"),
    (b"", b"\r\n", b"")])
def test_line_in_an_included_file(card, start, end, last):
    line = b"dtoverlay=sitronix-dbi-waveshare-2in0"
    card.put("include volumio.txt")
    card.put("core_freq_fixed=1 / include user/config.txt", "volumio.txt")
    card.put("", "user/config.txt")
    user = card.boot / "user/config.txt"
    user.write_bytes(start + line + end + b"dtparam=bgr,audio=on" + last)

    card.settle(f"{W} rotation=90")
    assert card.text == b"include volumio.txt\n"
    assert user.read_bytes() == start + line + b",bgr,rotation=90" + end + \
        b"dtparam=audio=on" + last
    assert f"Line 1 of {user} has" in card.doctor()

    card.setup("--remove")
    assert user.read_bytes() == start + b"dtparam=audio=on" + last


def test_removal_takes_every_parameter_of_ours(card):
    card.put("[pi6] / W / [all] / W / dtparam=rotation=90,i2c_arm=on / [pi4] "
             "/ dtparam=bgr / arm_boost=1")
    card.setup("--remove")
    assert card.short() == \
        "[pi6] / [all] / dtparam=i2c_arm=on / [pi4] / arm_boost=1"


def test_unreadable_include_is_named(card):
    card.put("include extra.txt")
    (card.boot / "extra.txt").write_text("dtoverlay=fbtft", "utf-16")
    assert "extra.txt is UTF-16" in card.setup(W)
    (card.boot / "extra.txt").write_text("dtoverlay=sitronix-dbi", "utf-16")
    assert "extra.txt is UTF-16" in card.refusal(W)
