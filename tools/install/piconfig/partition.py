# SPDX-License-Identifier: GPL-2.0-or-later
"""The system that is being set up, and the overlays on its boot partition."""

import os
import re
import shutil
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path

from . import MAINLINE, NAME, Error, generated, is_ours, models
from .configtxt import File
from .findings import Finding
from .firmware import Boot, Config
from .overlay import Overlay

SHIPPED = Path(__file__).resolve().parents[1] / "overlays"


def read_file(path: Path, most: int = 1 << 20) -> bytes:
    """The start of a regular file, or nothing if there is none to read."""
    if os.path.isfile(path):
        with suppress(OSError), path.open("rb") as file:
            # Files in /proc and /sys do not know their size.
            return file.read(min(most, path.stat().st_size or 4096))
    return b""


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


def backup_of(path: Path) -> Path:
    return path.with_name(f"{path.name}.before-{NAME}")


def shipped_file(name: str) -> Path:
    return SHIPPED / ("mainline" if name in MAINLINE else "") / f"{name}.dtbo"


def shipped(name: str) -> Overlay:
    return Overlay(shipped_file(name).read_bytes())


@cache
def our_parameters() -> frozenset[str]:
    return frozenset(shipped(NAME).parameters)


def is_current(copy: Path, dtbo: Path) -> bool:
    return copy.is_file() and copy.read_bytes() == dtbo.read_bytes()


