# SPDX-License-Identifier: GPL-2.0-or-later
"""A running guest, whose clock moves only while it serves a request."""

import errno
import os
import re
import select
import struct
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from . import devicetree, host, initramfs
from .kernel import AMD64, ARM64, Arch, Kernel, build

# Only a guest that has locked up can be silent for so long on the host's clock
SILENCE_S = 600
ICOUNT = ("-icount", "shift=0,sleep=off")

# For each architecture: QEMU's package, the console, and the options for the
# machine and for its link to the agent
EMULATORS = {
    ARM64: ("qemu-system-arm", "ttyAMA0",
            "qemu-system-aarch64 -M virt -cpu cortex-a53 "
            "-semihosting-config enable=on,userspace=on"),
    AMD64: ("qemu-system-x86", "ttyS0",
            "qemu-system-x86_64 -M microvm,acpi=off -cpu Nehalem "
            "-chardev stdio,id=host,signal=off -device virtio-serial-device "
            "-device virtserialport,chardev=host,nr=1")}


def need_emulator(arch: Arch) -> None:
    host.need(EMULATORS[arch][0], "device-tree-compiler")


class Crash(host.Error):
    """The guest has stopped."""


@dataclass(frozen=True)
class Result:
    status: int
    output: str


@dataclass(frozen=True)
class LogLine:
    level: int
    seconds: float
    text: str

    def __str__(self) -> str:
        return f"<{self.level}>[{self.seconds:11.6f}] {self.text}"


class Machine:
    """QEMU, with guest/agent at the other end of two pipes.

    @nodes are added to the device tree that it boots with. @qemu is added to
    QEMU's command line, @cmdline to the kernel's, and @make_args to that of
    the modules' build. @board replaces the emulator and its choice of machine.
    """

    def __init__(self, kernel: Kernel | None = None, nodes: str = "",
                 qemu: Sequence[str] = ICOUNT, cmdline: str = "",
                 make_args: tuple[str, ...] = (), memory_mb: int = 512,
                 board: Sequence[str] = ()):
        self.kernel = kernel or build()
        need_emulator(self.kernel.arch)
        _, console, emulator = EMULATORS[self.kernel.arch]
        root = initramfs.build(self.kernel, make_args)
        self._folder = tempfile.TemporaryDirectory(prefix="sitronix-dbi-")
        self._console = Path(self._folder.name, "console")

        argv = [*(board or emulator.split()), "-m", str(memory_mb),
                "-nodefaults", "-display", "none", "-no-reboot", *qemu]
        if nodes:
            argv += ["-dtb", self._extend_tree(argv, nodes)]
        argv += ["-serial", f"file:{self._console}",
                 "-kernel", str(self.kernel.image), "-initrd", str(root),
                 # Printing keeps interrupts off for long, so print only
                 # panics.
                 "-append", f"console={console} loglevel=1 panic=-1 "
                 f"oops=panic vt.global_cursor_default=0 {cmdline}"]
        self._qemu = subprocess.Popen(argv, stdin=subprocess.PIPE,
                                      stdout=subprocess.PIPE, bufsize=0)

    def _extend_tree(self, argv: list[str], nodes: str) -> str:
        base, extra, tree = (Path(self._folder.name, name)
                             for name in ("base.dtb", "extra.dtbo", "all.dtb"))
        host.run(*argv, "-M", f"dumpdtb={base}")
        extra.write_bytes(devicetree.overlay(nodes))
        host.run("fdtoverlay", "-i", base, "-o", tree, extra)
        return str(tree)

    def __enter__(self) -> "Machine":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        with self._qemu:
            self._qemu.kill()
        self._folder.cleanup()

    def _crash(self, what: str) -> Crash:
        self._qemu.kill()
        self._qemu.wait()
        console = self._console.read_text(errors="replace") \
            if self._console.exists() else "(QEMU 7.2 or later is needed)"
        return Crash(f"the guest {what}. Its console:\n{console[-8000:]}")

    def _receive(self, count: int) -> bytes:
        assert self._qemu.stdout
        data = bytearray()
        while len(data) < count:
            if not select.select([self._qemu.stdout], [], [], SILENCE_S)[0]:
                raise self._crash("hangs")
            chunk = self._qemu.stdout.read(count - len(data))
            if not chunk:
                raise self._crash("has stopped")
            data += chunk
        return bytes(data)

    def _request(self, op: str, text: str = "", number: int = 0,
                 data: bytes = b"") -> tuple[int, bytes]:
        assert self._qemu.stdin
        name = text.encode()
        left = memoryview(struct.pack("<4I", ord(op), number, len(name),
                                      len(data)) + name + data)
        try:
            while left:
                left = left[self._qemu.stdin.write(left):]
        except BrokenPipeError:
            raise self._crash("has stopped") from None
        status, count = struct.unpack("<iI", self._receive(8))
        return status, self._receive(count)

    def attempt(self, command: str, timeout_s: int = 120) -> Result:
        """Run a shell command for at most @timeout_s of the guest's time."""
        status, data = self._request("x", command, timeout_s)
        output = data.decode(errors="replace")
        if status == -errno.ETIMEDOUT:
            raise host.Error(f"`{command}` took over {timeout_s} s:\n{output}")
        return Result(status, output)

    def run(self, command: str, timeout_s: int = 120) -> str:
        """Run a shell command that must succeed, and return its output."""
        result = self.attempt(command, timeout_s)
        if result.status:
            raise host.Error(f"`{command}` ended with status {result.status}:"
                             f"\n{result.output}")
        return result.output

    def read(self, path: str) -> bytes:
        status, data = self._request("r", path)
        if status:
            raise OSError(-status, os.strerror(-status), path)
        return data

    def write(self, path: str, data: bytes | str, mode: int = 0o644) -> None:
        raw = data.encode() if isinstance(data, str) else data
        status, _ = self._request("w", path, mode, raw)
        if status:
            raise OSError(-status, os.strerror(-status), path)

    def sleep(self, seconds: float) -> None:
        self._request("s", number=round(seconds * 1e6))

    def install(self, program: Path) -> None:
        """Put one of the host's files on the guest's PATH."""
        self.write(f"/usr/local/bin/{program.name}", program.read_bytes(),
                   0o755)

    def new_log(self) -> list[LogLine]:
        """What the kernel has logged since the last call."""
        status, data = self._request("k")
        if status:
            raise host.Error("the kernel log has overflowed")
        records = re.findall(r"^(\d+),\d+,(\d+),[^;]*;(.*)$",
                             data.decode(errors="replace"), re.M)
        return [LogLine(int(level) & 7, int(us) / 1e6, text)
                for level, us, text in records]
