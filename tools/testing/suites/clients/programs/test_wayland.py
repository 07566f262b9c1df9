# SPDX-License-Identifier: GPL-2.0-or-later
"""Weston, labwc, sway and cage, each with a terminal window."""

import re

import numpy as np
import pytest

from clients.desktops import (BLUE, LABWC, SWAY, WESTON, Desktop,
                              wait_for_colour)
from clients.session import recipe
from harness import console, pictures, video

each = pytest.mark.parametrize("compositor", [WESTON, LABWC, SWAY],
                               ids=lambda compositor: compositor.name)
COLOURS = [(200, 0, 0), (0, 120, 0), (0, 0, 200), (120, 120, 0), (0, 96, 96)]


@each
def test_glass_equals_the_screenshot(plug, session, keep, compositor):
    screen = plug()
    with Desktop(session, screen, compositor).running("-w 180x200") as desktop:
        screen.expect(desktop.screenshot())
        before = screen.seen()
        screen.clear("state")
        desktop.print("Hello, \033[1;33mpanel")
        screen.settle(0.5)
        assert 0 < screen.state()["bytes"] < 5000
        assert pictures.changed(before, screen.seen())
        screen.expect(desktop.screenshot())
        keep(screen)

        # A still desktop
        screen.settle(0.5)
        screen.clear("state")
        screen.guest.sleep(10)
        assert screen.state()["transfers"] == screen.state()["te_irqs"] == 0

        desktop.run(compositor.off)
        session.wait("the dark", lambda: not screen.state()["awake"])
        assert not screen.state()["backlight"]
        desktop.run(compositor.on)
        session.wait("the light", lambda: screen.state()["backlight"])
        wait_for_colour(session, screen, BLUE)
        screen.settle(0.5)
        screen.expect(desktop.screenshot())


def expect_a_larger_desktop(screen, desktop):
    desktop.print("The desktop is 640x480.")
    screen.settle(0.5)
    shot = desktop.screenshot()
    assert shot.shape == (480, 640, 3)
    video.expect_like(screen, video.scaled(shot, screen.size), 42)


@pytest.mark.parametrize("compositor", [WESTON, LABWC],
                         ids=lambda compositor: compositor.name)
def test_a_desktop_of_the_virtual_size(plug, session, keep, compositor):
    size = re.findall(r"virtual-\w+=(\d+)", recipe("A desktop that fits"))
    screen = plug(rotation=90,
                  props={"sitronix,virtual-size": f"<{' '.join(size)}>"})
    with Desktop(session, screen, compositor).running("-w 500x350") as desktop:
        expect_a_larger_desktop(screen, desktop)
        keep(screen)


def test_a_desktop_sets_a_larger_mode(plug, session):
    screen = plug(rotation=90)
    with Desktop(session, screen, LABWC).running() as desktop:
        desktop.run(recipe("A desktop that fits", 1))
        expect_a_larger_desktop(screen, desktop)


def torn_scans(session, screen, compositor):
    """The torn scans while a maximised window changes colour."""
    with Desktop(session, screen, compositor).running() as desktop:
        desktop.print("".join(f"line {n}\n" for n in range(8)))
        frames = set()
        for colour in COLOURS:
            desktop.paint(colour)
            frames.add(screen.hash(screen.seen()))
        screen.expect(desktop.screenshot())

        screen.clear("scans")
        for colour in COLOURS * 8:
            desktop.print(desktop.background(colour))
            screen.guest.sleep(0.023)
        screen.settle()
        scans = screen.scans()
        assert len(scans) > 15
        return sum(run.hash not in frames for run in scans)


@each
def test_an_animation_has_no_torn_scan(plug, session, compositor):
    assert torn_scans(session, plug(rotation=90), compositor) == 0


def test_it_tears_on_a_slow_bus_without_a_wire(plug, session):
    screen = plug(te=False, hz=32_000_000, props={"write-only": True})
    assert torn_scans(session, screen, SWAY) > 0


@pytest.mark.parametrize("compositor, end", [
    (WESTON, "TERM"), (WESTON, "KILL"), (LABWC, "TERM"), (SWAY, "KILL")],
    ids=lambda value: getattr(value, "name", value))
def test_the_console_returns(plug, session, compositor, end):
    screen = plug()
    session.run(recipe("Console"))
    session.run(f"seq 10 > {console.TTY}")
    text = console.framebuffer(screen, screen.fbdev)
    assert text.any()
    screen.expect(text)
    with Desktop(session, screen, compositor).running(end=end):
        pass
    screen.expect(text)

    session.run(f"echo more > {console.TTY}")
    more = console.framebuffer(screen, screen.fbdev)
    assert pictures.changed(text, more)
    screen.expect(more)


def test_night_light(plug, session, keep):
    session.run("date -s 00:00")
    screen = plug()
    with Desktop(session, screen, LABWC).running() as desktop:
        desktop.paint((200, 200, 200))
        day = desktop.screenshot()
        with session.running(desktop.client(recipe("Night light"))):
            screen.settle(1)
            listing = session.run("modetest -M sitronix-dbi -p")
            blob = re.search(r"GAMMA_LUT:.*?value:([\s0-9a-f]+)\n", listing,
                             re.S)[1]
            table = np.frombuffer(bytes.fromhex(blob), "u1")[1::2] \
                .reshape(256, 4)
            assert table[255, 2] < table[255, 0] / 2
            screen.expect(table[day, range(3)])
            keep(screen)
        screen.settle(0.5)
        screen.expect(day)


def test_kiosk(plug, session, keep):
    screen = plug()
    session.run("rm -f /run/user/0/wayland-*")
    with session.running(f"{recipe('Kiosk')} -o colors.background=204060"):
        wait_for_colour(session, screen, (0x20, 0x40, 0x60))
        screen.settle(0.5)
        session.run(Desktop.client("grim shot.png"))
        screen.expect(pictures.decode(session.read("/run/shot.png")))
        keep(screen)
