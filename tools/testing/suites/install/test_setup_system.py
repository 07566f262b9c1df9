# SPDX-License-Identifier: GPL-2.0-or-later
"""Set-up goes by the system's own device trees, firmware and kernels."""

import re

import pytest

W = "waveshare-2in0"
HELPERS = "dtoverlay=sitronix-mainline-labels / " \
    "dtoverlay=sitronix-mainline-spi0"
# What a tree for a Pi has of these nodes. Only Raspberry Pi's has labels.
MAINLINE = """/ { aliases { }; chosen { }; soc {
    gpio@7e200000 { }; pwm@7e20c000 { }; spi@7e204000 { }; }; };"""
VENDOR = """/ { aliases { spi0 = &spi0; spi1 = &spi1; }; chosen { }; soc {
    gpio: gpio@7e200000 { spi0_pins: spi0_pins { }; }; pwm: pwm@7e20c000 { };
    spi0: spi@7e204000 { spidev@0 { }; spidev@1 { }; }; spi1: spi@7e215080 { };
}; };"""


def test_mainline_tree_is_prepared_once_and_restored(card):
    card.compile(MAINLINE, "bcm2837-rpi-3-b.dtb")
    before = card.files()
    assert "mainline device tree" in card.settle(W)
    card.settle(f"--add {W} spi0-1 no-backlight")
    assert card.short() == f"{HELPERS} / W / W,spi0-1,no-backlight"
    assert (card.boot / "overlays/sitronix-mainline-spi0.dtbo").exists()
    assert "merge" not in card.setup("--diagnose")
    card.setup("--remove")
    assert card.files() == before


def test_refresh_follows_a_change_of_kernel(card):
    card.compile(VENDOR, "bcm2711-rpi-4-b.dtb")
    card.settle(W)
    assert card.short() == "W"

    card.compile(MAINLINE, "bcm2711-rpi-4-b.dtb")
    assert re.search("PROBLEM .*cannot merge.*--refresh", card.doctor())
    card.setup("--refresh")
    assert card.short() == f"{HELPERS} / W"

    card.compile(VENDOR, "bcm2711-rpi-4-b.dtb")
    card.setup("--refresh")
    assert card.short() == "W"


@pytest.mark.parametrize("config, name, tree, params, lacks", [
    ("", "bcm2712-rpi-5-b.dtb", "/ { };", "", "spi0_pins"),
    ("", "bcm2710-rpi-3-b.dtb", VENDOR.replace("spidev@1 { };", ""), "spi0-1",
     "spi0/spidev@1"),
    ("", "bcm2710-rpi-3-b.dtb", VENDOR.replace("pwm: ", ""), "", "pwm"),
    ("dtoverlay=spi1-1cs,cs0_pin=5", "bcm2837-rpi-3-b.dtb", MAINLINE, "spi1-0",
     "spi1"),
    ("device_tree=my.dtb", "my.dtb", "/ { };", "", "gpio"),
    ("os_prefix=a/", "a/bcm2711-rpi-4-b.dtb", "/ { };", "", "gpio"),
], ids=["pi5", "spidev", "label", "spi1", "named", "prefix"])
def test_merge_that_would_fail(card, config, name, tree, params, lacks):
    card.put(config)
    card.compile(tree, name)
    cause = f"cannot merge the overlay, because .*{name} lacks .*{lacks}"
    assert re.search(cause, card.refusal(f"{W} {params}"))
    card.put(f"{config} / W,{params}")
    assert re.search(f"PROBLEM .*{cause}", card.doctor())


def test_upstream_kernel_chooses_the_tree(card):
    card.run_on("3 Model B")
    card.compile(VENDOR, "bcm2710-rpi-3-b.dtb")
    card.compile(MAINLINE, "bcm2837-rpi-3-b.dtb")
    assert "mainline" not in card.settle(W)
    card.put("upstream_kernel=1")
    assert "mainline" in card.settle(W)


def test_missing_overlay_of_the_bus(card):
    card.compile(VENDOR, "bcm2711-rpi-4-b.dtb")
    card.put("dtoverlay=spi1-1cs,cs0_pin=5")
    assert "spi1-1cs.dtbo is missing" in card.setup(W, "spi1-0")
    card.put("there", "overlays/spi1-1cs.dtbo")
    card.settle(W)


def test_lines_outlive_debians_kernel_update(card):
    start, custom = "# It is automatically generated\n", \
        card.root / "etc/default/raspi-firmware-custom"
    card.add(custom, "gpu_mem=16\n")
    card.write(start.encode() + custom.read_bytes())
    before = card.files()

    card.settle(W)
    card.settle(f"{W} bgr")
    assert b"2in0,bgr" in card.text
    assert start.encode() + custom.read_bytes() == card.text
    card.setup("--remove")
    assert card.files() == before


@pytest.mark.parametrize("config, elf, elf4, holds", [
    ("", "", "", "[pi0] / core_freq_min=400 / [pi3] / core_freq_min=400 / "
     "[pi4] / core_freq_min=500 / [all]"),
    ("hdmi_enable_4kp60=1", "core_freq_fixed", "",
     "[pi0] / core_freq_fixed=1 / [pi3] / core_freq_fixed=1 / "
     "[pi4] / core_freq_min=550 / [all]"),
    ("enable_uart=1", "", "", "[pi4] / core_freq_min=500 / [all]"),
])
def test_old_firmware(card, config, elf, elf4, holds):
    card.put(config)
    card.put(f"core_freq_min\0{elf}", "start.elf")
    card.put(f"core_freq_min\0{elf4}", "start4.elf")
    card.run_on("4 Model B")
    before = card.files()
    assert "not held" not in card.settle(W)
    assert card.short().removeprefix(f"{config} / ") == f"{holds} / W"
    card.setup("--remove")
    assert card.files() == before


def test_hold_follows_the_firmware(card):
    card.run_on("4 Model B")
    card.settle(W)
    card.put("old", "start4.elf")
    assert "too old for core_freq_fixed" in card.doctor()
    assert "core_freq_min=500" in card.settle(W)
    card.put("core_freq_fixed", "start4.elf")
    card.settle(W)
    assert card.short() == "W" and b"core_freq_fixed=1" in card.text


def test_doctor_names_a_flavour_without_the_module(card):
    card.put("W")
    for flavour, modules in ("v8", "updates/sitronix-dbi.ko.xz:"), ("v7", ""):
        card.add(f"lib/modules/6.12.1-rpi-{flavour}/modules.builtin")
        card.add(f"lib/modules/6.12.1-rpi-{flavour}/modules.dep", modules)
    assert "not built for 6.12.1-rpi-v7, so" in card.doctor()
