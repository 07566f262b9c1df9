# SPDX-License-Identifier: GPL-2.0-or-later
"""Xorg's modesetting driver."""

import numpy as np

from clients.desktops import wait_for_colour
from clients.session import recipe

X = "export DISPLAY=:0; "


def screenshot(session):
    session.run(X + "xwd -root -silent -out /run/shot.xwd")
    dump = session.read("/run/shot.xwd")
    width, height = np.frombuffer(dump, ">u4", 2, 16).tolist()
    return np.frombuffer(dump[-4 * width * height:], "u1") \
        .reshape(height, width, 4)[..., 2::-1]


def test_xorg(plug, session, keep):
    screen = plug()
    session.write("/etc/X11/xorg.conf.d/50-panel.conf", recipe("Xorg"))
    session.run("rm -f /tmp/.X11-unix/X0")
    # GLX would only load a software renderer, which takes long.
    with session.running("exec Xorg :0 vt2 -noreset -extension GLX"):
        session.wait("Xorg", lambda: session.exists("/tmp/.X11-unix/X0"))
        session.run(X + "xsetroot -solid '#204060'")
        assert "Unknown19-1 connected" in session.run(X + "xrandr")

        with session.running(X + "xlogo -geometry 160x160+9+30 -bg '#f0c000'"):
            wait_for_colour(session, screen, (0xf0, 0xc0, 0x00))
            picture = screenshot(session)
            screen.expect(picture)
            keep(screen)

            screen.clear("state")
            screen.guest.sleep(10)
            assert screen.state()["transfers"] == 0

            session.run(X + "xset dpms force off")
            session.wait("the dark", lambda: not screen.state()["awake"])
            session.run(X + "xset dpms force on")
            session.wait("the light", lambda: screen.state()["backlight"])
            screen.expect(picture)

            session.run(X + "xrandr --output Unknown19-1 --rotate left")
            screen.settle(0.5)
            screen.expect(np.rot90(screenshot(session)))
