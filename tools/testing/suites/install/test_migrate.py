# SPDX-License-Identifier: GPL-2.0-or-later
"""sitronix-dbi-setup --migrate. test_migrate_glass.py has the pictures."""

import re

import pytest

from harness.init_files import compiled

MIPI = r"dtoverlay=mipi-dbi-spi,spi0-0,speed=40000000," \
    r"compatible=wave\0panel-mipi-dbi-spi"
FBTFT = "dtoverlay=fbtft,st7789v,dc_pin=25"


def put(card, config, init="11; 36 a0; 29"):
    card.write(config.replace(" / ", "\n").encode() + b"\n")
    card.add("lib/firmware/wave.bin")
    (card.root / "lib/firmware/wave.bin").write_bytes(compiled(init))


def migrated(card, *args):
    card.setup("--migrate", "--yes", *args)
    return {*card.panel_params()}


def test_it_asks_and_keeps_the_other_lines(card):
    old = "dtparam=width=280,height=240,x-offset=20,i2c_arm=on,dc-gpio=25"
    put(card, f"[pi4] / {MIPI} / {old} / dtparam=backlight-gpio=18 / [all]")
    before = card.files()
    for args, answer in ([], ""), ([], "n\n"), (["--check"], "y\n"):
        said = card.setup("--migrate", *args, input=answer)
        assert "rotation=90" in said and "Nothing was changed" in said
        assert card.files() == before

    assert "reboot" in card.setup("--migrate", input="y\n")
    assert card.short().startswith(f"[pi4] / #{MIPI} / #{old} / #")
    assert " / dtparam=i2c_arm=on / [all]" in card.short()
    assert {*card.panel_params()} == {
        "chip=st7789vw", "spi0-0", "speed=40000000", "dc-gpio=25",
        "backlight-gpio=18", "width=240", "height=280", "y-offset=20",
        "rotation=90", "init=wave.bin"}
    assert "has no line for" in card.setup("--migrate", status=1)


@pytest.mark.parametrize("line, wanted", [
    ("dtoverlay=fbtft,spi0-1,st7789v,width=240,height=240,rotate=90,bgr,"
     "dc_pin=9,led_pin=13,cpol,cpha,fps=60",
     "chip=st7789vw spi0-1 speed=32000000 cpol cpha dc-gpio=9 no-miso "
     "backlight-gpio=13 width=240 height=240 y-offset=80 rotation=90 invert "
     "bgr"),
    ("dtoverlay=fbtft,adafruit18,buswidth=9,reset_pin=25,speed=8000000",
     "chip=st7735s speed=8000000 no-dc reset-gpio=25 width=128 height=160 "
     "rotation=180"),
    ("dtoverlay=adafruit-st7735r",
     "chip=st7735s speed=32000000 dc-gpio=24 reset-gpio=25 backlight-gpio=18 "
     "width=128 height=160 width-mm=28 height-mm=35 rotation=270"),
    ("dtoverlay=adafruit-st7735r,128x128,rotate=0,led_pin=5",
     "chip=st7735s speed=32000000 dc-gpio=24 reset-gpio=25 backlight-gpio=5 "
     "width=128 height=128 x-offset=2 y-offset=1 width-mm=25 height-mm=26 "
     "rotation=180 bgr"),
], ids=["st7789v", "adafruit18", "jianda", "okaya"])
def test_stock_overlays(card, line, wanted):
    put(card, line)
    assert {param for param in migrated(card) if "init=" not in param} == \
        {*wanted.split(), "write-only"}


@pytest.mark.long
@pytest.mark.parametrize("line, has", [
    (FBTFT, "e0 0e d0 05 0a 09"), (FBTFT, "bb 01 22"),
    (f"{FBTFT},gamma={'7f ' * 28},rotate=90", "e1 0e 7f 3f 3f 1f"),
    ("dtoverlay=fbtft,st7735r,dc_pin=25", "e0 10 0f 1a 0f 18"),
    ("dtoverlay=adafruit-st7735r", "e0 10 02 1c 07 12")])
