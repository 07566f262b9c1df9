# SPDX-License-Identifier: GPL-2.0-or-later
"""What the udev rules give units and users, and where they put the console."""

import re

import pytest

from clients import systemd
from clients.programs.test_status_screen import (  # noqa: F401
    boot, fresh_system, mini_pitft)
from clients.quick.test_backlight import ON_CHIP
from clients.session import RECIPES, recipe
from clients.systemd import AS_USER
from harness import console, pictures
from harness.panel import Panel


def test_the_names_of_two_panels(rig):
    """Each leads to its own panel, for a user who is only in "video"."""
    screens = rig.plug(Panel(size=(64, 48), **ON_CHIP), Panel(size=(64, 48)))
    with systemd.running(rig.guest) as session:
        for cs, screen in enumerate(screens):
            names = [f"{name}-spi0.{cs}" for name in re.findall(
                r"^\|.*?\| `(/\S+)`", RECIPES.with_name("controls.md")
                .read_text().split("\n## ")[1], re.M)]
            card, fbdev, light, folder = names
            for name in names:
                session.run(f"{AS_USER} panelctl -d {name} off")
                assert [s.state()["awake"] for s in screens] == [cs, 1 - cs]
                session.run(f"{AS_USER} panelctl -d {name} on")

            session.run(f"{AS_USER} sh -c 'echo 0 > {light}/brightness'")
            assert not screen.state()["backlight"]
            session.run(f"{AS_USER} panelctl -d {folder} brightness 100")
            assert screen.state()["backlight"]
            for node in card, fbdev:
                unit = session.run(f"systemd-escape -p --suffix=device {node}")
                assert session.show(unit.strip()) == "active"

        for action in "off", "on", "brightness 0":
            result = rig.guest.attempt(session.inside(
                "setpriv --reuid=1000 --regid=100 --clear-groups "
                f"panelctl -d spi0-0 {action}"))
            assert result.status == 1 and "group 'video'" in result.output


def test_the_blocks_of_the_page_on_controls(rig):
    screen = mini_pitft(rig)
    with systemd.running(rig.guest) as session:
        session.run(recipe("sysfs", page="controls.md"))
        assert screen.state()["format"] == "rgb444"
        assert "format: RGB444" in session.run(
            recipe("Statistics", page="controls.md"))
        screen.clear("events")
        session.run(recipe("Forcing a full init", page="faults.md"))
        assert "reset" in [name for _, name in screen.events()]


@pytest.mark.parametrize("late", [False, True], ids=["at-boot", "late"])
def test_the_console_goes_to_a_display_that_probes_later(rig, late):
    guest, screen = rig.guest, mini_pitft(rig)
    if not late:
        guest.run("modprobe vkms")
    with systemd.running(guest) as session:
        guest.run("modprobe vkms")
        session.run("udevadm settle")
        guest.write(console.TTY, console.CLEAR + "login:")
        assert screen.fbdev == "/dev/fb0"
        assert guest.run("tr -d '\\0' < /dev/fb1 | wc -c") != "0\n"
        screen.expect(pictures.solid(screen.size))
