# SPDX-License-Identifier: GPL-2.0-or-later
"""What set-up refuses or warns of, and that doctor says the same."""

import re
import subprocess

import pytest

from vm import host

W = "waveshare-2in0"
ST7687S = "generic chip=st7687s dc-gpio=25"

REFUSED = [
    ("", f"{W} speed=40", "at least 1000000"),
    ("", f"{W} dc-gpio=99", "dc-gpio=99 is not a pin"),
    ("", f"{W} dc-gpio=10", "DC and MOSI of SPI0"),
    ("", f"{W} te-gpio=9", "Add no-miso"),
    ("", f"{W} backlight-gpio=7", "CS1 of SPI0"),
    ("", f"{W} reset-gpio=25", "DC and its reset"),
    ("", f"{W} width=320 height=240", "memory of 240x320"),
    ("", "waveshare-1in14 x-offset=106", "width=135 with x-offset=106"),
    ("", f"{W} height=1", "too small"),
    ("", f"{W} chip=st7713", "memory of 132x132"),
    ("", f"{W} chip=st7787", "add no-dc"),
    ("", f"{W} refresh-hz=30", "39 to 119"),
    ("", "waveshare-1in8 y-offset=3", "memory of 132x162"),
    ("", "waveshare-1in8 keep-timing", "does not take keep-timing"),
    ("", "waveshare-3in5-g format=r4g4b4", "one of r5g6b5"),
    ("", f"{W} width-mm=1001", "0 to 1000"),
    ("", f"{W} min-refresh-hz=38", "39 to 119"),
    ("", f"{W} min-refresh-hz=50 refresh-hz=45", "above refresh-hz=45"),
    ("", f"{W} min-refresh-hz=50 keep-timing", "cannot go with min-refresh"),
    ("", f"{W} refresh-hz=50 keep-timing", "cannot go with refresh-hz"),
    ("", f"{ST7687S} min-refresh-hz=50", "does not take min-refresh-hz"),
    ("", f"{W} virtual-height=480", "go together"),
    ("", f"{W} virtual-width=1921 virtual-height=480", "8 to 1920"),
    ("", f"{W} rotation=90 virtual-width=640 virtual-height=1921",
     "virtual-height=1921 is out of range"),
    ("", f"{W} virtual-width=29 virtual-height=39", "30 wide or 40 high"),
    ("", f"{W} spi-id=1", "does not take spi-id"),
    ("", "generic chip=st7781r format=r4g4b4", "one of r5g6b5"),
    ("", f"{ST7687S} vop-microvolt=8000000", "8700000 to 15300000"),
    ("", f"{W} backlight-gpio=12 backlight-pwm backlight-def-brightness=16",
     "0 to 15"),
    ("dtoverlay=spi0-0cs", W, "'dtoverlay=spi0-0cs', leaves SPI0 without"),
    ("dtoverlay=spi0-1cs", "pimoroni-pirate-audio", "to dtoverlay=spi0-2cs"),
    ("dtoverlay=spi0-2cs,cs0_pin=25", W, "DC and CS0 of SPI0"),
    ("dtoverlay=spi0-2cs / dtparam=cs1_pin=27", W, "reset and CS1 of SPI0"),
    ("", f"{W} spi1-0 backlight-gpio=22", "the line dtoverlay=spi1-1cs"),
    ("dtoverlay=spi1-1cs,cs0_pin=5", f"{W} spi1-1", "dtoverlay=spi1-2cs"),
    ("dtoverlay=spi1-1cs", f"{W} spi1-0", "backlight and CS0 of SPI1"),
    ("dtoverlay=spi1-3cs", W, "backlight and CS0 of SPI1"),
    ("dtoverlay=spi4-2cs", f"{W} spi4-0", "DC and CS1 of SPI4"),
]
WARNED = [
    ("dtoverlay=hifiberry-dac", W, "also uses GPIO 18"),
    ("dtoverlay=w1-gpio,gpiopin=27", W, "GPIO 27, the panel's reset"),
    ("dtparam=i2c_arm=on", f"{W} te-gpio=3", "'i2c_arm', also uses GPIO 3"),
    ("enable_uart=1", f"{W} te-gpio=14", "also uses GPIO 14"),
    ("dtparam=i2s=on / dtoverlay=spi1-1cs,cs0_pin=5",
     f"{W} spi1-0 no-backlight", "MOSI of SPI1"),
    ("[pi5] / dtoverlay=spi0-0cs / [all]", W, "on a Pi 5, line 2"),
    ("[pi4] / dtoverlay=spi1-1cs,cs0_pin=5 / [all]", f"{W} spi1-0",
     "nothing provides spi1-0"),
    ("[0x1234abcd] / dtoverlay=fbtft / [all]", W,
     "where [SERIAL NUMBER] applies"),
    ("dtoverlay=ads7846", "no-cs-240x240", "cannot share"),
    ("", f"{W} dc-gpio=30", "not a pin of the header"),
]


def write_by_hand(card, config, command):
    board, *params = command.split()
    line = "@" + board if board != "generic" else "dtoverlay=sitronix-dbi"
    card.put(f"{config} / {line} / dtparam={','.join(params)}")


