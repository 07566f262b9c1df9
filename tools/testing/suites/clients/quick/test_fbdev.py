# SPDX-License-Identifier: GPL-2.0-or-later
"""/dev/fbN shows what it is given, wherever the console is."""

import numpy as np
import pytest

from harness import pictures
from harness.panel import Panel


@pytest.fixture(params=["other-first", "panel-first"])
def screen(request, rig):
    """The console goes to the display that probes first."""
    if request.param == "other-first":
        rig.guest.run("modprobe vkms")
    screen = rig.screen(size=(135, 240), offset=(52, 40))
    rig.guest.run("modprobe vkms")
    assert screen.fbdev == f"/dev/fb{int(request.param == 'other-first')}"
    yield screen
    rig.guest.run("rmmod vkms")


def write(screen, seed):
    picture = pictures.noise(screen.size, seed)
    rows = pictures.encode(picture, "RGB565").reshape(len(picture), -1)
    pitch = int(screen.guest.run(f"cat {screen.device}/graphics/*/stride"))
    screen.guest.write(screen.fbdev, np.pad(
        rows, ((0, 0), (0, pitch - rows.shape[1]))).tobytes())
    return picture


def test_write_needs_no_modeset(screen):
    screen.expect(write(screen, 1))
    assert screen.state()["backlight"] == 1

    # It also works after a KMS client has left the output off.
    screen.check()
    screen.client.add("off")
    screen.client.run()
    screen.close_client()
    screen.expect(write(screen, 2))
    assert screen.state()["backlight"] == 1


def test_mmap_needs_no_modeset(screen):
    client = screen.open_client(screen.fbdev)
    buffer = client.fbdev()
    for seed in 1, 2:
        picture = pictures.noise(screen.size, seed)
        client.load(buffer, picture)
        client.run()
        screen.expect(picture)
    assert screen.state()["backlight"] == 1


def test_each_of_two_panels(rig):
    screens = rig.plug(Panel(), Panel(rotation=90))
    written = [write(screen, seed) for seed, screen in enumerate(screens)]
    for screen, picture in zip(screens, written):
        screen.expect(picture)
