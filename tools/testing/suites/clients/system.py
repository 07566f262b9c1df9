# SPDX-License-Identifier: GPL-2.0-or-later
"""Debian inside the guest, as a chroot in which udev runs."""

import shlex
import tempfile
from pathlib import Path
from typing import Any

from vm import cache, host, kernel, programs
from vm.debian import Archive
from vm.machine import Machine

BASICS = """
    base-files base-passwd bash busybox coreutils dash grep libc-bin sed udev
""".split()
CLIENTS = """
    seatd kbd console-setup-linux fbset fonts-dejavu-core
    weston labwc sway cage foot grim wlr-randr wlopm wlsunset wl-mirror
    xserver-xorg-core xinit x11-apps x11-xserver-utils
    libdrm-tests drm-info kmscube libsdl2-tests ffmpeg
    libegl-mesa0 libgl1-mesa-dri libgles2
""".split()
UNUSED = [f"usr/share/{name}" for name in ("doc", "info", "locale", "man")]

ROOT = "/debian"
RULES = host.TOP / "tools/install/system/60-sitronix-dbi.rules"
MEMORY_MB = 1536

# The image is in the guest's memory: its clock would race ahead while it
# waited for a disk.
MOUNT = f"""
set -e
mkdir -p /lower /upper /dev/pts /dev/shm {ROOT}
mount -t squashfs -o loop,ro /debian.img /lower
mount -t tmpfs tmpfs /upper
mkdir /upper/files /upper/work
mount -t overlay -o lowerdir=/lower,upperdir=/upper/files,workdir=/upper/work \
    overlay {ROOT}
mount -t devpts devpts /dev/pts
mount -t tmpfs tmpfs /dev/shm
cd {ROOT}
for folder in dev proc sys; do mount -o rbind /$folder $folder; done
"""
ENVIRONMENT = "PATH=/usr/local/bin:/usr/bin:/usr/sbin HOME=/root " \
    "LANG=C.UTF-8 XDG_RUNTIME_DIR=/run/user/0 SYSTEMD_IGNORE_CHROOT=1"
# What the packages' scripts and an init system would have done
START = """
cp /usr/share/base-passwd/passwd.master /etc/passwd
cp /usr/share/base-passwd/group.master /etc/group
date -s 2026-01-01
/usr/lib/systemd/systemd-udevd --daemon
"""
START_CLIENTS = """
ln -s busybox /usr/bin/gzip
ldconfig /usr/lib/*/blas /usr/lib/*/lapack
fc-cache
mkdir -p -m 700 $XDG_RUNTIME_DIR
mkdir -p /etc/X11/xorg.conf.d
seatd > /run/seatd.log 2>&1 &
"""


def image(archive: Archive, packages: list[str]) -> Path:
    def fill(path: Path) -> None:
        host.need("squashfs-tools")
        with tempfile.TemporaryDirectory(dir=path) as root:
            archive.unpack(packages, Path(root), depends=True)
            host.run("mksquashfs", root, path / "debian.img", "-comp", "lz4",
                     "-all-root", "-root-mode", "755", "-no-progress",
                     "-e", *UNUSED, progress="Packing the clients' system")

    return cache.entry("clients", [repr(archive), *packages, *UNUSED],
                       fill) / "debian.img"


def inside(command: str) -> str:
    """The guest's command that runs this one in Debian."""
    return f"chroot {ROOT} /usr/bin/env -i {ENVIRONMENT} " \
        f"bash -ec {shlex.quote(command)}"


def start(suite: str, arch: kernel.Arch, packages: list[str],
          **machine: Any) -> Machine:
    """Also takes the arguments of Machine."""
    data = image(Archive(suite, arch.debian), BASICS + packages).read_bytes()
    guest = Machine(kernel.for_debian(arch), memory_mb=MEMORY_MB, **machine)
    guest.write("/debian.img", data)
    guest.run(MOUNT)
    guest.write(f"{ROOT}/etc/udev/rules.d/{RULES.name}", RULES.read_bytes())
    guest.run(inside(START))
    return guest


def boot(**machine: Any) -> Machine:
    """Debian 13, with the clients and a keyboard"""
    guest = start("trixie", kernel.ARM64, CLIENTS, **machine)
    guest.run(inside(START_CLIENTS))
    guest.install(programs.build(Path(__file__).with_name("keyboard")))
    guest.run("keyboard")
    return guest
