# SPDX-License-Identifier: GPL-2.0-or-later
"""A Debian guest that runs systemd and its udev, as a user's system does.

The guest's own first process serves the host, so systemd is the first process
of a PID namespace.
"""

import shlex
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from vm import kernel
from vm.debian import Archive
from vm.machine import Machine

from . import system
from .session import PATIENCE_S, Session
from .system import ROOT, RULES

PACKAGES = ["systemd", "mount", "util-linux"]

# Logs in as a user without root, whose only right is the group "video"
AS_USER = "setpriv --reuid=1000 --regid=100 --groups=video"

# What the packages' scripts and the installer would have done
PREPARE = """
cp /usr/share/base-passwd/passwd.master /etc/passwd
cp /usr/share/base-passwd/group.master /etc/group
echo pi:x:1000:100::/tmp:/bin/sh >> /etc/passwd
date -s '2026-01-01 12:00'
ldconfig
systemd-sysusers
systemd-machine-id-setup
ln -sf /usr/share/zoneinfo/UTC /etc/localtime
systemctl mask --quiet getty.target systemd-firstboot.service \
    systemd-hwdb-update.service ldconfig.service
"""

# A service's own mounts need a real root, which a chroot is not.
START = f"""
mount -t tmpfs -o mode=755 tmpfs {ROOT}/run
setsid unshare -m -p -f sh -c '
    cd {ROOT} && mount -t proc proc proc && mount --move . / &&
    exec chroot . /usr/bin/env -i container=other /usr/lib/systemd/systemd \
        --unit=multi-user.target --log-target=journal --show-status=no
' < /dev/null > /dev/null 2>&1 &
until pidof systemd && [ -S {ROOT}/run/systemd/private ]; do usleep 50000; done
"""


def boot(packages: Sequence[str] = ()) -> Machine:
    """Debian 13 with the udev rules. Nothing in it runs until running()."""
    image = system.image(Archive("trixie", kernel.ARM64.debian),
                         [*system.BASICS, *PACKAGES, *packages])
    guest = Machine(kernel.for_debian(kernel.ARM64),
                    memory_mb=system.MEMORY_MB)
    guest.write("/debian.img", image.read_bytes())
    guest.run(system.MOUNT)
    guest.write(f"{ROOT}/etc/udev/rules.d/{RULES.name}", RULES.read_bytes())
    guest.run(system.inside(PREPARE))
    return guest


def install(guest: Machine, program: Path) -> None:
    """Put one of the host's programs in Debian's /usr/bin."""
    guest.write(f"{ROOT}/usr/bin/{program.name}", program.read_bytes(), 0o755)


class Systemd(Session):
    """A session whose run() happens on the system that systemd manages."""

    def __init__(self, guest: Machine, pid: str):
        super().__init__(guest)
        self._pid = pid

    def inside(self, command: str) -> str:
        return f"nsenter -t {self._pid} -m -p -r -w /usr/bin/env -i " \
            "PATH=/usr/local/bin:/usr/bin:/usr/sbin LANG=C.UTF-8 " \
            f"SYSTEMD_PAGER= bash -ec {shlex.quote(command)}"

    def run(self, command: str, timeout_s: int = PATIENCE_S) -> str:
        return self.guest.run(self.inside(command), timeout_s)

    def show(self, unit: str, name: str = "ActiveState") -> str:
        """One property of a unit"""
        return self.run(f"systemctl show -P {name} '{unit}'").strip()

    def journal(self, unit: str) -> str:
        return self.run(f"journalctl --sync; journalctl -o cat -u '{unit}'")


@contextmanager
def running(guest: Machine) -> Iterator[Systemd]:
    """Start the system, and wait until it is up.

    Files outside /run outlast it. A unit that waits for a device keeps this
    waiting too.
    """
    pid = guest.run(START).split()[-1]
    session = Systemd(guest, pid)
    session.run("systemctl is-system-running --wait || true; udevadm settle",
                timeout_s=120)
    yield session
    guest.run(f"kill -KILL {pid}; while [ -e /proc/{pid} ]; do usleep 50000; "
              f"done; umount {ROOT}/run")
