# SPDX-License-Identifier: GPL-2.0-or-later
"""Debian's stock arm64 kernel, unpacked so that it looks like a built one.

It has no mipi-dbi layer, no KUnit and no overlays, so a guest must be given
its board when it boots.
"""

import re
import shutil
from functools import cache as once
from pathlib import Path

from . import cache, host
from .debian import Archive
from .kernel import ARM64, Kernel

SERIES = "6.1"
MODULES = ("drm", "drm_kms_helper", "drm_dma_helper", "gpio_backlight",
           "spi-bcm2835")


def compiler() -> str:
    return host.run(f"{ARM64.triplet}-gcc", "--version").splitlines()[0]


def fill(path: Path) -> None:
    archive = Archive()
    name = archive.depends("linux-image-arm64").removeprefix("linux-image-")
    common = name.removesuffix("arm64") + "common"
    archive.unpack([f"linux-image-{name}", f"linux-headers-{name}",
                    f"linux-headers-{common}"], path)
    Archive(arch=host.run("dpkg", "--print-architecture").strip()).unpack(
        [f"linux-kbuild-{SERIES}"], path)

    headers, modules = path / f"usr/src/linux-headers-{name}", \
        path / "lib/modules" / name
    (path / "source").symlink_to(f"usr/src/linux-headers-{common}")
    (headers / "arch/arm64/boot").mkdir()
    (path / f"boot/vmlinuz-{name}").rename(headers / "arch/arm64/boot/Image")
    (headers / "include/config/kernel.release").write_text(name)

    for file in [*modules.glob("modules.builtin*"), *(
            next(modules.rglob(f"{module}.ko")) for module in MODULES)]:
        shutil.move(file, headers)
    (headers / "modules.order").write_text(
        "".join(f"{module}.ko\n" for module in MODULES))
    shutil.rmtree(modules)

    # These ask for one version of gcc, and for the vmlinux that is not here.
    (headers / ".kernelvariables").unlink()
    options = headers / "include/config/auto.conf"
    text = options.read_text().replace("CONFIG_DEBUG_INFO_BTF_MODULES=y\n", "")
    options.write_text(re.sub(r"(?<=CONFIG_CC_VERSION_TEXT=).*", compiler(),
                              text))


@once
def unpack() -> Kernel:
    host.need("make")
    ARM64.need_compiler()
    path = cache.entry("stock", [SERIES, compiler(), *MODULES], fill)
    return Kernel((path / "source").resolve(),
                  next(path.glob("usr/src/*-arm64")), ARM64)


def pi_trees() -> list[Path]:
    """The device trees that this kernel has for Raspberry Pis."""
    usr = unpack().path.parents[1]
    return sorted(usr.glob("lib/linux-image-*/broadcom/*-rpi-*.dtb"))
