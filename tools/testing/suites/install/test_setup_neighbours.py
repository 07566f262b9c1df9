# SPDX-License-Identifier: GPL-2.0-or-later
"""Set-up stops no other panel, and says what it takes from other devices."""

import re

import pytest

W = "waveshare-2in0"
SECOND = "spi0-1,dc-gpio=22,reset-gpio=23,backlight-gpio=5"


@pytest.mark.parametrize("config, command, cause", [
    (f"W / @waveshare-1in8,{SECOND}", "--reset waveshare-1in8",
     "already uses chip select spi0-0"),
    ("@no-cs-240x240", f"--add {W} {SECOND}", "without a CS pin"),
    (f"W,{SECOND}", "--add no-cs-240x240", "without a CS pin"),
    ("@pimoroni-pirate-audio / W,te-gpio=9",
     "waveshare-1in8 " + SECOND, "would stop: GPIO 9 is both"),
])
def test_another_panel_is_not_stopped(card, config, command, cause):
    card.put(config)
    assert cause in card.refusal(command)


@pytest.mark.parametrize("config, command, cause", [
    ("dtoverlay=ads7846,cs=0", "pimoroni-pirate-audio", "without MISO"),
    ("dtoverlay=mcp2515-can1", f"{W} no-miso", "without MISO"),
    ("dtoverlay=ads7846", f"{W} cpol cpha", "without a CS pin"),
    ("dtoverlay=audremap,pins_18_19", W, "also uses GPIO 18"),
    ("dtoverlay=audremap", f"{W} backlight-pwm", "also needs hardware PWM"),
    ("dtoverlay=pwm-ir-tx", f"{W} backlight-pwm", "also needs hardware PWM"),
    ("gpio=12,17-19=a5", W, "also uses GPIO 18"),
    ("dtparam=i2c_vc=on", f"{W} te-gpio=1", "also uses GPIO 1,"),
])
def test_taking_from_another_device(card, config, command, cause):
    card.put(config)
    assert re.search(f"Warning: .*line 1 .*{cause}",
                     card.setup(*command.split()))


@pytest.mark.parametrize("source, warns", [
    ("&audio_pins { brcm,pins = <18 19>; };", True),
    ("&audio_pins { brcm,pins = <12 13>; };", False),
    ("&uart0_pins { brcm,pins = <24 25>; };", True),
    ("&gpio { audio_pins { brcm,pins = <18 19>; }; };", True),
    ("&gpio { spare { brcm,pins = <18>; }; };", False),
    ('&{/soc/gpio/i2s} { pins = "gpio27"; };', True),
    ("&clocks { pinctrl-0 = <&pcm_gpio18>; };", True),
    ("&i2c3 { pinctrl-0 = <&rp1_i2c3_25_26>; };", True),
    ("&i2c1 { a { interrupts-extended = <&gpio 27 2>; }; };", True),
])
def test_overlay_that_changes_the_base_tree(card, source, warns):
    card.compile(f"/plugin/; {source}", "overlays/other.dtbo")
    card.put("dtoverlay=other")
    assert ("'dtoverlay=other', also uses GPIO" in card.setup(W)) == warns


def test_a_level_at_boot_takes_no_pin(card):
    card.put("gpio=18=op,dh")
    card.settle(W)


HEADER = b"MIPI DBI" + bytes(7) + b"\1"


@pytest.mark.parametrize("data, cause", [
    (b"command 0xb7 0x14\n", "not a compiled init file"),
    (HEADER + b"\xb7\2\x14", "cut off"),
    (HEADER + b"\xfe\2\x29\xa5", "0xfe, which would program the NVM"),
    (HEADER + b"\0\1\xff" * 12, "over 3000 ms"),
    (HEADER + b"\xb7\1\x14" * 1400, "over 4096 bytes")],
    ids=["text", "cut", "nvm", "slow", "long"])
def test_init_file_that_the_driver_would_refuse(card, data, cause):
    card.add("lib/firmware/my.bin")
    (card.root / "lib/firmware/my.bin").write_bytes(data)
    assert cause in card.refusal(f"{W} init=my.bin")
