# SPDX-License-Identifier: GPL-2.0-or-later
"""The kernel's own drivers, run as an independent check of the simulator."""

import pytest

from harness import pictures, timing, workloads
from harness.panel import (FBTFT, MIPI_DBI, OURS, Panel, board_source,
                           mipi_dbi_init_file)
from harness.screen import Screen


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
@pytest.mark.parametrize("driver", [MIPI_DBI, FBTFT])
def test_peer_draws_correctly_and_tears(rig, driver, rotation):
    screen = rig.screen(driver=driver, rotation=rotation, inverted=True,
                        te=False)
    screen.check()
    run = timing.play(screen, workloads.video(screen.size, 30))
    assert run.torn >= run.scans * (0.5 if rotation % 180 else 0.05), run


def test_one_wrong_pixel_fails(rig):
    screen = rig.screen(driver=MIPI_DBI)
    picture = pictures.card(screen.size)
    screen.check(picture)
    assert screen.scans()[-1].hash == screen.hash(picture)
    picture[319, 239, 1] ^= 4
    assert screen.scans()[-1].hash != screen.hash(picture)
    with pytest.raises(AssertionError, match="1 pixels"):
        screen.expect(picture)


def test_a_breach_fails(rig):
    rig.screen(driver=MIPI_DBI, hz=100_000_000).check()
    with pytest.raises(AssertionError, match="breach:\n.* clock "):
        rig.unplug()


def test_a_bare_st7796s_is_left_to_panel_mipi_dbi(rig):
    """The SPI core offers such a device to us too, because of its name."""
    panel = Panel("st7796s", driver=MIPI_DBI, hz=15_000_000, props={
        "compatible": '"st7796s", "panel-mipi-dbi-spi"'})
    rig.firmware("st7796s.bin", mipi_dbi_init_file(panel))
    rig.load(OURS)
    rig.guest.run("rmmod panel_mipi_dbi 2>&-; true")
    rig.apply(board_source([panel], {}))
    screen = Screen(rig.guest, panel, 0)
    rig.screens.append(screen)
    assert not screen.bound and screen.state()["transfers"] == 0

    rig.load(MIPI_DBI)
    screen.clear("breaches")
    screen.check()
