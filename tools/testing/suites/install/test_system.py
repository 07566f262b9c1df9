# SPDX-License-Identifier: GPL-2.0-or-later
"""Installing on a bare system, and what that system then builds and boots."""

import io
import shutil
import tarfile
from contextlib import closing
from pathlib import Path

import pytest

from harness.panel import Panel, board_source
from harness.screen import Screen
from install.debian_system import System
from vm import host, kernel, stock
from vm.debian import Archive
from vm.machine import Machine

pytestmark = pytest.mark.long

OLD, NEW = "6.12.1+rpt-rpi-v8", "6.12.2+rpt-rpi-v8"
ANCIENT = "5.15.84-v8+"
STOCK = Path(__file__).with_name("config.txt").read_text()
CONFIG = "/boot/firmware/config.txt"
LINE = "# sitronix-dbi-setup holds the core clock, because the SPI clock " \
    "falls with it.\ncore_freq_fixed=1\n" \
    "dtoverlay=sitronix-dbi-waveshare-1in69,rotation=90\n"
INSTALL = "make -C /root/src install BOARD=waveshare-1in69 PARAMS=rotation=90"
MIRROR = "sitronix-dbi-mirror.service"
MIRROR_LINK = f"/etc/systemd/system/multi-user.target.wants/{MIRROR}"
APT = "apt-get -qy --no-install-recommends"
OUR_FILES = "find /boot /etc /usr /var/lib -iname '*sitronix*' -o " \
    "-name 'panelctl*'"
