# SPDX-License-Identifier: GPL-2.0-or-later
"""Debian's config.txt, which each kernel update writes anew.

It ends with a copy of raspi-firmware-custom, so an edit of that end lasts if
it is made in both files.
"""

from collections.abc import Iterator
from pathlib import Path

from .configtxt import File, Line

CUSTOM = "etc/default/raspi-firmware-custom"


def is_generated(file: File) -> bool:
    return b"automatically generated" in file.original.lower()


def custom_after_edit(root: Path, file: File) -> bytes | None:
    """What CUSTOM must hold for the edit to last. None if nothing can."""
    path = root / CUSTOM
    if not is_generated(file) or not path.parent.is_dir():
        return None
    old = path.read_bytes() if path.is_file() else b""
    start = file.original.removesuffix(old)
    if not file.original.endswith(old) or not bytes(file).startswith(start):
        return None
    return bytes(file).removeprefix(start)


def check(root: Path, file: File, lines: list[Line]) -> Iterator[str]:
    """Warn if any of @lines is only in @file, which is config.txt."""
    if is_generated(file):
        lasting = (custom_after_edit(root, file) or b"").decode("latin-1")
        if any(line.file is file and line.text not in lasting
               for line in lines):
            yield (f"a kernel update rewrites {file.path}. Put the panel's "
                   f"lines in /{CUSTOM} too.")
