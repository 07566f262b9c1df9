# SPDX-License-Identifier: GPL-2.0-or-later
"""Set-up puts the overlays where the firmware looks, and so does doctor."""

import shutil

import pytest

DTBO = "sitronix-dbi-waveshare-2in0.dtbo"
UBUNTU = "os_prefix=current/ / [tryboot] / os_prefix=new/ / [all]"


def copies(card):
    return {str(path.relative_to(card.boot)).removesuffix(DTBO)
            for path in card.boot.rglob(f"*{DTBO}")}


@pytest.mark.parametrize("config, readmes, filled", [
    (UBUNTU, "current/overlays/", "current/overlays/"),
    (UBUNTU, "current/overlays/ new/overlays/",
     "current/overlays/ new/overlays/"),
    ("[pi5] / os_prefix=five/", "five/overlays/", "five/overlays/ overlays/"),
    ("os_prefix=a/ / os_prefix=b/", "a/overlays/ b/overlays/", "b/overlays/"),
    ("os_prefix=bare/", "", "overlays/"),
    ("os_prefix=test-", "test-overlays/", "test-overlays/"),
    ("overlay_prefix=dt/rpi-", "", "dt/rpi-"),
    ("upstream_kernel=1", "upstream/overlays/", "upstream/overlays/"),
    ("[gpio4=1] / include b.txt", "b/overlays/", "b/overlays/ overlays/"),
    ("overlay_prefix=../../out/", "", "out/"),
])
def test_every_prefix_is_filled_and_emptied(card, config, readmes, filled):
    (card.boot / "overlays").rmdir()
    card.put(config)
    card.put("os_prefix=b/", "b.txt")
    for prefix in readmes.split():
        card.put("", f"{prefix}README")
    before = card.files()

    card.settle("waveshare-2in0")
    assert copies(card) == set(filled.split())
    card.setup("--remove")
    assert card.files() == before


def test_overlays_outlive_flash_kernel(card):
    card.put(UBUNTU)
    card.put("", "current/overlays/README")
    card.add("etc/flash-kernel/db")
    card.settle("waveshare-2in0")

    # What flash-kernel does, and then a successful tryboot
    shutil.copytree(card.root / "etc/flash-kernel/dtbs/overlays",
                    card.boot / "new/overlays")
    card.put("", "new/overlays/README")
    (card.boot / "current").rename(card.boot / "old")
    (card.boot / "new").rename(card.boot / "current")
    assert "current/overlays/" in copies(card)

    card.put("mine", "current/overlays/sitronix-dbi-mine.dtbo")
    card.setup("--remove")
    assert [path.name for path in card.root.rglob("*.dtbo")] == \
        ["sitronix-dbi-mine.dtbo"]


def test_doctor_looks_where_the_firmware_does(card):
    (card.boot / "overlays").rmdir()
    card.put(UBUNTU)
    card.put("", "current/overlays/README")
    card.setup("waveshare-2in0")
    said = card.doctor()
    assert ".dtbo is missing" not in said and "Reboot." in said

    (card.boot / "overlays").mkdir()
    (card.boot / f"current/overlays/{DTBO}").rename(
        card.boot / f"overlays/{DTBO}")
    said = card.doctor()
    assert f"current/overlays/{DTBO} is missing" in said
    assert "--refresh" in said and "Reboot." not in said
    card.setup("--refresh")
    assert ".dtbo is missing" not in card.doctor()