SNAPSHOT = "find /boot /etc /root /usr /var/lib -xdev ! -type d " \
    "-printf '%p %T@ %s\\n' | sort"


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    """Holds a git repository of the working tree."""
    folder = tmp_path_factory.mktemp("shared")
    names = host.run("git", "ls-files", "-z", "--cached", "--others",
                     "--exclude-standard", cwd=host.TOP).split("\0")
    for name in filter(lambda name: (host.TOP / name).is_file(), names):
        (folder / "repo" / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(host.TOP / name, folder / "repo" / name)
    host.run("sh", "-ec", "git init; git add -A; git -c user.name=test "
             "-c user.email=test -c commit.gpgsign=false commit -m Test",
             cwd=folder / "repo")
    return folder


@pytest.fixture(scope="module")
def pi(tmp_path_factory, shared):
    """The tests share it, and each leaves it without the driver."""
    system = System(tmp_path_factory.mktemp("pi"), shared, kernel.for_debian())
    system.run(f"""
        mkdir -p /boot/firmware/overlays /lib/firmware; cat > {CONFIG}
        publish-kernel {OLD}; {APT} install linux-image-rpi-v8
        git config --global safe.directory '*'
        git clone file:///host/repo /root/src""", STOCK.encode())
    yield system
    system.close()


def udev_programs():
    tree = Archive().tree(["udev"], depends=True)
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w") as archive:
        for pattern in ("**/aarch64-linux-gnu/*.so*", "lib/ld-*",
                        "bin/udevadm", "lib/udev/rules.d/80-drivers.rules"):
            for path in tree.glob(pattern):
                archive.add(path, path.relative_to(tree))
    return data.getvalue()


def initramfs_files(pi, release):
    """Its programs are not for arm64, but its modules and init files are."""
    return pi.read(f"""
        cd $(mktemp -d); unmkinitramfs /boot/initrd.img-{release} . >/dev/null
        tar -c -C $(dirname $(find . -path '*/usr/lib/modules')) \\
            $(cd $(dirname $(find . -path '*/usr/lib/modules'))
              ls -d modules firmware 2>&-)""")


class Boot:
    """A guest that has nothing of the driver but what the system installed."""

    def __init__(self, pi, release, *panels):
        self.guest = guest = Machine(pi.kernel, nodes=board_source(panels, {}))
        self.screens = [Screen(guest, panel, index)
                        for index, panel in enumerate(panels)]
        guest.write("/tmp/udev.tar", udev_programs())
        guest.write("/tmp/initramfs.tar", initramfs_files(pi, release))
        guest.write("/tmp/rules", pi.read(
            "cat $(find /usr -name 60-sitronix-dbi.rules)"))
        guest.run(f"""set -e
            modprobe -a dbi-sim gpio_backlight; rm -r /lib/modules
            tar -xf /tmp/udev.tar -C /; tar -xf /tmp/initramfs.tar -C /lib
            cd /lib/modules; [ -e $(uname -r) ] || ln -s {release} $(uname -r)
            cp /tmp/rules /lib/udev/rules.d/60-sitronix-dbi.rules
            ln -s udevadm /bin/systemd-udevd; systemd-udevd --daemon""")
        assert not any(screen.bound for screen in self.screens)
        self.coldplug()

    def coldplug(self):
        self.guest.run("udevadm trigger --action=add && udevadm settle")

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.guest.close()


def expect_no_driver(pi):
    assert pi.run(OUR_FILES) == ""
    assert "sitronix" not in pi.run("lsinitramfs /boot/initrd.img-*")
    assert pi.run(f"cat {CONFIG}") == STOCK


def test_unknown_board_is_only_text(pi):
    result = pi.attempt("make -C /root/src install "
                        "BOARD='$(shell touch /a)`touch /a`\"; touch /a'")
    said = result.stdout.decode()
    assert result.returncode and "unknown board '$(shell touch /a)" in said
    assert 'waveshare-1in3-hat            Waveshare 1.3" LCD HAT' in said
    pi.run("test ! -e /a; ! command -v dkms")


def test_install_from_a_clone_update_the_kernel_and_uninstall(pi):
    said = pi.run(INSTALL)
    assert f"Installed the module for {OLD}" in said and "Next: reboot" in said
    assert pi.run(f"cat {CONFIG}") == STOCK + LINE
    assert pi.run("panelctl --version").startswith("panelctl 1.")

    before = pi.run(SNAPSHOT)
    assert "up to date" in pi.run(INSTALL)
    assert pi.run(SNAPSHOT) == before

    pi.run(f"""
        echo 'command 0xb7 0x14' | panelctl init compile - /lib/firmware/my.bin
        rm /boot/firmware/overlays/*
        publish-kernel {NEW}; {APT} dist-upgrade
        test -f /boot/firmware/overlays/sitronix-dbi-waveshare-1in69.dtbo""")
    with Boot(pi, NEW, Panel(props={"firmware-name": "my.bin"}),
              Panel(chip="st7713", hz=15_000_000,
                    props={"firmware-name": "late.bin"})) as boot:
        first, second = boot.screens
        first.check()
        assert first.state()["reg_b7"] == "14"

        # The second panel's file is on the root file system only.
        assert not second.bound
        boot.guest.write("/lib/firmware/late.bin",
                         b"MIPI DBI" + bytes(7) + b"\1\0\1\1")
        boot.coldplug()
        second.check()

        for screen in boot.screens:
            name = Path(screen.device).name
            assert boot.guest.run(
                f"realpath /dev/dri/sitronix-dbi-{name} "
                f"/dev/fb-sitronix-dbi-{name}").split() == \
                [screen.card, screen.fbdev]

    pi.run("rm /lib/firmware/my.bin; make -C /root/src uninstall")
    expect_no_driver(pi)
    pi.run(f"""
        {APT} purge linux-image-{OLD} linux-headers-{OLD}
        rm -rf /boot/*{OLD} /lib/modules/{OLD}""")


def test_install_on_debians_stock_kernel(tmp_path, shared):
    debian = stock.unpack()
    assert "CONFIG_DRM_MIPI_DBI" not in \
        kernel.read_config(debian.path / ".config")
    with closing(System(tmp_path, shared, debian)) as system:
        assert f"Installed the module for {debian.release}" in system.run(f"""
            publish-kernel {debian.release}; {APT} install linux-image-rpi-v8
            cp -r /host/repo /root/src; make -C /root/src install""")
        with Boot(system, debian.release, Panel(rotation=90)) as boot:
            boot.screens[0].check()


def test_failed_build_leaves_the_boot_settings(pi):
    result = pi.attempt("""
        git clone /root/src /root/broken; cd /root/broken
        echo '$(error broken on purpose)' >> Kbuild
        make install BOARD=waveshare-2in0""")
    assert result.returncode and b"broken on purpose" in result.stdout
    assert pi.run(f"cat {CONFIG}; ls /boot/firmware/overlays") == STOCK
    pi.run("make -C /root/broken uninstall")
    expect_no_driver(pi)


def test_packages(pi, shared):
    host.need("lintian")
    host.run("make", "deb", cwd=shared / "repo")
    out = shared / "repo/build/deb"
    assert not host.run("lintian", "--allow-root", "--display-info",
                        "--pedantic", *out.glob("*.changes"))

    # The running kernel is one without headers.
    assert "Run: sudo apt install linux-headers-" in pi.run(f"""
        mkdir /lib/modules/$(uname -r)
        {APT} install linux-headers-rpi-v8 /host/repo/build/deb/*.deb
        rm -r /lib/modules/$(uname -r)
        sitronix-dbi-setup waveshare-1in69 rotation=90""")
    assert pi.run(f"cat {CONFIG}") == STOCK + LINE
    assert b"Remove it first" in pi.attempt(INSTALL).stdout
    assert pi.run("panelctl --version").split()[1] == \
        pi.run("dpkg-query -Wf '${Version}' panelctl")

    release = pi.run("ls /lib/modules").split()[-1]
    with Boot(pi, release, Panel(size=(240, 280), offset=(0, 20))) as boot:
        screen, = boot.screens
        screen.check()
        assert boot.guest.run(
            "realpath /dev/dri/sitronix-dbi /dev/fb-sitronix-dbi").split() == \
            [screen.card, screen.fbdev]

    pi.run("mkdir -p /tmp/plain/include/generated; cd /tmp/plain; "
           "touch Makefile .config; echo 'UTS_RELEASE \"6.12.9-arm64\"' "
           "> include/generated/utsrelease.h")
    result = pi.attempt("dkms build sitronix-dbi/$(dpkg-query -Wf '${Version}'"
                        " panelctl) -k 6.12.9 --kernelsourcedir /tmp/plain")
    assert result.returncode
    assert "without CONFIG_DRM_KMS_HELPER" in \
        pi.run("cat /var/lib/dkms/sitronix-dbi/*/build/make.log")

    # This is what the package hooks of a kernel that is too old run.
    pi.run(f"""
        mkdir /lib/modules/{ANCIENT}
        ln -s /tmp/plain /lib/modules/{ANCIENT}/build
        dkms autoinstall -k {ANCIENT}
        test -z "$(dkms status -k {ANCIENT} | grep {ANCIENT})"
        rm -r /lib/modules/{ANCIENT}""")

    # An update keeps the mirror on, and removal stops it.
    assert pi.run(f"""
        test ! -e {MIRROR_LINK}; mkdir -p /run/systemd/system
        printf '#!/bin/sh\\necho "$*" >> /tmp/asked' > /usr/local/bin/systemctl
        chmod +x /usr/local/bin/systemctl
        sitronix-dbi-setup --mirror --console > /dev/null
        dpkg -i /host/repo/build/deb/*.deb > /dev/null 2>&1
        test -f {MIRROR_LINK}
        {APT} -o DPkg::Path=$PATH purge sitronix-dbi-dkms panelctl
        rm -r /run/systemd/system /usr/local/bin/systemctl
        grep mirror /tmp/asked""").endswith(f"start {MIRROR}\nstop {MIRROR}\n")
    expect_no_driver(pi)