def test_the_old_drivers_voltages_and_gamma_stay(card, line, has):
    put(card, line)
    name = re.search(r"init=(\S+)", " ".join(migrated(card)))[1]
    assert bytes.fromhex(has) in \
        (card.root / "lib/firmware" / name).read_bytes()


@pytest.mark.long
@pytest.mark.parametrize("size, init, given, chip", [
    ("480,height=320", "36 28", "", "st7796s"),
    ("240,height=240", "f0 c3; f0 96", "", "st7796s"),
    ("160,height=80", "36 60", "", "st7735s"),
    ("76,height=160", "e0" + " 00" * 14, "", "st7789vw"),
    ("128,height=128", "11", "chip=st7713", "st7713")])
def test_chip(card, size, init, given, chip):
    put(card, f"{MIPI} / dtparam=dc-gpio=25,width={size}", init)
    assert f"chip={chip}" in migrated(card, given)


def test_other_memories_are_offered(card):
    put(card, f"{MIPI} / dtparam=dc-gpio=25,width=128,height=160", "36 c0")
    assert "x-offset=4 y-offset=2 for 132x162" in \
        card.setup("--migrate", "--check")
    assert "x-offset=4" in migrated(card, "x-offset=4")


def test_nvm_commands_are_left_out(card):
    put(card, f"{MIPI} / dtparam=dc-gpio=25", "36 60; fe 29 a5; b7 14")
    assert "0xfe is left out" in card.setup("--migrate", "--yes")
    new, = card.root.glob("lib/firmware/st7789vw-*.bin")
    assert new.read_bytes() == compiled("36 60; b7 14")
    assert f"init={new.name}" in card.panel_params()


def test_overlay_of_the_users_own(card):
    card.compile("""/plugin/; &spi0 {
        lcd@1 { compatible = "sitronix,st7789v"; reg = <1>; rotate = <270>;
                dc-gpios = <&gpio 5 0>; led-gpios = <&gpio 6 1>; };
        touch@0 { compatible = "ti,ads7846"; reg = <0>; }; };""",
                 "overlays/mine.dtbo")
    card.put("dtoverlay=mine")
    assert "its device touch@0" in card.setup("--migrate", "--check")
    assert {"spi0-1", "dc-gpio=5", "backlight-gpio=6", "backlight-active-low",
            "rotation=270"} <= migrated(card)


def test_what_the_old_overlay_ignored_does_not_come_alive(card):
    put(card, f"{FBTFT},mirrored / dtparam=rotation=90")
    assert "mirrored, rotation=90." in card.setup("--migrate", "--yes")
    assert "rotation=90" not in card.panel_params()


@pytest.mark.parametrize("config, init, cause", [
    ("dtoverlay=mipi-dbi-spi", "11", "/lib/firmware/panel.bin, is missing"),
    (MIPI, "36 28; cf 00 c1 30", "for an ILI9341"),
    (MIPI, "36 00", "320x240 at 0,0 does not fit"),
    ("dtoverlay=fbtft,ili9341", "11", "names no ST7789V"),
    (f"{FBTFT},rotate=45", "11", "rotation is 45"),
    (f"{FBTFT},regwidth=16", "11", "bus converter"),
    (f"{FBTFT},gamma=1", "11", "two curves of 14"),
    (f"{FBTFT},reset_pin=25", "11", "DC and its reset"),
    (f"{FBTFT} / [pi4] / dtparam=rotate=90", "11", "under another filter"),
    (f"{FBTFT} / dtoverlay=sitronix-dbi-waveshare-2in0", "11", "chip select"),
])
def test_what_cannot_be_converted(card, config, init, cause):
    put(card, config, init)
    before = card.files()
    assert cause in card.setup("--migrate", "--yes", status=1)
    assert card.files() == before
