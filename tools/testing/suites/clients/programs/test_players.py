# SPDX-License-Identifier: GPL-2.0-or-later
"""Players that hand the decoder's frames to an overlay plane as they are."""

import re

import numpy as np
import pytest

from clients import players
from clients.session import recipe
from harness import pictures, video

SIZE, SHOWN, TOP = (640, 360), (320, 180), 30
FRAMES = 60


def boot_with_a_display():
    guest = players.boot()
    guest.run("modprobe vkms")
    return guest


@pytest.fixture(scope="session")
def boot():
    return boot_with_a_display


@pytest.fixture
def screen(plug):
    return plug(rotation=90, hz=50_000_000, te=False,
                props={"write-only": True})


@pytest.mark.parametrize("block", [0, 1], ids=["gst-launch", "gst-play"])
def test_a_file_plays_at_its_own_rate(screen, session, keep, block):
    frames = [video.photograph(SIZE), video.photograph(SIZE)[::-1]]
    session.write("/run/frames", b"".join(
        plane.tobytes() for frame in frames
        for plane in video.yuv_planes(frame, "YUV420")))
    session.run("cd /run; [ -e video.mp4 ] || ffmpeg -f rawvideo -s 640x360 "
                f"-r 30 -stream_loop {FRAMES // 2 - 1} -i frames "
                "-c:v libx264 -preset ultrafast -refs 2 video.mp4", 120)
    wanted = [video.pasted(pictures.solid(screen.size),
                           video.scaled(frame, SHOWN), 0, TOP)
              for frame in frames]

    def likeness():
        seen = screen.seen()
        return max(video.psnr(seen, frame, "rgb565") for frame in wanted)

    screen.settle()
    screen.clear("state")
    before = screen.stats()
    with session.running(f"cd /run; {recipe('Play a file', block)}") as player:
        session.wait("the video", lambda: likeness() > 28)
        keep(screen)
        session.wait("its end", lambda: not player.signal("0"))

    # The driver was given every frame, in YUV and at its full size.
    read = screen.stats()["scaler_bytes"] - before["scaler_bytes"]
    assert read >= FRAMES * SIZE[0] * SIZE[1] * 1.5
    assert screen.state()["bytes"] <= (FRAMES + 2) * 2 * np.prod(SHOWN) * 1.01


@pytest.mark.parametrize("block", [0, 1], ids=["usb", "pi"])
def test_a_camera(screen, session, keep, block):
    command = re.sub(r"v4l2src|libcamerasrc", "videotestsrc is-live=true",
                     recipe("Camera", block))
    bars = [[bool(bits & mask) for mask in (4, 2, 1)]
            for bits in (7, 6, 3, 2, 5, 4, 1)]
    with session.running(command):
        session.wait("the bars", lambda: (
            screen.seen()[80, 320 // 14::320 // 7] > 127).tolist() == bars)
        keep(screen)
