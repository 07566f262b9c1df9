# SPDX-License-Identifier: GPL-2.0-or-later
"""Cross-compile static programs for the guest."""

from collections.abc import Sequence
from pathlib import Path

from . import cache, host
from .debian import Archive
from .kernel import ARM64, Arch

GUEST = Path(__file__).with_name("guest")
CFLAGS = ["-O2", "-Wall", "-Wextra", "-Werror", "-D_GNU_SOURCE"]


def build(folder: Path, packages: Sequence[str] = ("libdrm-dev",),
          flags: Sequence[str] = ("-ldrm",), arch: Arch = ARM64) -> Path:
    """Link the C files of @folder against Debian's @packages."""
    arch.need_compiler()
    usr = Archive(arch=arch.debian).tree(list(packages)) / "usr"
    files = sorted(folder.glob("*.[ch]"))
    out = host.BUILD / "guest" / arch.debian / folder.name
    stamp = out.with_suffix(".sources")
    state = cache.digest(*CFLAGS, *flags, *(f.read_bytes() for f in files))

    with cache.locked(out):
        if not stamp.exists() or stamp.read_text() != state:
            host.run(f"{arch.triplet}-gcc", *CFLAGS, "-static", "-s",
                     f"-isystem{usr}/include", f"-isystem{usr}/include/libdrm",
                     f"-L{usr}/lib/{arch.triplet}", "-o", out,
                     *(f for f in files if f.suffix == ".c"), *flags)
            stamp.write_text(state)
    return out
