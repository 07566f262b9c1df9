# SPDX-License-Identifier: GPL-2.0-or-later
import subprocess

import pytest

from vm import host, programs

SOURCE = host.TOP / "tools/panelctl"


@pytest.fixture(scope="session")
def host_panelctl(tmp_path_factory):
    """Runs a build for this machine, in which any memory error is fatal."""
    host.need("gcc", "pkg-config", "libdrm-dev", "libpng-dev")
    out = tmp_path_factory.mktemp("panelctl")
    host.run("make", "-C", SOURCE, f"O={out}", "CFLAGS=-Werror "
             "-fsanitize=address,undefined -fno-sanitize-recover=all")

    def run(*args, **options):
        return subprocess.run(
            [out / "panelctl", *args], capture_output=True, **options,
            env={"ASAN_OPTIONS": "detect_leaks=0:exitcode=99",
                 "UBSAN_OPTIONS": "exitcode=99"})
    return run


@pytest.fixture
def guest(rig):
    """The rig's guest, with panelctl."""
    rig.guest.install(programs.build(
        SOURCE, ["libdrm-dev", "libpng-dev", "zlib1g-dev"],
        ['-DVERSION="test"', "-ldrm", "-lpng", "-lz", "-lm"]))
    return rig.guest
