# SPDX-License-Identifier: GPL-2.0-or-later
"""An update keeps an installed panel as it is, and says what is new."""

import re

import pytest

from vm import host

BOARD = "adafruit-minipitft-1in14"
LINE = f"@{BOARD}"
# That preset as release 42ba055 had it
OLD = {"WIDTH": 135, "HEIGHT": 240, "X_OFFSET": 52, "Y_OFFSET": 40,
       "SPEED": 40000000, "DC": 25, "BACKLIGHT": 22,
       "EXTRA": "write-only; sitronix,inverted;"}


def put_old_overlay(card, **changes):
    source = host.run(
        "cpp", "-nostdinc", "-undef", "-P", "-x", "assembler-with-cpp",
        *(f"-D{name}={value}" for name, value in {**OLD, **changes}.items()),
        host.TOP / "dt-bindings/overlays/sitronix-dbi.dtsi")
    card.compile(source, f"overlays/sitronix-dbi-{BOARD}.dtbo")


@pytest.mark.parametrize("before, command, after", [
    (LINE, "--refresh", f"{LINE},rotation=0,speed=40000000"),
    (f"{LINE} / dtparam=rotation=90", "--refresh",
     f"{LINE},speed=40000000,rotation=90"),
    (LINE, f"{BOARD} rotation=180", f"{LINE},rotation=180,speed=40000000"),
    (f"[pi4] / {LINE} / [pi5] / {LINE},speed=8000000", "--refresh",
     f"[pi4] / {LINE},rotation=0,speed=40000000 / [pi5] / "
     f"{LINE},rotation=0,speed=8000000"),
    (LINE, "--add waveshare-2in0 spi0-1",
     f"{LINE},rotation=0,speed=40000000 / W,spi0-1"),
])
def test_panel_stays_as_it_was(card, before, command, after):
    card.put(before)
    put_old_overlay(card)
    assert re.search("now has .*speed=62500000.*stays as it was",
                     card.setup(*command.split()))
    assert card.short().removesuffix(" / [all]").replace(
        " / core_freq_fixed=1", "") == after

    files = card.files()
    assert not card.setup("--refresh") and card.files() == files


def test_size_and_pins_stay_too(card):
    card.put(LINE)
    put_old_overlay(card, X_OFFSET=53, RESET=24, CS=1, SPEED=62500000,
                    EXTRA="rotation = <270>; sitronix,bgr;")
    assert "sets write-only differently" in card.setup("--refresh")
    assert set(re.split(",| / dtparam=", card.short())) == {
        LINE, "spi0-1", "x-offset=53", "invert=0", "bgr=1", "reset-gpio=24"}


def test_reset_takes_the_new_preset(card):
    card.put(LINE)
    put_old_overlay(card)
    card.setup("--reset", BOARD)
    assert card.short() == LINE


def test_check_and_a_refusal_change_nothing(card):
    card.put(LINE)
    put_old_overlay(card)
    files = card.files()
    card.setup("--check", BOARD)
    card.refusal(f"{BOARD} speed=1")
    assert card.files() == files


def test_one_version_everywhere(staged):
    def first(pattern, name):
        return re.search(pattern, (host.TOP / name).read_text(), re.M)[1]

    version = first(r"^## (\S+)", "Documentation/changes.md")
    assert first(r"\((.*?)\)", "debian/changelog") == version
    assert first('PACKAGE_VERSION="(.*)"', "dkms.conf") == version
    assert host.run(staged / "bin/panelctl", "-V") == f"panelctl {version}\n"
    assert (staged / f"src/sitronix-dbi-{version}/dkms.conf").exists()
