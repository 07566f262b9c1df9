# SPDX-License-Identifier: GPL-2.0-or-later
"""Which kernels the installer builds for. test_system.py runs a real DKMS."""

import subprocess

import pytest

from vm import host

KERNELS = [f"6.12.1+rpt-rpi-{flavour}" for flavour in ("2712", "v7", "v8")]
SCRIPT = """
here=$1; . "$here/common.sh"; . "$here/kernels.sh"
modules=$2 running=$3 broken=$4
check_kernel() { :; }
need_packages() { echo "needs $*"; }
dkms() { [ "$1" = status ] || [ "$4" != "$broken" ]; }
install_headers; choose_kernels; install_module
"""


@pytest.mark.parametrize("broken, built, status", [
    ("", KERNELS, 0), (KERNELS[1], KERNELS[::2], 0),
    (KERNELS[2], KERNELS[:2], 1)], ids=["none", "another", "the-running-one"])
def test_every_flavour_gets_the_module(tmp_path, broken, built, status):
    for kernel in KERNELS:
        (tmp_path / kernel).mkdir()
        (tmp_path / kernel / "modules.builtin").touch()
    result = subprocess.run(
        ["sh", "-euc", SCRIPT, "-", host.TOP / "tools/install", tmp_path,
         KERNELS[2], broken], capture_output=True, text=True)

    assert result.returncode == status, result.stderr
    for kernel in KERNELS:
        assert f"needs linux-headers-{kernel}" in result.stdout
        assert (f"Installed the module for {kernel};" in result.stdout) == \
            (kernel in built)
