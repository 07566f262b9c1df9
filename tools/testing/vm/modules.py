# SPDX-License-Identifier: GPL-2.0-or-later
"""Build the project's modules for a test kernel, away from their sources."""

from pathlib import Path

from . import cache, host
from .kernel import Kernel, read_config

KUNIT = "CONFIG_DRM_SITRONIX_DBI_KUNIT_TEST=m"


def folders() -> list[Path]:
    """The driver's kbuild folder, and each outermost one under tools/."""
    tools = {file.parent for file in host.TOP.glob("tools/**/Kbuild")}
    found = [host.TOP] if (host.TOP / "Kbuild").exists() else []
    return found + sorted(f for f in tools if tools.isdisjoint(f.parents))


def sources(folder: Path) -> list[Path]:
    roots = [folder / "drivers", folder / "kunit"] if folder == host.TOP \
        else [folder]
    files = {file for root in roots for file in root.rglob("*")
             if file.suffix in ("", ".c", ".h", ".S", ".sh", ".mk")
             and file.is_file() and not file.name.endswith(".mod.c")
             and not file.name.startswith(".")}
    return sorted(files | {folder / "Kbuild"})


def mirror(folder: Path, into: Path) -> None:
    """Link the sources into @into: kbuild writes beside what it compiles."""
    for link in list(into.rglob("*")):
        if link.is_symlink() and not link.exists():
            link.unlink()
    for file in sources(folder):
        link = into / file.relative_to(folder)
        link.parent.mkdir(parents=True, exist_ok=True)
        if not link.is_symlink():
            link.symlink_to(file)


def build(kernel: Kernel, folder: Path, *args: str) -> list[Path]:
    """Return the modules of one kbuild folder, built with make's @args."""
    name = "driver" if folder == host.TOP else folder.name
    out = host.BUILD / kernel.path.name / "-".join(
        [name, cache.digest(*args)] if args else [name])
    if "CONFIG_KUNIT" in read_config(kernel.path / ".config"):
        args = (KUNIT, *args)
    stamp = out / ".sources"
    state = cache.digest(*(f.read_bytes() for f in sources(folder)))

    with cache.locked(out):
        if not stamp.exists() or stamp.read_text() != state:
            stamp.unlink(missing_ok=True)
            mirror(folder, out)
            log = kernel.make("-s", f"M={out}", *args, "modules",
                              progress=f"Building the {name} modules")
            if log:
                host.say(log)
            stamp.write_text(state)
    order = (out / "modules.order").read_text().split()
    return [(out / module).with_suffix(".ko") for module in order]
