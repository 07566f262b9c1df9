# SPDX-License-Identifier: GPL-2.0-or-later
"""`make modules` stops before kbuild starts, and says what to do."""

import subprocess

import pytest

from vm import host

COMPLETE = "CONFIG_DRM_KMS_HELPER=m\nCONFIG_DRM_GEM_DMA_HELPER=y\n" \
    "CONFIG_BACKLIGHT_CLASS_DEVICE=m\nCONFIG_SPI_MASTER=y\n"


def make_modules(kdir):
    return subprocess.run(["make", "-sC", host.TOP, "modules", f"KDIR={kdir}"],
                          capture_output=True, text=True)


def headers(kdir, release, config):
    (kdir / "Makefile").write_text("modules:\n\t@echo kbuild ran\n")
    (kdir / ".config").write_text(config)
    if release:
        (kdir / "include/generated").mkdir(parents=True)
        (kdir / "include/generated/utsrelease.h").write_text(
            f'#define UTS_RELEASE "{release}"\n')
    return kdir


@pytest.mark.parametrize("release", [
    "6.1.0-40-arm64", "6.6.74+rpt-rpi-v8", "6.12.47+rpt-rpi-v8", "7.3.4"])
def test_suitable_kernel(tmp_path, release):
    assert "kbuild ran" in \
        make_modules(headers(tmp_path, release, COMPLETE)).stdout


@pytest.mark.parametrize("release, config, advice", [
    ("6.12.57+deb13-arm64", COMPLETE.replace("DMA", "SHMEM"),
     "without CONFIG_DRM_GEM_DMA_HELPER"),
    ("6.0.19", COMPLETE, "6.1 or newer"),
    ("5.15.84-v8+", "", "6.1 or newer"),
    (None, COMPLETE, "make modules_prepare"),
])
def test_unsuitable_kernel(tmp_path, release, config, advice):
    result = make_modules(headers(tmp_path, release, config))
    assert result.returncode and advice in result.stderr
    assert "kbuild ran" not in result.stdout


def test_missing_headers(tmp_path):
    result = make_modules(tmp_path / "lib/modules/6.18.50+rpt-rpi-v8/build")
    assert result.returncode
    assert "apt install linux-headers-6.18.50+rpt-rpi-v8" in result.stderr


@pytest.mark.parametrize("release", [
    "4.19.66+", "5.15.84-v8+", "6.0.19", "6.1.21-v8+", "6.6.51+rpt-rpi-v8",
    "6.11.0-1009-raspi", "6.12.0", "6.12.47+rpt-rpi-2712", "6.18.50", "6.20.1",
    "7.0.0-1017-raspi", "10.1.0"])
def test_dkms_skips_the_kernels_that_are_too_old(tmp_path, release):
    """DKMS reads its file with bash, and matches the pattern in this way."""
    skipped = subprocess.run(
        ["bash", "-c", '. "$0"; [[ $1 =~ $BUILD_EXCLUSIVE_KERNEL ]]',
         host.TOP / "dkms.conf", release]).returncode
    too_old = "too old" in \
        make_modules(headers(tmp_path, release, COMPLETE)).stderr
    assert bool(skipped) == too_old
