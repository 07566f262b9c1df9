# SPDX-License-Identifier: GPL-2.0-or-later
"""SDL2 and kmscube through Mesa's software renderer, and mirroring."""

import numpy as np

from clients.desktops import SWAY, SWAYMSG, Desktop, wait_for_colour
from clients.session import recipe
from harness import pictures


def test_sdl_plays_a_video(plug, session, keep):
    screen = plug()
    frames = [np.roll(pictures.card(screen.size), 40 * n, 1) for n in range(3)]
    names = {screen.hash(frame) for frame in frames}
    session.write("/run/frames", b"".join(
        pictures.encode(frame, "XRGB8888").tobytes() for frame in frames))
    session.run("ffmpeg -y -f rawvideo -pix_fmt bgr0 -s 240x320 -r 10 "
                "-i /run/frames -c:v ffv1 /run/video.mkv")

    with session.running(f"cd /run; {recipe('SDL')}"):
        session.wait("the video",
                     lambda: names <= {run.hash for run in screen.scans()})
        screen.clear("scans")
        session.wait("more of it", lambda: len(screen.scans()) > 6)
        assert {run.hash for run in screen.scans()} == names
        keep(screen)


def test_kmscube(plug, session, keep):
    screen = plug()
    with session.running("sleep 60 | kmscube -D /dev/dri/sitronix-dbi"):
        session.wait("the cube", lambda: screen.seen().any())
        screen.clear("scans")
        session.wait("it to rotate", lambda: len(screen.scans()) > 10)
        keep(screen)
        seen = screen.seen().astype(int)
    assert np.abs(seen[[0, -1]] - 128).max() <= 8, "the ground is not grey"
    assert (np.ptp(seen, axis=2) > 32).mean() > 0.05, "there is no cube"


def test_mirroring_a_framebuffer(plug, session, keep):
    screen = plug()
    size = tuple(map(int, session.read("/sys/class/graphics/fb0/virtual_size")
                     .split(b",")))
    picture = pictures.solid(size, (200, 40, 40))
    picture[size[1] // 2:, size[0] // 2:] = (40, 40, 200)
    session.write("/dev/fb0", pictures.encode(picture, "XRGB8888").tobytes())

    def copied():
        seen = screen.seen().astype(int)
        return max(np.abs(seen[:150] - picture[0, 0]).max(),
                   np.abs(seen[:, :110] - picture[0, 0]).max(),
                   np.abs(seen[170:, 130:] - picture[-1, -1]).max()) < 16

    with session.running(recipe("Mirroring")):
        session.wait("the copy", copied)
        screen.settle()
        keep(screen)


def test_mirroring_a_desktop(plug, session, keep):
    screen = plug(rotation=90)
    with Desktop(session, screen, SWAY).running() as desktop:
        desktop.run(f"{SWAYMSG} create_output; "
                    f"{SWAYMSG} output HEADLESS-1 mode 640x480; "
                    f"{SWAYMSG} move container to output HEADLESS-1")
        desktop.print("Mirrored" + desktop.background((200, 40, 40)))
        screen.settle(0.5)
        mirror = recipe("Mirroring", 1).replace("HDMI-A-1", "HEADLESS-1")
        assert screen.seen()[120, 160, 0] < 100, "the window has not left"
        with session.running(desktop.client(mirror)):
            wait_for_colour(session, screen, (200, 40, 40))
            desktop.paint((40, 40, 200))
            keep(screen)
