# SPDX-License-Identifier: GPL-2.0-or-later
"""A throw-away Debian system, dressed as a Raspberry Pi that has no headers.

It lives in a tmpfs in a private mount namespace. Its programs are the host's
kind, but its kernel packages wrap an arm64 guest's kernel, so what DKMS builds
there runs on the simulated board.
"""

import os
import subprocess
from pathlib import Path

from vm import cache, host
from vm.debian import Archive
from vm.kernel import Kernel

AS_ROOT = ["sudo"] if os.geteuid() else []
PACKAGES = "make,git,kmod,initramfs-tools,gcc-aarch64-linux-gnu"

ENTER = """
set -e
mount -t tmpfs -o mode=755 none "$1"
tar -C "$1" -xf "$2"
cd "$1"
mkdir -p ".$3" host
mount -o bind,ro "$3" ".$3"
mount -o bind,ro "$4" host
mount -t proc none proc
cp -L /etc/hosts /etc/resolv.conf etc
echo ready
read -r _
"""


def base_archive() -> Path:
    arch = host.run("dpkg", "--print-architecture").strip()
    sources = Archive("trixie", arch).sources().splitlines()

    def fill(path: Path) -> None:
        host.need("mmdebstrap", "debian-archive-keyring")
        if AS_ROOT:
            subprocess.run(["sudo", "true"], check=True)
        host.run(*AS_ROOT, "mmdebstrap", "--variant=apt", "--mode=root",
                 f"--include={PACKAGES}", "trixie", path / "root.tar",
                 *sources, progress="Installing Debian in a scratch folder")

    folder = cache.entry("debian-system", [PACKAGES, *sources], fill)
    return folder / "root.tar"


class System:
    """@shared, a folder of the host's, is seen read-only as /host."""

    def __init__(self, mount_point: Path, shared: Path, kernel: Kernel):
        self.root, self.kernel = mount_point, kernel
        self.holder = subprocess.Popen(
            [*AS_ROOT, "unshare", "--mount", "sh", "-c", "echo $$" + ENTER,
             "-", mount_point, base_archive(), cache.ROOT, shared],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        assert self.holder.stdout
        self.pid = self.holder.stdout.readline().strip()
        assert self.holder.stdout.readline() == "ready\n"

        self.environment = [
            "PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin",
            "HOME=/root", "DEBIAN_FRONTEND=noninteractive",
            f"TEST_KDIR={kernel.path}", f"TEST_SOURCE={kernel.source}",
            *(f"{name}={value}" for name, value in os.environ.items()
              if name.lower().endswith("_proxy"))]
        self.run("cat > /usr/local/bin/publish-kernel; "
                 "chmod +x /usr/local/bin/publish-kernel",
                 Path(__file__).with_name("publish-kernel").read_bytes())

    def close(self) -> None:
        self.holder.communicate()

    def attempt(self, command: str,
                data: bytes = b"") -> subprocess.CompletedProcess[bytes]:
        return subprocess.run(
            [*AS_ROOT, "nsenter", "--mount", "--target", self.pid, "chroot",
             self.root, "env", "-i", *self.environment, "sh", "-ec", command],
            input=data, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)

    def read(self, command: str, data: bytes = b"") -> bytes:
        result = self.attempt(command, data)
        assert not result.returncode, result.stdout.decode(errors="replace")
        return result.stdout

    def run(self, command: str, data: bytes = b"") -> str:
        return self.read(command, data).decode()
