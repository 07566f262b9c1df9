# SPDX-License-Identifier: GPL-2.0-or-later
"""A Debian guest with video players, which are too large for the usual one."""

from vm import kernel
from vm.machine import Machine

from . import system

PACKAGES = """
    ffmpeg mpv gstreamer1.0-tools gstreamer1.0-plugins-base-apps
    gstreamer1.0-plugins-good gstreamer1.0-plugins-bad gstreamer1.0-libav
""".split()


def boot() -> Machine:
    guest = system.start("trixie", kernel.ARM64, PACKAGES)
    guest.run(system.inside("ldconfig /usr/lib/*/blas /usr/lib/*/lapack"))
    return guest
