# SPDX-License-Identifier: GPL-2.0-or-later
"""Qt and Pillow on /dev/fbN. They need less of Debian than the others do."""

import pytest

from clients import system
from clients.session import recipe
from harness import pictures
from vm import kernel

PACKAGES = ["python3-pil", "python3-pyqt6", "qt6-qpa-plugins"]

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


def test_pillow(plug, session, keep, tmp_path):
    screen = plug()
    session.write("/run/show.py", recipe("Programs on the framebuffer"))
    for picture in pictures.noise(screen.size), pictures.card(screen.size):
        upload(session, "/run/picture.png", picture, tmp_path)
        session.run("cd /run; python3 show.py")
        screen.expect(picture)
    keep(screen)
