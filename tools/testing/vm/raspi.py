# SPDX-License-Identifier: GPL-2.0-or-later
"""QEMU's Raspberry Pi 3, with Debian's stock kernel."""

import re
import shutil
from functools import cache as once
from pathlib import Path

from . import host, stock
from .debian import Archive
from .machine import ICOUNT, Machine, need_emulator

# The first QEMU whose Pi has an SPI controller
QEMU_MAJOR = 9
BACKPORTS = "bookworm-backports"
TREE = "bcm2837-rpi-3-b.dtb"
SPI = "/soc/spi@7e204000"


@once
def emulator() -> list[str]:
    """The host's QEMU, or else Debian's newer one with its own libraries."""
    need_emulator(stock.unpack().arch)
    name = "qemu-system-aarch64"
    if int(re.findall(r"\d+", host.run(name, "--version"))[0]) >= QEMU_MAJOR:
        return [name]

    arch = host.run("dpkg", "--print-architecture").strip()
    root = Archive(BACKPORTS, arch).tree(
        [f"qemu-system-{part}/{BACKPORTS}"
         for part in ("arm", "common", "data")], depends=True)
    loader = next(root.glob("lib/*/ld-linux-*"))
    libraries = [root / top / loader.parent.name for top in ("lib", "usr/lib")]
    return [str(loader), "--library-path", ":".join(map(str, libraries)),
            str(root / "usr/bin" / name)]


class Raspi(Machine):
    """Boots with the device tree @tree, and logs writes to registers."""

    def __init__(self, tree: Path):
        self._trace = tree.with_suffix(".trace")
        self._traced = 0
        without_dma = shutil.copy(tree, tree.with_suffix(".qemu"))
        host.run("fdtput", "-d", without_dma, SPI, "dmas", "dma-names")
        super().__init__(
            stock.unpack(), memory_mb=1024,
            board=[*emulator(), "-M", "raspi3b", "-dtb", str(without_dma),
                   "-semihosting-config", "enable=on,userspace=on"],
            qemu=[*ICOUNT, "-trace", "memory_region_ops_write",
                  "-D", str(self._trace)],
            cmdline="earlycon=pl011,0x3f201000 keep_bootcon")

    def close(self) -> None:
        super().close()
        self._trace.unlink(missing_ok=True)

    def new_writes(self) -> list[tuple[int, int]]:
        """The address and value of each write since the last call."""
        with self._trace.open("rb") as file:
            file.seek(self._traced)
            text = file.read()
        self._traced += len(text)
        return [(int(address, 16), int(value, 16)) for address, value
                in re.findall(rb" addr (\w+) value (\w+)", text)]
