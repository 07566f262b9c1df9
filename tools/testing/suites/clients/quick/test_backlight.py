# SPDX-License-Identifier: GPL-2.0-or-later
"""A backlight follows its own panel and its user, and no other display."""

import pytest

from clients.quick.test_off import SUSPEND
from clients.quick.test_waking import long, names, switch
from harness.panel import Panel

SMALL = {"size": (64, 48), "te": False}
ON_CHIP = {"backlight": False, "lcd": {"on-chip-backlight": True},
           "props": {"sitronix,on-chip-backlight": True}}
kinds = pytest.mark.parametrize("kind", [{}, long(ON_CHIP)],
                                ids=["gpio", "on-chip"])


def check_another_display(screen):
    """The other one is fb0, and has the console."""
    def blink():
        screen.settle()
        screen.clear("events")
        screen.guest.run("for blank in 4 0 4 0 1 0; do "
                         "echo $blank > /sys/class/graphics/fb0/blank; done")
        assert names(screen) == []

    for on in True, False, True:
        blink()
        switch(screen, "blank", on)
        blink()
        assert screen.state()["backlight"] == on


@kinds
def test_another_display_blanks(rig, kind):
    rig.guest.run("modprobe vkms")
    check_another_display(rig.screen(**SMALL, **kind))
    rig.unplug()
    rig.guest.run("rmmod vkms")


@pytest.mark.long
def test_another_panel_blanks(rig):
    screens = rig.plug(Panel(**SMALL), Panel(**SMALL))
    check_another_display(max(screens, key=lambda screen: screen.fbdev))


@kinds
def test_bl_power_outlasts_blanking(rig, kind):
    screen = rig.screen(**SMALL, **kind)
    power = f"{screen.device}/backlight_device/bl_power"
    rig.guest.write(power, "4")
    assert not screen.state()["backlight"]
    screen.clear("events")
    for on in False, True:
        switch(screen, "blank", on)
    assert "backlight-on" not in names(screen)

    # Nor does it light white glass.
    switch(screen, "blank", False)
    rig.guest.write(power, "0")
    assert not screen.state()["backlight"]
    switch(screen, "blank", True)
    assert screen.state()["backlight"]


@kinds
def test_bl_power_outlasts_suspend(rig, kind):
    screen = rig.screen(**SMALL, **kind)
    rig.guest.write(f"{screen.device}/backlight_device/bl_power", "4")
    screen.clear("events")
    rig.guest.run(SUSPEND)
    assert "sleep-out" in names(screen) and "backlight-on" not in names(screen)