@pytest.mark.parametrize("config, command, cause", REFUSED)
def test_refused(card, config, command, cause):
    card.put(config)
    assert cause in card.refusal(command)
    write_by_hand(card, config, command)
    assert re.search(f"PROBLEM .*{re.escape(cause)}", card.doctor(), re.I)


@pytest.mark.parametrize("config, command, cause", WARNED)
def test_warned(card, config, command, cause):
    card.put(config)
    assert re.search(f"Warning: .*{re.escape(cause)}",
                     card.setup(*command.split()))
    assert re.search(f"PROBLEM .*{re.escape(cause)}", card.doctor(), re.I)


@pytest.mark.parametrize("config, command", [
    ("dtoverlay=spi0-0cs", "no-cs-240x240 te-gpio=8"),
    ("dtoverlay=spi0-1cs", f"{W} te-gpio=7"),
    ("dtoverlay=spi0-2cs,no_miso", f"{W} dc-gpio=9"),
    ("dtoverlay=spi1-2cs", f"{W} spi1-1 backlight-gpio=10"),
    ("dtoverlay=spi3-1cs", f"{W} spi3-0"),
    ("dtoverlay=spi-rtc,ds3234,spi0_1", W),
    ("dtoverlay=mcp23s17,s17-spi0-1-present", W),
    ("dtoverlay=hifiberry-dac", "pimoroni-pirate-audio"),
    ("dtparam=i2s=on / dtparam=i2s=off", W),
    ("dtoverlay=ads7846,speed=2000000,penirq=17", "waveshare-3in5-g"),
    ("dtoverlay=goodix,addr=0x5d", "waveshare-3in5-f"),
    ("dtoverlay=goodix,addr=0x5d,interrupt=4,reset=17", "luckfox-3in5-ctp"),
    ("", f"{W} dc-gpio=9 no-miso speed=80000000"),
    ("", f"{W} width=2 x-offset=238 speed=1000000 refresh-hz=119"),
    ("", f"{ST7687S} vop-microvolt=14760000"),
    ("", f"{W} plain min-refresh-hz=39 virtual-width=30 virtual-height=8"),
    ("", f"{W} rotation=90 virtual-width=2048 virtual-height=1920"),
])
def test_accepted(card, config, command):
    card.put(config)
    card.settle(command)


def test_every_preset_is_accepted(card):
    for preset in (host.TOP / "dt-bindings/overlays").glob("*.dtso"):
        said = card.setup("--check", preset.stem)
        assert not said.count("Warning") or preset.stem == "generic"


@pytest.mark.parametrize("model, config, params, cause", [
    ("3 Model B", "dtoverlay=spi3-1cs", "spi3-0", "no SPI3"),
    ("5 Model B", "", "spi-3wire", "cannot do spi-3wire"),
    ("Zero 2 W", "dtoverlay=spi1-1cs,cs0_pin=5", "spi1-0 cpha", "cpha"),
    ("Compute Module 4", "[pi4] / dtoverlay=spi0-0cs", "", "spi0-0cs"),
])
def test_running_model_makes_it_a_refusal(card, model, config, params, cause):
    card.put(config)
    assert cause in card.setup("--check", W, params)
    card.run_on(model)
    assert cause in card.refusal(f"{W} {params}")


@pytest.mark.parametrize("params, warning", [
    ("", "chip select spi0-0"), (",second", None), (",second,irq=25", "25")])
def test_other_overlay_is_read_with_its_parameters(card, params, warning):
    subprocess.run(
        ["dtc", "-q@", "-Odtb", "-o", card.boot / "overlays/adc.dtbo"],
        check=True, text=True, input="""/dts-v1/; /plugin/;
        &spi0 { adc: adc@0 { reg = <0>; ready-gpios = <&gpio 4 0>; }; };
        / { __overrides__ { second = <&adc>, "reg:0=1";
                            irq = <&adc>, "ready-gpios:4"; }; };""")
    card.put(f"dtoverlay=adc{params}")
    said = card.setup(W).partition("Warning")[2]
    assert warning in said if warning else not said


@pytest.mark.parametrize("config, advice", [
    ("#W", "sitronix-dbi-setup BOARD"),
    ("@waveshare-2in01,bgr", "waveshare-2in01.dtbo is missing"),
    ("W" + ",bgr" * 16, "cut off after 98"),
    ("[pi4] / W", "only where [pi4] applies"),
    ("[pi4] / [all] / W", "Reboot."),
])
def test_doctor_on_why_there_is_no_panel(card, config, advice):
    card.setup(W)
    card.put(config)
    problems = re.findall("PROBLEM .*", card.doctor())
    assert advice in problems[0]
    assert all("module is not built" in other for other in problems[1:])


def test_doctor_quotes_nothing_private(card):
    """panelctl report includes what doctor says."""
    card.put("decode_MPG2=0xfeed / [EDID=SECRET] / dtoverlay=w5500,mac=feed / "
             "[all] / [0x0000feed] / W / dtparam=bgr,bdaddr=feed")
    said = card.doctor().replace(str(card.root), "")
    assert "w5500" in said and "waveshare-2in0,bgr'" in said
    assert not re.search("feed|secret", said, re.I)
