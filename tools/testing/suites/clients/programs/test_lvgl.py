# SPDX-License-Identifier: GPL-2.0-or-later
"""LVGL 9's framebuffer driver, as Debian 14 builds it into unl0kr."""

import re

import pytest

from clients import system
from clients.session import recipe
from harness import console
from vm import kernel

# That of its theme
BACKGROUND = (32, 36, 40)


def boot_with_unl0kr():
    guest = system.start("forky", kernel.ARM64, ["unl0kr"])
    guest.run("modprobe vkms")
    return guest


@pytest.fixture(scope="session")
def boot():
    return boot_with_unl0kr


@pytest.mark.parametrize("rotation", [0, 90])
def test_lvgl(plug, session, keep, rotation):
    """unl0kr is built without RGB565, so the device must have 32 bits."""
    screen = plug(rotation=rotation, format="r6x2g6x2b6x2",
                  props={"sitronix,no-console": True})
    device, = re.findall(r'"(.*)"', recipe("LVGL", page="status-screen.md"))
    session.write("/etc/unl0kr.conf",
                  "[general]\nanimations=false\nbackend=fbdev\n")
    session.guest.run(f"mount -o bind {device} {system.ROOT}/dev/fb0")

    with session.running("unl0kr") as program:
        session.wait("the keyboard", lambda: screen.seen()[-5].any())
        session.guest.sleep(1)
        program.signal("STOP")
        screen.expect(console.framebuffer(screen, screen.fbdev))
        keep(screen)
        seen = screen.seen().astype(int)
        program.signal("CONT")
    session.guest.run(f"umount {system.ROOT}/dev/fb0")
    assert abs(seen[:4] - BACKGROUND).max() <= 4
    assert (seen > 200).all(axis=2).mean() > 0.01, "there is no text"
