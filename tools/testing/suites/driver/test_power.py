# SPDX-License-Identifier: GPL-2.0-or-later
"""Starting an ST7789VW. The simulator checks the delays in every test."""

import pytest

from harness import pictures


def names(screen):
    return [name for _, name in screen.events()]


@pytest.mark.parametrize("supplies", [False, True])
def test_backlight_waits_for_the_first_frame(rig, supplies):
    screen = rig.screen(supplies=supplies)
    screen.check()
    order = names(screen)
    assert order.index("sleep-out") < order.index("display-on") \
        < order.index("backlight-on")
    assert screen.state()["backlight"] == 1
    assert screen.state()["noise_scans"] == 0


def test_the_first_lit_scan_after_a_disable_is_the_new_frame(rig):
    screen = rig.screen(supplies=True)
    screen.check()
    screen.client.add("off")
    screen.client.run()
    assert screen.state()["backlight"] == 0

    screen.clear("scans")
    picture = pictures.card(screen.size)
    screen.check(picture)
    assert {run.hash for run in screen.scans() if "L" in run.flags} \
        == {screen.hash(picture)}


def test_random_memory_is_not_seen_under_a_fixed_backlight(rig):
    screen = rig.screen(backlight=False)
    screen.check()
    assert screen.state()["noise_scans"] == 0


@pytest.mark.parametrize("flag", [0, 1], ids=["active-high", "active-low"])
def test_reset_flagged_either_way(rig, flag):
    screen = rig.screen(props={"reset-gpios": f"<&gpio 1 {flag}>"})
    screen.check()
    assert "reset" in names(screen)


def test_software_reset_stands_in_for_the_pin(rig):
    screen = rig.screen(reset=False)
    screen.check()
    assert "soft-reset" in names(screen)


def test_only_compatible_and_reg(rig):
    rig.screen(bus="spi-3line", hz=None, te=False, reset=False,
               backlight=False).check()