class System:
    def __init__(self, root: Path, path: Path) -> None:
        self.root = root
        self.config = Config(path, self.model)
        self.findings: dict[object, list[Finding]] = {}  # a cache for checks
        self._prefixes: dict[tuple[str, str], str] = {}
        self.new_init_files: dict[str, bytes] = {}  # by name; not yet saved
        self._trees: dict[tuple[str, str, models.Model, bool],
                          Path | None] = {}
        self._words: dict[tuple[models.Family, str], bool] = {}
        self._copies: dict[tuple[str, str], bytes] = {}
        self._overlays: dict[tuple[str, str], bytes] = {}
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

    def firmware_knows(self, family: models.Family, setting: str) -> bool:
        """Whether its start*.elf holds the word. True if there is none."""
        if (family, setting) not in self._words:
            # The variants, such as start_x.elf, are updated together.
            own = "start4.elf" if family is models.PI4 else "start.elf"
            files = sorted(self.config.folder.glob("start*.elf"),
                           key=lambda file: (file.name != own, file.name))
            self._words[family, setting] = not files or \
                setting.encode() in read_file(files[0], 1 << 24)
        return self._words[family, setting]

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
        if (own, shared) not in self._prefixes:
            counts = not shared.startswith("/") and \
                os.path.exists(self.config.path(own + "README"))
            self._prefixes[own, shared] = own if counts else shared
        return self._prefixes[own, shared]

    def overlay_file(self, boot: Boot, name: str) -> Path:
        return self.config.path(f"{self.prefix(boot)}{name}.dtbo")

    def overlay_data(self, boot: Boot, name: str) -> bytes:
        """Ours are read as they are shipped. Empty if the file is missing."""
        key = self.prefix(boot), name
        if key not in self._overlays:
            path = SHIPPED / f"{name}.dtbo"
            if "/" in name or not is_ours(name) or not os.path.isfile(path):
                path = self.overlay_file(boot, name)
            self._overlays[key] = read_file(path)
        return self._overlays[key]

    def copy_of(self, boot: Boot, name: str) -> bytes:
        """One of our overlays, as the boot partition has it."""
        key = self.prefix(boot), name
        if key not in self._copies:
            self._copies[key] = read_file(self.overlay_file(boot, name))
        return self._copies[key]

    def base_tree(self, boot: Boot) -> Path | None:
        """The device tree that the firmware loads, if that can be told."""
        key = (self.os_prefix(boot), boot.value("device_tree"), boot.model,
               boot.value("upstream_kernel") == "1")
        if key not in self._trees:
            self._trees[key] = self._find_tree(*key)
        return self._trees[key]

    def _find_tree(self, prefix: str, name: str, model: models.Model,
                   upstream: bool) -> Path | None:
        """An os_prefix that has no tree is ignored."""
        # The kernel's own trees for a Pi 0 to 3 are named bcm283x.
        socs = "bcm2708 bcm2709 bcm2710 bcm2711 bcm2712".split()
        own = "bcm2835 bcm2836 bcm2837".split()
        names = [name] if name else [
            f"{soc}-rpi-{end}.dtb"
            for soc in (own + socs if upstream else socs + own)
            for end in models.TREES.get(model.name, "").split("|")]
        for start in dict.fromkeys((prefix, "")):
            if self.has_folder(start):
                for path in (self.config.path(start + n) for n in names):
                    if os.path.isfile(path):
                        return path
        return self.config.path(name) if name else None

    def init_file(self, name: str) -> bytes | None:
        """None if it is missing. Too long a file is cut, but stays so."""
        path = self.root / "lib/firmware" / name.lstrip("/")
        if name in self.new_init_files:
            return self.new_init_files[name]
        return read_file(path, 1 << 16) if os.path.isfile(path) else None

    def kernels_without_module(self) -> list[str]:
        """Those that lack it, if any has it."""
        has = {index.parent.name: f"/{NAME}.ko" in index.read_text("latin-1")
               for index in self.root.glob("lib/modules/*/modules.dep")
               if index.with_name("modules.builtin").exists()}
        return sorted(name for name in has if not has[name]) \
            if any(has.values()) else []

    def has_folder(self, prefix: str) -> bool:
        return os.path.isdir(self.config.path(prefix + "x").parent)

    def can_start(self, boot: Boot) -> bool:
        """Not if there is nothing to boot, as on Ubuntu between updates."""
        return not boot.assumed or not self.os_prefix(boot) or any(
            map(self.has_folder, (self.os_prefix(boot), self.prefix(boot))))

    def copies(self) -> dict[Path, Path]:
        """Where the overlays belong, and the original of each."""
        prefixes = {self.prefix(boot) for boot in self.config.boots
                    if self.can_start(boot)}
        found = {}
        extra = {line.overlay for line in self.config.lines()} & {*MAINLINE}
        for dtbo in *sorted(SHIPPED.glob("*.dtbo")), *map(shipped_file, extra):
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

    def save_config(self, backup: bool = False) -> list[File]:
        """Write the files that were edited, and return them.

        Each gets a backup if it has none, or if @backup asks for a new one.
        """
        files = [file for file in self.config.files if file.changed]
        for file in files:
            copy = backup_of(file.path)
            if backup or not copy.exists():
                write_file(copy, file.original)
                print(f"Kept a copy of {file.path.name} as {copy}.")
        for file in files:
            self.save_file(file)
        return files

    def save_file(self, file: File) -> None:
        custom = generated.custom_after_edit(self.root, file) \
            if file is self.config.main else None
        write_file(file.path, bytes(file))
        if custom is not None:
            path = self.root / generated.CUSTOM
            if custom:
                write_file(path, custom)
            else:
                path.unlink(missing_ok=True)
            print(f"Made the same change in {path}, because a kernel update "
                  f"rewrites {file.path.name}.")
        file.saved()

    def remove_overlays(self) -> list[Path]:
        """Return the folders that had any.

        The whole partition is searched, since config.txt may no longer name
        a folder that was filled, or Ubuntu may have renamed it to old/.
        """
        names = {dtbo.name for dtbo in SHIPPED.rglob("*.dtbo")}
        copies = {*filter(Path.is_file, self.copies()),
                  *(path for folder in (self.config.folder, self.flash_kernel)
                    for path in folder.rglob("*.dtbo") if path.name in names)}
        for copy in copies:
            copy.unlink(missing_ok=True)
        if any(copy.parent == self.flash_kernel for copy in copies):
            with suppress(OSError):
                self.flash_kernel.rmdir()
        return sorted({copy.parent for copy in copies})
