# SPDX-License-Identifier: GPL-2.0-or-later
"""The recipes for touch, a boot splash and a game emulator."""

import re
from pathlib import Path

import numpy as np
import pytest

from clients import system
from clients.session import RECIPES, recipe
from harness import pictures
from vm import kernel, programs

PACKAGES = ["libinput-tools", "plymouth", "plymouth-themes", "mednafen",
            "libegl-mesa0", "libegl1", "libgl1-mesa-dri", "libgles2"]
FINGER = Path(__file__).parent.with_name("finger")

# Wait for three frames, make colour 16h, a red, the backdrop, and stop.
NES_CODE = bytes.fromhex("2c0220 10fb 2c0220 10fb 2c0220 10fb"
                         "a93f 8d0620 a900 8d0620 a916 8d0720"
                         "a900 8d0620 8d0620 4c2680")
NES_GAME = b"NES\x1a\1\1".ljust(16, b"\0") + NES_CODE.ljust(16378, b"\0") \
    + b"\x00\x80" * 3 + bytes(8192)


def boot_with_a_display():
    guest = system.start("trixie", kernel.ARM64, PACKAGES,
                         cmdline=recipe("Plymouth"))
    guest.run("modprobe vkms")
    return guest


@pytest.fixture(scope="session")
def boot():
    return boot_with_a_display


@pytest.mark.parametrize("rotation, height", [
    (90, 100), (180, 100), (270, 100), (90, 75)])
def test_touch_follows_the_rotation_and_the_bars(plug, session, rotation,
                                                 height):
    """The finger taps the glass where a dot is shown."""
    screen = plug(size=(100, 100), rotation=rotation,
                  props={"sitronix,virtual-size": f"<100 {height}>"})
    picture = pictures.solid((100, height), (0, 0, 0))
    picture[height // 10, 30] = 255
    buffer = screen.client.buffer(picture)
    screen.client.add("mode 0")
    screen.client.view(buffer.size)
    screen.client.flip(buffer)
    screen.client.run()
    screen.settle()
    (y, x), = np.argwhere(screen.glass().any(axis=2))

    matrix, = re.findall(rf"^\| {rotation} \| `(.*)`", RECIPES.read_text(),
                         re.M)
    rule = re.sub(r'"[-\d ]+"$', f'"{matrix}"', recipe("Touch"))
    assert rotation != 90 or rule == recipe("Touch")
    if height != 100:
        rule = recipe("Touch", 1)
    session.write("/etc/udev/rules.d/99-touch.rules", rule)
    session.write("/run/finger", programs.build(FINGER).read_bytes(), 0o755)
    session.run("udevadm control --reload")

    def adopted():
        return re.findall(r"Calibration: +([-\d. ]+)$",
                          session.run("libinput list-devices"), re.M)

    with session.running(f"/run/finger {x} {y}"):
        session.wait("the calibration", adopted)
        # Unlike a compositor, this tool replaces the matrix that udev gave.
        with session.running("stdbuf -oL libinput debug-events "
                             f"--set-calibration='{adopted()[0]}'") as events:
            session.wait("a tap", lambda: "TOUCH_UP" in events.output())
            point = re.findall(r"TOUCH_DOWN.*\) +([\d.]+)/ *([\d.]+) \(",
                               events.output())[0]
    assert [*map(float, point)] == pytest.approx([30, 10], abs=2.5)


def test_plymouth(plug, session, keep):
    screen = plug(rotation=90)
    session.write("/etc/plymouth/plymouthd.conf", "[Daemon]\nTheme=spinner\n")
    session.run("udevadm trigger --action=add; udevadm settle")
    with session.running("plymouthd --no-daemon --tty=/dev/tty1"):
        session.wait("the daemon", lambda: not session.guest.attempt(
            system.inside("plymouth --ping")).status)
        session.run("plymouth show-splash")
        screen.clear("scans")
        session.wait("the spinner", lambda: len(screen.scans()) > 20)
        keep(screen)
        rows, columns = np.nonzero(screen.seen().any(axis=2))
        session.run("plymouth quit")
    assert np.ptp(rows) < 64 and abs(columns.mean() - 160) < 32


@pytest.mark.parametrize("size, share", [(None, 1), ("<256 224>", 274 / 320)])
def test_game_emulator(plug, session, keep, size, share):
    screen = plug(rotation=90, props={"sitronix,virtual-size": size})
    session.write("/run/game.nes", NES_GAME)

    def red():
        seen = screen.seen().astype(int)
        return 0.9 < (seen[..., 0] > seen[..., 2] + 100).mean() / share <= 1

    command = recipe("Game emulator").replace("game.nes", "-sound 0 game.nes")
    with session.running(f"cd /run; {command}", end="KILL"):
        session.wait("the game", red)
        keep(screen)
