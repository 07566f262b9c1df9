# SPDX-License-Identifier: GPL-2.0-or-later
"""Kernel trees that can be changed, made of links to the cached one."""

import re
import shutil
from pathlib import Path

from vm import cache, host, modules
from vm.debian import Archive

BINDINGS = "Documentation/devicetree/bindings"
DRM = "drivers/gpu/drm"
# Every binding needs these files, although none refers to them.
ALWAYS = ("Makefile", ".yamllint", "vendor-prefixes.yaml",
          "spi/spi-controller.yaml")


def link_tree(source: Path, into: Path, folder: str) -> Path:
    """Link @source's files into @into, except @folder: return that, empty."""
    shutil.rmtree(into, ignore_errors=True)
    top = source / "Makefile", into / "Makefile"
    for step in Path(folder).parts:
        into.mkdir(parents=True)
        for child in source.iterdir():
            if child.name != step:
                (into / child.name).symlink_to(child)
        source, into = source / step, into / step
    into.mkdir()
    # kbuild takes the real place of this file as the top of the tree.
    top[1].unlink()
    shutil.copy2(*top)
    return into


def with_driver(source: Path, into: Path) -> None:
    """Add the driver to drivers/gpu/drm as a maintainer would."""
    drm = link_tree(source, into, DRM)
    added = {"Kconfig": f'source "{DRM}/sitronix-dbi/Kconfig"\n',
             "Makefile": "obj-$(CONFIG_DRM_SITRONIX_DBI) += sitronix-dbi/\n"}
    for child in (source / DRM).iterdir():
        if child.name in added:
            (drm / child.name).write_text(child.read_text()
                                          + added[child.name])
        else:
            (drm / child.name).symlink_to(child)
    modules.mirror(host.TOP, drm / "sitronix-dbi")
    shutil.copy2(host.TOP / "Kconfig", drm / "sitronix-dbi")


def with_bindings(source: Path, into: Path, ours: list[Path]) -> None:
    """Add our bindings, and keep only those of the kernel's that they need.

    Processing all of the kernel's takes minutes.
    """
    folder = link_tree(source, into, BINDINGS)
    wanted = {Path(name): source / BINDINGS / name for name in ALWAYS}
    for file in ours:
        place = re.search(r"^\$id: \S*/schemas/(\S+?)#?$", file.read_text(),
                          re.M)
        if not place:
            raise host.Error(f"{file} has no $id")
        wanted[Path(place[1])] = file

    while wanted:
        name, file = wanted.popitem()
        # What the kernel does not have is one of dtschema's own.
        if (folder / name).exists() or not file.exists():
            continue
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(file, folder / name)
        for ref in re.findall(r"\$ref: ['\"]?(\S+\.yaml)", file.read_text()):
            other = Path(ref.removeprefix("/schemas/")) \
                if ref.startswith("/") else name.parent / ref
            wanted.setdefault(other, source / BINDINGS / other)


def dtschema_tools() -> Path:
    """A folder with dt-validate and the other dtschema tools, for PATH.

    Only trixie-backports has a dtschema as new as the kernel asks for. It runs
    on trixie's own Python and C library.
    """
    arch = host.run("dpkg", "--print-architecture").strip()
    archive = Archive("trixie-backports", arch)

    def fill(path: Path) -> None:
        archive.unpack(["dt-schema"], path, depends=True)
        loader = next(path.glob("usr/lib/*-linux-*/ld-linux*.so.*"))
        (path / "tools").mkdir()
        for tool in path.glob("usr/bin/dt-*"):
            script = path / "tools" / tool.name
            script.write_text(
                '#!/bin/sh\nusr=${0%/*}/../usr\nPYTHONHOME=$usr exec '
                f'"$usr/{loader.relative_to(path / "usr")}" --library-path '
                f'"$usr/lib/{loader.parent.name}" "$usr/bin/python3" '
                f'"$usr/bin/{tool.name}" "$@"\n')
            script.chmod(0o755)

    return cache.entry("dtschema", [repr(archive)], fill) / "tools"
