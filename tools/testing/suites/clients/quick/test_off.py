# SPDX-License-Identifier: GPL-2.0-or-later
"""No white glass when the panel goes off, and a picture when it comes back."""

import pytest

from harness import console, pictures
from harness.rig import Rig

SUSPEND = "echo 0 > /sys/module/suspend/parameters/pm_test_delay; " \
    "cd /sys/power; echo devices > pm_test; echo freeze > state"

lights = pytest.mark.parametrize("backlight", [True, False],
                                 ids=["switched-light", "fixed-light"])


def disable(screen):
    screen.client.add("off")
    screen.client.run()


def blank(screen):
    screen.close_client()
    screen.guest.run(f"echo 4 > $(ls {screen.device}/graphics/*/blank)")


def unbind(screen):
    screen.guest.run(f"cd {screen.device}; basename $PWD > driver/unbind")


def power_off(screen):
    screen.guest.run("poweroff -nf &")
    screen.guest.sleep(1)


def check_going_off(screen, action):
    screen.check()
    screen.clear("events")
    action(screen)
    screen.settle()
    if screen.panel.backlight:
        assert [name for _, name in screen.events()] \
            == ["backlight-off", "display-off", "sleep-in"]
    else:
        assert screen.events() == []
        screen.expect(pictures.solid(screen.size))


@lights
@pytest.mark.parametrize("action", [disable, blank, unbind])
def test_going_off(rig, action, backlight):
    check_going_off(rig.screen(backlight=backlight), action)


@lights
def test_shutdown(boot, backlight):
    with boot() as guest:
        rig = Rig(guest)
        rig.load("linger")
        screen = rig.screen(backlight=backlight)
        check_going_off(screen, power_off)
        rig.expect_log("holding the shutdown")
        assert screen.lines("breaches") == []


@pytest.mark.parametrize("owner", ["client", "console"])
@pytest.mark.parametrize("loss", ["supplies-off", "brown-out"])
def test_resume_restores_a_chip_that_has_lost_everything(rig, owner, loss):
    screen = rig.screen(supplies=loss == "supplies-off",
                        props={"write-only": True})
    if owner == "client":
        picture = pictures.noise(screen.size)
        screen.show(picture)
    else:
        rig.guest.run(f"seq 30 > {console.TTY}")
        picture = console.framebuffer(screen, screen.fbdev)
        assert picture.any()
    screen.expect(picture)

    screen.clear("events", "state")
    if loss == "brown-out":
        screen.control("brown-out=1")
        screen.guest.sleep(0.2)
    rig.guest.run(SUSPEND)
    screen.expect(picture)
    assert "power-off" in (name for _, name in screen.events())
    assert screen.state()["backlight"] == 1
    assert screen.state()["noise_scans"] == 0
