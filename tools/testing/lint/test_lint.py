# SPDX-License-Identifier: GPL-2.0-or-later
"""Static checks. Each picks its files from all that git does not ignore."""

import re
import shutil

import pytest

from lint import kerneltree
from vm import host, kernel, modules

OUT = host.BUILD / "lint"
C_LIBRARY = r"#include <(std\w+|string|unistd|errno|err|xf86drm\w*)\.h>"
# Declare libdrm's and libpng's types, and ignore advice to use functions that
# only the kernel has.
FOR_PROGRAMS = [f"--typedefsfile={host.TOP}/tools/testing/lint/typedefs",
                "--ignore=CAMELCASE,PREFER_KERNEL_TYPES,STRCPY,STRLCPY,"
                "STRNCPY,PREFER_DEFINED_ATTRIBUTE_MACRO,BIT_MACRO"]
# checkpatch would look for our bindings among the kernel's.
FOR_MODULES = ["--ignore=UNDOCUMENTED_DT_STRING"]
# Formats that have no comments, or whose own tools state the licence
UNMARKED = r"COPYING|\.gitignore|debian/.*|.*\.(png|bin|json)"


def files(suffixes=None, interpreter=None):
    names = host.run("git", "ls-files", "-z", "--cached", "--others",
                     "--exclude-standard", cwd=host.TOP).split("\0")
    found = []
    for name in sorted(set(names)):
        path = host.TOP / name
        if path.is_file() and (
                not suffixes or name.endswith(suffixes) or interpreter and
                re.match(rb"#!.*\b" + interpreter, path.read_bytes())):
            found.append(name)
    return found


def python_files():
    return files(".py", rb"python3\b")


def area(name):
    return re.match(r"(tools/(testing/)?)?[^/]+", name)[0]


def silent(output):
    if output.strip():
        pytest.fail(output, pytrace=False)


@pytest.mark.parametrize("where", sorted({*map(area, files((".c", ".h")))}))
def test_checkpatch(where):
    host.need("perl", "python3-git", "python3-ply")
    OUT.mkdir(parents=True, exist_ok=True)
    source = kernel.debian_source()
    sources = [name for name in files((".c", ".h")) if area(name) == where]
    programs = [name for name in sources if where.startswith("tools/")
                and re.search(C_LIBRARY, (host.TOP / name).read_text())]
    for group, options in ((sorted({*sources} - {*programs}), FOR_MODULES),
                           (programs, FOR_PROGRAMS)):
        if group:
            host.run(source / "scripts/checkpatch.pl", f"--root={source}",
                     "--strict", "--terse", "--show-types", "--no-summary",
                     *options, "--file", *(host.TOP / name for name in group),
                     cwd=OUT, env={"PATH": "/usr/bin:/bin"})


@pytest.mark.parametrize("folder", modules.folders(), ids=lambda folder:
                         "driver" if folder == host.TOP else folder.name)
def test_w1_and_sparse(folder):
    host.need("sparse")
    out = OUT / f"w1-{folder.name}"
    shutil.rmtree(out, ignore_errors=True)
    modules.mirror(folder, out)
    # sparse does not see the unlock of a guard().
    silent(kernel.build().make("-s", f"M={out}", modules.KUNIT, "W=1", "C=1",
                               "CF=-Wno-context", "modules"))


def test_driver_builds_inside_a_kernel_tree():
    """Built in, with nothing but its Kconfig to select what it needs."""
    tree = kernel.Kernel(OUT / "tree", OUT / "tree-objects", kernel.ARM64)
    kerneltree.with_driver(kernel.build().source, tree.source)
    tree.path.mkdir(exist_ok=True)
    kernel.configure(tree, {f"CONFIG_{name}": "y" for name in (
        "DRM", "GPIOLIB", "SPI", "DRM_SITRONIX_DBI")})
    folder = f"{kerneltree.DRM}/sitronix-dbi/"
    silent(tree.make("-s", folder))
    assert "drv.o" in host.run("ar", "t", tree.path / folder / "built-in.a")


def test_dt_binding_check(monkeypatch):
    host.need("yamllint")
    ours = sorted(host.TOP.glob("dt-bindings/*.yaml"))
    tree = kernel.Kernel(OUT / "dt", OUT / "dt-objects", kernel.ARM64)
    kerneltree.with_bindings(kernel.build().source, tree.source, ours)
    shutil.rmtree(tree.path / "Documentation", ignore_errors=True)
    monkeypatch.setenv("PATH", str(kerneltree.dtschema_tools()), prepend=":")
    silent(tree.make("-s", "dt_binding_check", "DT_SCHEMA_FILES="
                     + ":".join(file.name for file in ours)))
    assert len(list(tree.path.rglob("*.example.dtb"))) == len(ours) > 0


def test_shellcheck():
    host.need("shellcheck")
    host.run("shellcheck", "--external-sources", "--source-path=SCRIPTDIR",
             *files(".sh", rb"(ba|da)?sh\b"), cwd=host.TOP)


def test_flake8():
    host.need("flake8")
    host.run("/usr/bin/python3", "-m", "flake8", *python_files(), cwd=host.TOP)


def test_mypy():
    host.need("mypy")
    sources = [name for name in python_files()
               if not re.search(r"/(test_\w+|conftest)\.py", name)]
    host.run("/usr/bin/python3", "-m", "mypy", "--strict",
             "--ignore-missing-imports", "--scripts-are-modules",
             f"--cache-dir={OUT}/mypy", *sources,
             cwd=host.TOP,
             env={"MYPYPATH": "tools/testing:tools/testing/suites"})


def test_every_file_names_its_licence():
    assert [name for name in files() if not re.fullmatch(UNMARKED, name)
            and b"SPDX-License-Identifier: "
            not in (host.TOP / name).read_bytes()[:200]] == []
