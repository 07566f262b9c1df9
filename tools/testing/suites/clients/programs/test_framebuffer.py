# SPDX-License-Identifier: GPL-2.0-or-later
"""Qt and Pillow on /dev/fbN. They need less of Debian than the others do."""

import re
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import pytest

from clients import system
from clients.session import recipe
from harness import pictures
from harness.panel import Panel
from vm import kernel, programs

PACKAGES = ["python3-pil", "python3-pyqt6", "qt6-qpa-plugins"]
FINGER = Path(__file__).parent.with_name("finger")

# Shows /run/0.png, and /run/1.png once that exists.
QT_PROGRAM = """#!/usr/bin/python3
import os
from PyQt6 import QtCore, QtGui, QtWidgets

def follow():
    if os.path.exists("/run/1.png"):
        label.setPixmap(QtGui.QPixmap("/run/1.png"))

app = QtWidgets.QApplication([])
label = QtWidgets.QLabel(pixmap=QtGui.QPixmap("/run/0.png"))
label.showFullScreen()
timer = QtCore.QTimer(timeout=follow)
timer.start(200)
app.exec()
"""

# Leaves a red dot wherever it is touched.
QT_TOUCH_PROGRAM = """#!/usr/bin/python3
from PyQt6 import QtGui, QtWidgets

class Window(QtWidgets.QLabel):
    def mousePressEvent(self, event):
        image.setPixel(event.pos(), 0xffff0000)
        self.setPixmap(QtGui.QPixmap.fromImage(image))

app = QtWidgets.QApplication([])
image = QtGui.QImage(app.primaryScreen().size(),
                     QtGui.QImage.Format.Format_RGB32)
image.fill(0)
window = Window()
window.showFullScreen()
app.exec()
"""

# sudo -u USER COMMAND...
SUDO = """#!/bin/sh
user=$2; shift 2
exec chroot --userspec="$user" --skip-chdir / "$@"
"""


def boot_with_a_display():
    guest = system.start("trixie", kernel.ARM64, PACKAGES)
    guest.run("modprobe vkms")
    return guest


@pytest.fixture(scope="session")
def boot():
    return boot_with_a_display


def upload(session, path, picture, tmp_path):
    pictures.save(picture, tmp_path / "picture.png")
    session.write(path, (tmp_path / "picture.png").read_bytes())


def test_qt_on_linuxfb(plug, session, keep, tmp_path):
    screen = plug(size=(170, 320), offset=(35, 0))
    first = pictures.held_as(pictures.card(screen.size), "RGB565")
    second = first.copy()
    second[200:260, 30:90] = (255, 0, 255)
    upload(session, "/run/0.png", first, tmp_path)
    session.write("/run/program", QT_PROGRAM, 0o755)

    def shown(picture):
        return lambda: screen.scans()[-1].hash == screen.hash(picture)

    with session.running(f"cd /run; {recipe('Qt')}"):
        session.wait("the window", shown(first))
        screen.clear("scans")
        screen.settle()
        upload(session, "/run/1.png", second, tmp_path)
        session.wait("the change", shown(second))
        assert [run.hash for run in screen.scans()] \
            == [screen.hash(first), screen.hash(second)]
        keep(screen)


@pytest.mark.parametrize("panel", [
    {}, {"size": (135, 240), "offset": (52, 40), "rotation": 90},
    {"size": (135, 240), "format": "r6x2g6x2b6x2"}], ids=str)
def test_pillow(plug, session, keep, tmp_path, panel):
    screen = plug(**panel)
    program = recipe("The program", page="status-screen.md")
    session.write("/run/show.py", program.split("while True")[0]
                  + 'show(Image.open("picture.png"))')
    for picture in pictures.noise(screen.size), pictures.card(screen.size):
        upload(session, "/run/picture.png", picture, tmp_path)
        session.run("cd /run; python3 show.py")
        screen.expect(picture)
    keep(screen)


def test_two_panels_with_touch(rig, session):
    """Each finger taps its glass, and each program marks where it is told."""
    screens = rig.plug(Panel(size=(100, 100), rotation=90),
                       Panel(size=(100, 100)))
    taps = (20, 30), (60, 10)
    session.write("/run/finger", programs.build(FINGER).read_bytes(), 0o755)
    session.write("/run/program", QT_TOUCH_PROGRAM, 0o755)
    session.write("/usr/bin/sudo", SUDO, 0o755)
    session.run("printf '%s:x:%s:44::/:\\n' left 901 right 902 >> /etc/passwd")

    def marked(screen):
        return np.argwhere((screen.glass() == (255, 0, 0)).all(axis=2))

    with ExitStack() as stack:
        rules = recipe("Two panels")
        for address, (x, y) in zip(re.findall(r'KERNELS=="(.*?)"', rules),
                                   taps):
            stack.enter_context(session.running(f"/run/finger {x} {y}"))
            rig.guest.sleep(0.5)
            newest = session.run("ls -v /sys/class/input").split()[-1]
            rules = rules.replace(f'"{address}"', f'"{newest}"')
        session.write("/etc/udev/rules.d/99-touch.rules", rules)
        session.run("udevadm control --reload; udevadm trigger -s input; "
                    "udevadm settle")

        with session.running(f"cd /run; {recipe('Two panels', 1)}"):
            session.wait("the marks",
                         lambda: all(marked(s).size for s in screens))
            rig.guest.sleep(2)
            for screen, (x, y) in zip(screens, taps):
                assert np.abs(marked(screen) - (y, x)).max() <= 2
    session.run("rm /etc/udev/rules.d/99-touch.rules")
