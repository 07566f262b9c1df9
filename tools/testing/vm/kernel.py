# SPDX-License-Identifier: GPL-2.0-or-later
"""Build and cache small kernels."""

import re
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache as once
from pathlib import Path

from . import cache, host
from .debian import Archive

CONFIGS = Path(__file__).with_name("configs")
BASE, TESTS, PEERS, DEBIAN, PI_ZERO = (
    CONFIGS / f"{name}.config"
    for name in ("base", "tests", "peers", "debian", "pi-zero"))


@dataclass(frozen=True)
class Arch:
    kbuild: str
    debian: str
    triplet: str
    image: str
    config: Path

    def need_compiler(self) -> None:
        if host.run("dpkg", "--print-architecture").strip() == self.debian:
            host.need("gcc", "libc6-dev")
        else:
            host.need("gcc-" + self.triplet.replace("_", "-"),
                      f"libc6-dev-{self.debian}-cross")


ARM64 = Arch("arm64", "arm64", "aarch64-linux-gnu", "Image",
             CONFIGS / "arm64.config")
AMD64 = Arch("x86", "amd64", "x86_64-linux-gnu", "bzImage",
             CONFIGS / "amd64.config")


@dataclass(frozen=True)
class Kernel:
    source: Path
    path: Path
    arch: Arch

    @property
    def image(self) -> Path:
        return self.path / "arch" / self.arch.kbuild / "boot" / self.arch.image

    @property
    def release(self) -> str:
        return (self.path / "include/config/kernel.release") \
            .read_text().strip()

    def make(self, *args: host.Arg, progress: str = "") -> str:
        return host.run("make", f"-j{host.JOBS}", "-C", self.source,
                        f"O={self.path}", f"ARCH={self.arch.kbuild}",
                        f"CROSS_COMPILE={self.arch.triplet}-", *args,
                        progress=progress)

    def modules(self) -> list[Path]:
        order = (self.path / "modules.order").read_text().split()
        return [(self.path / name).with_suffix(".ko") for name in order]


def debian_source(version: str = "6.12", suite: str = "bookworm") -> Path:
    """The unpacked tree of Debian's linux-source-@version."""
    package = f"linux-source-{version}"

    def fill(path: Path) -> None:
        host.need("xz-utils")
        with tempfile.TemporaryDirectory(dir=path) as files:
            Archive(suite).unpack([package], Path(files))
            host.run("tar", "-C", path, "-xf",
                     f"{files}/usr/src/{package}.tar.xz",
                     progress=f"Unpacking {package}")

    return cache.entry(package, [suite], fill) / package


def read_config(*files: Path) -> dict[str, str]:
    """The options that the files set. If one is set twice, the last wins."""
    text = "\n".join(file.read_text() for file in files)
    return dict(re.findall(r"^(CONFIG_\w+)=(.*)$", text, re.M))


def configure(kernel: Kernel, options: dict[str, str]) -> None:
    wanted = kernel.path / "wanted.config"
    wanted.write_text("".join(f"{k}={v}\n" for k, v in options.items()))
    kernel.make("allnoconfig", f"KCONFIG_ALLCONFIG={wanted}")

    got = read_config(kernel.path / ".config")
    lost = [f"{name}={value} (is {got.get(name, 'n')})"
            for name, value in options.items() if got.get(name, "n") != value]
    if lost:
        raise host.Error(f"options did not take in {kernel.source}: "
                         + ", ".join(lost))


@once
def build(source: Path | None = None, arch: Arch = ARM64,
          fragments: Sequence[Path] = (BASE, TESTS, PEERS),
          make_args: tuple[str, ...] = ()) -> Kernel:
    """Return a built kernel: by default, the one that `make test` boots.

    @source is a clean tree, and stays clean. The cache identifies it by its
    path and its top Makefile. @fragments is a tuple of configuration
    fragments; the fragment for @arch is added to it.
    """
    host.need("make", "gcc", "libc6-dev", "flex", "bison", "bc", "perl")
    arch.need_compiler()
    if arch == AMD64:
        host.need("libelf-dev")
    tree = (source or debian_source()).resolve()
    if not (tree / "Kconfig").exists() or not (tree / "kernel").is_dir():
        raise host.Error(f"{tree} is not a kernel source tree")
    options = read_config(*fragments, arch.config)

    def fill(path: Path) -> None:
        kernel = Kernel(tree, path, arch)
        configure(kernel, options)
        kernel.make(*make_args, arch.image, "modules",
                    progress=f"Building {tree.name} "
                    f"for {arch.kbuild} (once; 5 to 10 minutes on 2 cores)")

    inputs: list[str | bytes] = [
        str(tree), (tree / "Makefile").read_bytes(), arch.triplet,
        repr(sorted(options.items())),
        host.run(f"{arch.triplet}-gcc", "--version"), *make_args]
    return Kernel(tree, cache.entry("kernel", inputs, fill, resume=True), arch)


def for_debian(arch: Arch = ARM64) -> Kernel:
    """The test kernel, with what udev and Debian's other programs need.

    To save building another kernel, the arm64 one also stands in for that of
    a Raspberry Pi Zero: it has HZ=100, and obeys preempt=none.
    """
    extra = (PI_ZERO,) if arch == ARM64 else ()
    return build(arch=arch, fragments=(BASE, TESTS, PEERS, DEBIAN, *extra))
