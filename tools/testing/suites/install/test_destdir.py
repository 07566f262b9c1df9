# SPDX-License-Identifier: GPL-2.0-or-later
"""make install and make uninstall below a folder."""

import os

import pytest

from vm import host

pytestmark = pytest.mark.long


@pytest.fixture
def make(staged, tmp_path):
    """Depends on `staged` for the packages that a build needs."""
    return lambda *args: host.run("make", "-sC", host.TOP, "CFLAGS=-O0",
                                  f"DESTDIR={tmp_path}/a root", *args)


def files(folder):
    return [path for path in folder.rglob("*") if not path.is_dir()]


def test_another_kind_of_board(make, tmp_path):
    root = tmp_path / "a root"
    assert '"Other boards" in Documentation/install.md' in \
        make("install", "BOARD=generic")
    assert (root / "usr/local/bin/panelctl").exists()
    assert not (root / "boot").exists()

    (root / "usr/local/bin/mine").touch()
    said = make("install", "PREFIX=/opt")
    assert "No BOARD was given" in said
    assert "Removed the earlier installation from /usr/local" in said
    assert (root / "opt/bin/panelctl").exists()
    assert files(root / "usr/local") == [root / "usr/local/bin/mine"]

    make("uninstall")
    assert files(root) == [root / "usr/local/bin/mine"]
    assert "nothing" in make("uninstall")


def test_update_stays_in_its_prefix_and_lists_the_changes(make, tmp_path):
    root = tmp_path / "a root"
    assert "What changes" not in make("install", "PREFIX=/opt/tools/")
    before = files(root)
    assert root / "etc/udev/rules.d/60-sitronix-dbi.rules" in before
    assert os.readlink(root / "etc/sitronix-dbi/sitronix-dbi-setup") == \
        "/opt/tools/sbin/sitronix-dbi-setup"

    source, = root.glob("usr/src/*")
    source.rename(source.with_name("sitronix-dbi-1.0.0"))
    manifest = root / "var/lib/sitronix-dbi.installed"
    manifest.write_text(manifest.read_text().replace(source.name,
                                                     "sitronix-dbi-1.0.0"))
    said = make("install")
    assert "Updated from 1.0.0" in said and "## 1.2.0" in said
    assert sorted(files(root)) == sorted(before)


def test_core_clock_can_be_left_alone(make, tmp_path):
    config = tmp_path / "a root/boot/config.txt"
    config.parent.mkdir(parents=True)
    config.write_text("")
    make("install", "BOARD=waveshare-2in0", "HOLD_CLOCK=0")
    assert "dtoverlay=" in config.read_text()
    assert "core_freq" not in config.read_text()

    assert "core clock" in make("install", "BOARD=waveshare-2in0",
                                "HOLD_CLOCK=1")
    assert "core_freq_fixed=1" in config.read_text()
    make("uninstall")
    assert files(tmp_path) == [config] and not config.read_text()


def test_mirror_stays_on_through_an_update_until_uninstall(make, tmp_path):
    root, unit = tmp_path / "a root", "sitronix-dbi-mirror.service"
    config = root / "boot/config.txt"
    config.parent.mkdir(parents=True)
    config.write_text("")
    link = root / "etc/systemd/system/multi-user.target.wants" / unit
    with pytest.raises(host.Error, match="MIRROR takes 0 or 1"):
        make("install", "MIRROR=hdmi")

    make("install", "BOARD=waveshare-2in0", "MIRROR=1")
    assert os.readlink(link) == f"/usr/local/lib/systemd/system/{unit}"
    assert "no-console" in config.read_text()

    make("install", "PREFIX=/opt")
    assert "\nExecStart=/opt/bin/panelctl mirror" in \
        (root / os.readlink(link)[1:]).read_text()
    assert "/usr/bin/panelctl" not in \
        (root / "etc/udev/rules.d/60-sitronix-dbi.rules").read_text()

    make("uninstall")
    assert files(tmp_path) == [config] and not config.read_text()


def test_near_miss_of_a_board(make):
    with pytest.raises(host.Error, match="Did you mean pisugar-whisplay"):
        make("install", "BOARD=whisplay")


def test_bad_parameter_installs_nothing(make, tmp_path):
    with pytest.raises(host.Error, match="unknown parameter '\\$\\(error'"):
        make("install", "BOARD=generic", "PARAMS=bgr,$(error expanded)")
    assert not files(tmp_path)
