# SPDX-License-Identifier: GPL-2.0-or-later
"""A Debian guest with video players, which are too large for the usual one."""

from vm import kernel
from vm.machine import Machine

from . import system

PACKAGES = """
    ffmpeg gstreamer1.0-tools gstreamer1.0-plugins-base-apps
    gstreamer1.0-plugins-good gstreamer1.0-plugins-bad gstreamer1.0-libav
""".split()

# GStreamer would first load every plugin, which is slow to emulate.
START = """
ldconfig /usr/lib/*/blas /usr/lib/*/lapack
cd /usr/lib/*/gstreamer-1.0
rm $(ls | grep -vE "(coreelements|typefind|playback|isomp4|libav|kms|\\
videoparsers|videotestsrc|videoconvert|autodetect|volume|audio(con|res))")
"""


def boot() -> Machine:
    guest = system.start("trixie", kernel.ARM64, PACKAGES)
    guest.run(system.inside(START))
    return guest
