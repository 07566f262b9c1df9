# SPDX-License-Identifier: GPL-2.0-or-later
"""The system that is being set up, and the overlays on its boot partition."""

import os
import re
import shutil
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from . import NAME, Error, models
from .configtxt import File
from .firmware import Boot, Config
from .overlay import Overlay

SHIPPED = Path(__file__).resolve().parents[1] / "overlays"


def write_file(path: Path, data: bytes) -> None:
    """Replace it atomically. A Pi may not boot from half a config.txt."""
    path = path.resolve()
    new = path.with_name(f"{path.name}.new-{os.getpid()}")
    try:
        with new.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if path.exists() and path.stat().st_mode != new.stat().st_mode:
            shutil.copymode(path, new)
        new.replace(path)
        folder = os.open(path.parent, os.O_RDONLY)
        os.fsync(folder)
        os.close(folder)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        if new.exists():
            new.unlink()


def backup_of(file: File) -> Path:
    return file.path.with_name(f"{file.path.name}.before-{NAME}")


def shipped(name: str) -> Overlay:
    return Overlay((SHIPPED / f"{name}.dtbo").read_bytes())


def is_current(copy: Path, dtbo: Path) -> bool:
    return copy.is_file() and copy.read_bytes() == dtbo.read_bytes()


class System:
    def __init__(self, root: Path, path: Path) -> None:
        self.root = root
        self.config = Config(path)
        # Ubuntu's flash-kernel refills the boot partition, and adds these.
        self.flash_kernel = root / "etc/flash-kernel/dtbs/overlays"

        if self.config.main.unreadable:
            raise Error(f"{path} is UTF-16 or is not text, so the firmware "
                        "cannot read it. Save it as UTF-8.")
        if b"has moved to /boot/firmware" in self.config.main.original:
            raise Error(f"{path} points to /boot/firmware, which has no "
                        "config.txt. Mount it: sudo mount /boot/firmware")

    @classmethod
    def find(cls, root: Path) -> "System | None":
        for folder in "boot/firmware", "boot":
            if (root / folder / "config.txt").is_file():
                return cls(root, root / folder / "config.txt")
        return None

    @cached_property
    def model(self) -> models.Model | None:
        """The Pi that runs the system, if one does."""
        for tree in "sys/firmware/devicetree/base", "proc/device-tree":
            with suppress(OSError):
                name = (self.root / tree / "model").read_text("latin-1")
                return models.identify(name.rstrip("\0\n"))
        return None

    @cached_property
    def has_soft_pwm(self) -> bool:
        """Whether the newest kernel has pwm-gpio, in each of its flavours."""
        kernels: dict[tuple[int, ...], list[str]] = {}
        for index in self.root.glob("lib/modules/*/modules.dep"):
            version = re.findall(r"\d+", index.parent.name)[:3]
            lists = [index, *index.parent.glob("modules.builtin")]
            kernels.setdefault(tuple(map(int, version)), []).append(
                "".join(path.read_text("latin-1") for path in lists))
        return bool(kernels) and all(
            "/pwm-gpio.ko" in names for names in kernels[max(kernels)])

    def uses_flash_kernel(self) -> bool:
        return any((self.root / path).exists() for path in (
            "etc/flash-kernel", "usr/sbin/flash-kernel"))

    @staticmethod
    def os_prefix(boot: Boot) -> str:
        upstream = boot.value("upstream_kernel") == "1"
        return boot.value("os_prefix", "upstream/" if upstream else "")

    def prefix(self, boot: Boot) -> str:
        """What the firmware puts before an overlay's file name.

        It need not end in a slash. os_prefix counts only where the overlays
        have a README.
        """
        shared = boot.value("overlay_prefix", "overlays/")
        own = self.os_prefix(boot) + shared
        if not shared.startswith("/") and \
                self.config.path(own + "README").exists():
            return own
        return shared

    def overlay_file(self, boot: Boot, name: str) -> Path:
        return self.config.path(f"{self.prefix(boot)}{name}.dtbo")

    def overlay(self, boot: Boot, name: str) -> Overlay | None:
        """None if its file is missing or damaged."""
        path = SHIPPED / f"{name}.dtbo"
        if "/" in name or not os.path.isfile(path):
            path = self.overlay_file(boot, name)
        try:
            return Overlay(path.read_bytes())
        except (OSError, ValueError):
            return None

    def possible_boots(self) -> list[Boot]:
        """All but those with nothing to boot, as Ubuntu's between updates."""
        return [
            boot for boot in self.config.boots
            if self.config.path(self.os_prefix(boot) + "x").parent.is_dir()
            or self.overlay_file(boot, NAME).parent.is_dir()
            or not boot.assumed]

    def copies(self) -> dict[Path, Path]:
        """Where the overlays belong, and the original of each."""
        prefixes = {self.prefix(boot) for boot in self.possible_boots()}
        found = {}
        for dtbo in sorted(SHIPPED.glob("*.dtbo")):
            for prefix in sorted(prefixes):
                found[self.config.path(prefix + dtbo.name)] = dtbo
            if self.uses_flash_kernel():
                found[self.flash_kernel / dtbo.name] = dtbo
        return found

    def copy_overlays(self) -> list[Path]:
        """Return the folders in which any was missing or different."""
        stale = {copy: dtbo for copy, dtbo in self.copies().items()
                 if not is_current(copy, dtbo)}
        for copy, dtbo in stale.items():
            copy.parent.mkdir(parents=True, exist_ok=True)
            write_file(copy, dtbo.read_bytes())
        return sorted({copy.parent for copy in stale})

    def remove_overlays(self) -> list[Path]:
        """Return the folders that had any.

        The whole partition is searched, since config.txt may no longer name
        a folder that was filled, or Ubuntu may have renamed it to old/.
        """
        names = {dtbo.name for dtbo in SHIPPED.glob("*.dtbo")}
        copies = {*filter(Path.is_file, self.copies()),
                  *(path for folder in (self.config.folder, self.flash_kernel)
                    for path in folder.rglob("*.dtbo") if path.name in names)}
        for copy in copies:
            copy.unlink(missing_ok=True)
        if any(copy.parent == self.flash_kernel for copy in copies):
            with suppress(OSError):
                self.flash_kernel.rmdir()
        return sorted({copy.parent for copy in copies})
