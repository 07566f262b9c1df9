# SPDX-License-Identifier: GPL-2.0-or-later
"""Reading a chip is optional. The reply is logged, and never fails probe."""

import pytest

from harness import chips
from harness.chips import SMALL_GLASS

SDA = {"lcd": {"read-line": "sda"}, "props": {"spi-3wire": True}}
IDS = {"st7789vw": "858552", "st7787": "ffffff", "st7713": "5c8000",
       "st7781r": "7783", "st7687s": "0", "st7735s": "7c89f0",
       "st7796s": "7796"}


@pytest.mark.parametrize("chip, bus, wiring", [
    ("st7789vw", "spi-4line", {}), ("st7789vw", "spi-4line", SDA),
    ("st7789vw", "spi-3line", SDA), ("st7789vw", "spi-3line-packed", {}),
    ("st7789vw", "8080-16", {}), ("st7787", "spi-3line", SDA),
    ("st7713", "spi-4line", SDA), ("st7713", "6800-8", {}),
    ("st7735s", "spi-4line", SDA), ("st7735s", "8080-8", {}),
    ("st7796s", "spi-4line", {"lcd": {"id": 0x7796}}),
    ("st7796s", "spi-3line", {**SDA, "lcd": {**SDA["lcd"], "id": 0x7796}}),
    ("st7687s", "8080-8", {}), ("st7781r", "8080-8", {}),
    ("st7781r", "spi-start-byte", {"lcd": {"read-dummy-bytes": 5}}),
    ("st7781r", "spi-start-byte", {"lcd": {"read-dummy-bytes": 1}})], ids=str)
def test_the_id_is_logged(rig, chip, bus, wiring):
    screen = chips.plug(rig, chip, bus, **wiring, **SMALL_GLASS)
    assert screen.stats()["readable"] == 1
    rig.expect_log(rf"^<6>.*ID 0*{IDS[chip]}\b")
    screen.check()


@pytest.mark.parametrize("chip", ["st7789vw", "st7781r"])
def test_another_id_is_a_warning(rig, chip):
    screen = chips.plug(rig, chip, lcd={"id": 0x9341}, **SMALL_GLASS)
    assert len(rig.expect_log(r"^<4>.*9341")) == 1
    screen.check()


@pytest.mark.parametrize("line", ["floating", "low", "high"])
@pytest.mark.parametrize("chip", ["st7789vw", "st7781r"])
def test_a_dead_read_line_does_no_harm(rig, chip, line):
    screen = chips.plug(rig, chip, lcd={"read-line": line}, te=False,
                        **SMALL_GLASS)
    screen.check()
    assert screen.stats()["readable"] == 0


@pytest.mark.parametrize("chip", ["st7789vw", "st7781r"])
def test_write_only_is_never_read(rig, chip):
    screen = chips.plug(rig, chip, props={"write-only": True}, te=False,
                        **SMALL_GLASS)
    screen.check()
    assert screen.state()["reads"] == 0
