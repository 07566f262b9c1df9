# SPDX-License-Identifier: GPL-2.0-or-later
"""panelctl mirror in the guest, and a second display for it to mirror."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from vm import cache, host, programs
from vm.machine import Machine

from .client import Buffer, Client
from .pictures import Picture, Size

SOURCE = host.TOP / "tools/panelctl"
PACKAGES = ["libdrm-dev", "libpng-dev", "zlib1g-dev"]
FLAGS = ['-DVERSION="test"', "-ldrm", "-lpng", "-lz", "-lm"]

# vkms comes first, as HDMI does, so it is card0 and has the console.
CARD, CONNECTOR = "/dev/dri/card0", "/sys/class/drm/card0-Virtual-1"
SIZE = (640, 480)
CMDLINE = "video=Virtual-1:640x480"


def panelctl() -> Path:
    return programs.build(SOURCE, PACKAGES, FLAGS)


def panelctl_with(folder: Path, wrapped: Sequence[str]) -> Path:
    """panelctl, with the functions of @folder in front of libdrm's."""
    state = cache.digest(*map(Path.read_bytes, sorted(SOURCE.glob("*.[ch]"))))
    return programs.build(folder, PACKAGES, [
        f"-DSOURCES_{state}", *map(str, sorted(SOURCE.glob("*.c"))),
        *(f"-Wl,--wrap={name}" for name in wrapped), *FLAGS])


def boot() -> Machine:
    guest = Machine(cmdline=CMDLINE)
    guest.run("modprobe vkms enable_overlay=1")
    guest.install(panelctl())
    return guest


def twice(picture: Picture) -> Picture:
    """The picture that, at half its size, is exactly this one."""
    return picture.repeat(2, 0).repeat(2, 1)


def console(guest: Machine) -> Picture:
    """What the display's framebuffer device holds"""
    width = int(guest.read("/sys/class/graphics/fb0/stride")) // 4
    pixels = np.frombuffer(guest.read("/dev/fb0"), np.uint8)
    return np.array(pixels.reshape(-1, width, 4)[..., 2::-1])


def set_mode(client: Client, buffer: Buffer, size: Size | None = None) -> None:
    """Show a buffer, in a mode of its own size or of @size."""
    client.add("own-mode", *(size or buffer.size))
    client.view(size or buffer.size)
    client.flip(buffer)
    client.run()


class Mirror:
    """The running program"""

    def __init__(self, guest: Machine, command: str):
        self._guest = guest
        self._folder = guest.run("mktemp -d").strip()
        self.pid = guest.run(
            f"cd {self._folder}; ({command} > log 2>&1 & echo $! > pid; "
            "wait $!; echo $? > status) > /dev/null 2>&1 & "
            "usleep 100000; cat pid").strip()

    def output(self) -> str:
        return self._guest.read(f"{self._folder}/log").decode()

    def stop(self) -> None:
        """It must have run until now, and must end well."""
        status = self._guest.attempt(
            f"cd {self._folder}; kill {self.pid} && "
            "until [ -s status ]; do usleep 20000; done; cat status", 5)
        assert status.output.strip() == "0", (status, self.output())


@contextmanager
def running(guest: Machine, options: str = "",
            program: str = "panelctl") -> Iterator[Mirror]:
    mirror = Mirror(guest, f"{program} mirror {options}")
    try:
        # The panel may have to start first.
        guest.sleep(0.5)
        yield mirror
    except AssertionError:
        print(mirror.output())
        raise
    mirror.stop()
