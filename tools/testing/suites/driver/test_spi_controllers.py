# SPDX-License-Identifier: GPL-2.0-or-later
"""SPI controllers other than a Pi 4's."""

import pytest

from harness import pictures
from harness.chips import RGB444, RGB565, RGB666, SMALL_GLASS
from harness.damage import Scribbler
from harness.panel import Panel

POWER = "/sys/bus/platform/devices/board0/power/runtime_status"


@pytest.mark.parametrize("profile, format", [
    ("pi5", RGB565), ("pi5", RGB444), ("pi5", RGB666), ("no-dma", RGB565)])
def test_random_damage(rig, profile, format):
    screen = rig.screen(profile=profile, format=format, **SMALL_GLASS)
    Scribbler(screen, seed=5).run(10)


@pytest.mark.parametrize("profile, word_bits", [("pi4", 8), ("pi5", 16)])
def test_pixels_go_in_the_widest_words(rig, profile, word_bits):
    screen = rig.screen(profile=profile, size=(64, 48))
    screen.check()
    rig.board.clear("state")
    screen.check()
    bus = rig.board.state()
    assert round(bus["bits"] / bus["words"]) == word_bits


@pytest.mark.parametrize("has_cs", [False, True])
def test_a_controller_that_powers_down(rig, has_cs):
    """It stays up only for a module without CS, and only while bound."""
    mode_3 = dict.fromkeys(["spi-cpol", "spi-cpha"], not has_cs)
    screen, = rig.plug(
        Panel(lcd={"no-cs": not has_cs}, props=mode_3, **SMALL_GLASS),
        settings={"powers-down": True})
    for seed in 1, 2:
        screen.check(pictures.noise(screen.size, seed))
    assert rig.guest.read(POWER) == (b"suspended\n" if has_cs else b"active\n")

    screen.close_client()
    rig.guest.run(f"cd {screen.device}; basename $PWD > driver/unbind")
    rig.guest.sleep(0.1)
    assert rig.guest.read(POWER) == b"suspended\n"
