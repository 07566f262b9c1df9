# SPDX-License-Identifier: GPL-2.0-or-later
"""--find up to its first picture, on a card whose system has no SPI device."""

import pytest

MAINLINE = """/ { aliases { }; chosen { }; soc {
    gpio@7e200000 { }; pwm@7e20c000 { }; spi@7e204000 { }; }; };"""


def find(card, typed, *params, status=0):
    return " ".join(card.setup("--find", *params, input=typed,
                               status=status).split())


@pytest.mark.parametrize("typed, params, line", [
    ("y\nce1\ny\n", [], "dtparam=spi=on"), ("n\ny\n", [], "dtparam=spi=on"),
    ("y\n", ["spi1-1"], "dtoverlay=spi1-2cs")])
def test_the_bus_takes_one_reboot(card, typed, params, line):
    card.put("[pi4] / arm_boost=1")
    assert "Next: reboot" in find(card, typed, *params)
    assert card.short() == f"[pi4] / arm_boost=1 / [all] / {line}"
    assert "Reboot." in find(card, typed, *params, status=1)
    assert card.short().count(line) == 1


def test_a_mainline_tree_gets_overlays_that_the_panel_then_shares(card):
    card.compile(MAINLINE, "bcm2837-rpi-3-b.dtb")
    before = card.files()
    find(card, "y\n1\ny\n")
    assert (card.boot / "overlays/sitronix-mainline-spi0.dtbo").exists()
    card.settle("waveshare-2in0")
    assert card.short() == "dtoverlay=sitronix-mainline-labels / " \
        "dtoverlay=sitronix-mainline-spi0,spidev / W"
    card.setup("--remove")
    assert card.text == before[card.boot / "config.txt"]


@pytest.mark.parametrize("typed, params, reason", [
    ("y\n1\nn\n", [], "needs the bus"), ("y\n", [], "input ended"),
    ("", ["dc-gipo=25"], "dc-gpio"), ("", ["speed=40"], "in Hz"),
    ("", ["no-dc"], "DC pin"), ("", ["chip=st7687s"], "'generic'"),
    ("", ["waveshare-2in0"], "unknown parameter")])
def test_refusals_change_nothing(card, typed, params, reason):
    before = card.files()
    assert reason in find(card, typed, *params, status=1)
    assert card.files() == before


def test_one_of_several_panels_must_be_named(card):
    card.put("W / W,spi0-1,no-backlight")
    assert "several panels" in find(card, "", status=1)


def test_a_second_panel_needs_a_chip_select_of_its_own(card):
    card.put("W")
    assert "already has a panel" in find(card, "y\nce0\n", "--add", status=1)


def test_a_device_of_another_driver_is_left_alone(card):
    card.add("sys/bus/spi/devices/spi0.0/of_node/compatible",
             "jedec,spi-nor\0")
    assert "another driver" in find(card, "y\n1\n", status=1)


def test_another_board_needs_a_device_in_its_tree(card):
    (card.boot / "config.txt").unlink()
    assert "no SPI device is free" in find(card, "y\n", status=1)
