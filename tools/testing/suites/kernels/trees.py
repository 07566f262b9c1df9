# SPDX-License-Identifier: GPL-2.0-or-later
"""The kernel source trees to test on."""

import os
import re
from collections.abc import Callable
from functools import cache as once, partial
from pathlib import Path

from vm import host, kernel
from vm.debian import Archive

HERE = Path(__file__).parent

# Raspberry Pi OS's kernel, which Debian packages only at times
RASPBERRY_PI = "6.18"
NEWEST_SUITE = "trixie-backports"


def packaged() -> list[str]:
    """The versions of linux-source in the newest suite, oldest first."""
    names = Archive(NEWEST_SUITE).names("linux-source-")
    versions = [match[1] for name in names
                if (match := re.fullmatch(r"linux-source-(\d+\.\d+)", name))]
    if not versions:
        raise host.Error(f"Debian {NEWEST_SUITE} has no kernel source")
    return sorted(versions, key=lambda text: [*map(int, text.split("."))])


@once
def trees() -> dict[str, Callable[[], Path]]:
    """Those that TREES names, or else Debian's; each is fetched on call."""
    given = os.environ.get("TREES", "").split()
    if given:
        return {name: Path(name).resolve for name in given}

    versions = packaged()
    suites = {"6.1": "bookworm", "6.12": "bookworm"} | {
        version: NEWEST_SUITE for version in versions
        if version in (RASPBERRY_PI, versions[-1])}
    return {version: partial(kernel.debian_source, version, suite)
            for version, suite in suites.items()}


def fragments(source: Path) -> tuple[Path, ...]:
    """The configuration that suits this tree."""
    common = kernel.BASE, HERE / "fbdev.config"
    if (source / "drivers/gpio/gpiolib-shared.c").exists():
        return *common, HERE / "shared-gpios.config"
    if not (source / "drivers/video/fbdev/core/fb_chrdev.c").exists():
        return *common, HERE / "6.1.config"
    return common


def build(source: Path) -> kernel.Kernel:
    if source == kernel.debian_source():
        return kernel.build()
    return kernel.build(source, fragments=fragments(source))
