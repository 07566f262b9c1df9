# SPDX-License-Identifier: GPL-2.0-or-later
"""panelctl mirror, with real programs on the other display.

Each starts after the mirror, and is not told which card to take. When it ends,
the console must come back.
"""

from dataclasses import replace

import numpy as np
import pytest

from clients import desktops, system
from clients.desktops import LABWC, WESTON, Desktop, wait_for_colour
from harness import console, mirror, pictures, video

GLASS = (320, 240)
X = "export DISPLAY=:0; "
XORG_CONF = """
Section "Device"
    Identifier "main"
    Driver "modesetting"
    Option "AccelMethod" "none"
EndSection
"""
COMPOSITORS = {"Weston": "weston --renderer=pixman",
               "labwc": "WLR_RENDERER=pixman labwc"}


def boot_with_the_mirror():
    guest = system.boot(cmdline=mirror.CMDLINE)
    guest.run("modprobe vkms")
    guest.install(mirror.panelctl())
    return guest


@pytest.fixture(scope="session")
def boot():
    return boot_with_the_mirror


@pytest.fixture
def screen(plug):
    return plug(rotation=90)


def fitted(picture):
    assert picture.shape[1] * 3 == picture.shape[0] * 4
    return video.scaled(picture, GLASS)


def expect_console(screen):
    screen.guest.write(console.TTY, console.CLEAR + "The console is back.")
    screen.guest.sleep(1)
    video.expect_like(screen, fitted(mirror.console(screen.guest)), 45)


def test_fbcon_scrolls_and_blinks(screen, session, keep):
    with mirror.running(screen.guest):
        session.run(f"ls -l --color=always /usr/bin > {console.TTY}")
        screen.guest.sleep(0.2)
        video.expect_like(screen, fitted(mirror.console(screen.guest)), 45)
        keep(screen)

        screen.clear("scans")
        screen.guest.write(console.TTY, console.SHOW_CURSOR)
        screen.guest.sleep(2)
        screen.guest.write(console.TTY, console.HIDE_CURSOR)
        assert len(screen.scans()) >= 9


@pytest.mark.parametrize("compositor", [WESTON, LABWC],
                         ids=lambda compositor: compositor.name)
def test_a_compositor(screen, session, keep, monkeypatch, compositor):
    monkeypatch.setattr(desktops, "recipe", COMPOSITORS.get)
    compositor = replace(compositor,
                         off=compositor.off.replace("SPI", "Virtual"),
                         on=compositor.on.replace("SPI", "Virtual"))
    with mirror.running(screen.guest):
        with Desktop(session, screen, compositor).running("-w 700x500") \
                as desktop:
            desktop.print("Hello, \033[1;33mmirror")
            screen.settle(0.5)
            video.expect_like(screen, fitted(desktop.screenshot()), 38)
            keep(screen)

            desktop.run(compositor.off)
            session.wait("the dark", lambda: not screen.state()["awake"])
            desktop.run(compositor.on)
            desktop.paint((200, 40, 40))
        expect_console(screen)


def test_xorg(screen, session, keep):
    def screenshot():
        session.run(X + "xwd -root -silent -out /run/shot.xwd")
        dump = session.read("/run/shot.xwd")
        width, height = np.frombuffer(dump, ">u4", 2, 16).tolist()
        return np.frombuffer(dump[-4 * width * height:], "u1") \
            .reshape(height, width, 4)[..., 2::-1]

    session.write("/etc/X11/xorg.conf.d/50-panel.conf", XORG_CONF)
    session.run("rm -f /tmp/.X11-unix/X0")
    with mirror.running(screen.guest) as program:
        with session.running("exec Xorg :0 vt2 -noreset -extension GLX"):
            session.wait("Xorg", lambda: session.exists("/tmp/.X11-unix/X0"))
            session.run(X + "xrandr --output Virtual-1 --mode 800x600; "
                        "xsetroot -solid '#204060'")
            with session.running(X + "xlogo -geometry 520x480+9+30 "
                                 "-bg '#f0c000'"):
                wait_for_colour(session, screen, (0xf0, 0xc0, 0x00))
                assert "800x600" in program.output()
                video.expect_like(screen, fitted(screenshot()), 30)

                # The pointer is on a plane of its own.
                before = screen.seen()
                session.run(X + "xsetroot -cursor_name box_spiral")
                screen.settle(0.5)
                x1, y1, x2, y2 = pictures.changed(before, screen.seen())
                assert x2 - x1 < 16 and y2 - y1 < 16
                keep(screen)
                before = screen.seen()

                session.run("chvt 1")
                expect_console(screen)
                session.run("chvt 2")
                wait_for_colour(session, screen, (0xf0, 0xc0, 0x00))
                video.expect_like(screen, before, 30)

                session.run(X + "xset dpms force off")
                session.wait("the dark", lambda: not screen.state()["awake"])
                session.run(X + "xset dpms force on")
                session.wait("the light", lambda: screen.state()["backlight"])
            # Xorg has left its process group.
            session.run("kill $(cat /tmp/.X0-lock)")
            session.wait("its end",
                         lambda: not session.exists("/tmp/.X0-lock"))
        expect_console(screen)


def test_sdl_on_kmsdrm(screen, session, keep):
    """SDL chooses its card by itself, and is killed."""
    frames = [np.roll(pictures.card(GLASS), 40 * n, 1) for n in range(3)]
    session.write("/run/frames", b"".join(
        pictures.encode(mirror.twice(frame), "XRGB8888").tobytes()
        for frame in frames))
    session.run("ffmpeg -y -f rawvideo -pix_fmt bgr0 -s 640x480 -r 10 "
                "-i /run/frames -c:v rawvideo /run/video.nut")
    shown = set()

    def all_shown():
        seen = screen.seen()
        shown.update(n for n, frame in enumerate(frames)
                     if video.psnr(seen, frame, "rgb565") > 22)
        return len(shown) == len(frames)

    with mirror.running(screen.guest):
        with session.running("SDL_VIDEODRIVER=kmsdrm exec ffplay -fs -loop 0 "
                             "/run/video.nut", "KILL"):
            session.wait("the video", all_shown)
            keep(screen)
        # SDL switches the console's keyboard off, but not its text.
        expect_console(screen)


def test_desktops_get_the_panel_back(screen, session):
    def is_hidden():
        return "ID_SEAT=" in session.run(
            f"udevadm settle; udevadm info {screen.card}")

    with mirror.running(screen.guest):
        assert is_hidden()
    assert not is_hidden()
