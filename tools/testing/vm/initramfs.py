# SPDX-License-Identifier: GPL-2.0-or-later
"""The guest's root: busybox, every module and the guest programs."""

import shutil
import subprocess
import tempfile
from functools import cache as once
from pathlib import Path

from . import cache, host, modules, programs
from .debian import Archive
from .kernel import Kernel


def contents(kernel: Kernel, make_args: tuple[str, ...]) -> dict[str, Path]:
    busybox = Archive(arch=kernel.arch.debian).tree(["busybox-static"])
    files = {"init": programs.GUEST / "init",
             "bin/busybox": busybox / "bin/busybox"}
    for folder in sorted({f.parent for f in programs.GUEST.glob("*/*.c")}):
        files[f"usr/local/bin/{folder.name}"] = \
            programs.build(folder, arch=kernel.arch)

    ours = [module for folder in modules.folders()
            for module in modules.build(kernel, folder, *make_args)]
    lists = [kernel.path / f"modules.{name}"
             for name in ("order", "builtin", "builtin.modinfo")]
    for file in kernel.modules() + ours + lists:
        files[f"lib/modules/{kernel.release}/{file.name}"] = file
    return files


def pack(files: dict[str, Path], release: str, image: Path) -> None:
    with tempfile.TemporaryDirectory() as name, image.open("wb") as out:
        root = Path(name)
        root.chmod(0o755)
        for path, file in files.items():
            (root / path).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(file, root / path)
        host.run("/sbin/depmod", "-b", root, release)
        subprocess.run("find . | cpio --quiet -o -H newc -R 0:0", shell=True,
                       cwd=root, stdout=out, check=True)


@once
def build(kernel: Kernel, make_args: tuple[str, ...] = ()) -> Path:
    """Bring the modules and programs up to date, and return their archive."""
    host.need("cpio", "kmod")
    files = contents(kernel, make_args)
    image = host.BUILD / kernel.path.name / f"{cache.digest(*make_args)}.cpio"
    with cache.locked(image):
        # A guest that is starting may be reading the old one.
        fresh = image.with_suffix(".new")
        pack(files, kernel.release, fresh)
        fresh.replace(image)
    return image
