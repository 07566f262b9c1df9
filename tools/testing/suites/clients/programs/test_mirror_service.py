# SPDX-License-Identifier: GPL-2.0-or-later
"""The mirror's unit under systemd, with all its confinement."""

import re

import pytest

from clients import systemd
from clients.system import ROOT
from harness import console, mirror, pictures, video
from harness.panel import Panel
from vm import host

UNIT = host.TOP / "tools/install/system/sitronix-dbi-mirror.service"
OPTIONS = f"{ROOT}/etc/default/sitronix-dbi-mirror"
CAP_SYS_ADMIN = 21


def boot_with_the_unit():
    guest = systemd.boot()
    guest.run(f"modprobe vkms; mkdir -p {ROOT}/etc/default")
    systemd.install(guest, mirror.panelctl())
    guest.write(f"{ROOT}/etc/systemd/system/{UNIT.name}", UNIT.read_bytes())
    return guest


@pytest.fixture(scope="session")
def boot():
    return boot_with_the_unit


def test_the_service_mirrors(rig):
    guest, screen = rig.guest, rig.screen(rotation=90)
    picture = pictures.noise(screen.size)
    guest.write(OPTIONS, "")

    def expect_console():
        guest.write(console.TTY, console.CLEAR + "The console")
        guest.sleep(1)
        video.expect_like(screen, video.scaled(mirror.console(guest),
                                               screen.size), 40)

    with systemd.running(guest) as session:
        # As Raspberry Pi OS has it
        guest.run("chgrp 44 /dev/dma_heap/*; chmod 660 /dev/dma_heap/*")
        session.run(f"systemctl enable --now {UNIT.name}")
        expect_console()
        status = guest.run("cat /proc/$(pidof panelctl)/status")
        assert not re.search(r"Uid:\s0", status)
        assert f"CapEff:\t{1 << CAP_SYS_ADMIN:016x}" in status
        assert "Seccomp:\t2" in status
        assert "\tsystem\t" in guest.run(
            "cat /sys/kernel/debug/dma_buf/bufinfo")

        source = screen.open_client(mirror.CARD)
        mirror.set_mode(source, source.buffer(mirror.twice(picture)))
        screen.expect(picture)
        screen.close_client()
        expect_console()

        # udev gives the new card its group only after it has appeared.
        name = screen.device.split("/")[-1]
        for action in "unbind", "bind":
            guest.write(f"/sys/bus/spi/drivers/sitronix-dbi/{action}", name)
            guest.sleep(0.5)
        expect_console()
        assert session.show(UNIT.name, "NRestarts") == "0"
        assert "ID_SEAT=" in session.run("udevadm info /dev/dri/sitronix-dbi")

        session.run(f"systemctl stop {UNIT.name}")
        assert session.show(UNIT.name, "Result") == "success"
        assert "Mirroring card0-Virtual-1" in session.journal(UNIT.name)


def test_options_and_a_late_panel(rig):
    guest = rig.guest
    guest.write(OPTIONS, 'MIRROR_OPTIONS="--crop 320x240+0+0 --fps 30"\n')
    with systemd.running(guest) as session:
        session.run(f"systemctl start {UNIT.name}")
        guest.sleep(3)
        screen = rig.screen(rotation=90)
        guest.write(console.TTY, console.CLEAR + "The console")
        guest.sleep(3)
        screen.expect(mirror.console(guest)[:240, :320])

        guest.write(OPTIONS, "MIRROR_OPTIONS=--fit=zoom\n")
        session.run(f"systemctl restart {UNIT.name}")
        guest.sleep(5)
        assert session.show(UNIT.name) == "failed"
        assert session.journal(UNIT.name).count("--fit takes") == 1


def test_desktops_are_kept_off_the_panel_that_mirrors(rig):
    guest, screens = rig.guest, rig.plug(Panel(), Panel())
    drop_in = f"/etc/systemd/system/{UNIT.name}.d/setup.conf"
    guest.write(OPTIONS, "")

    def hidden():
        return ["ID_SEAT=" in session.run(
            f"udevadm settle; udevadm info {screen.card}")
            for screen in screens]

    with systemd.running(guest) as session:
        session.run(f"mkdir -p $(dirname {drop_in})")
        session.write(drop_in, "[Service]\nEnvironment=MIRROR_PANEL=--device="
                      f"{screens[1].device.split('/')[-1]}\n")
        session.run(f"systemctl daemon-reload; systemctl enable {UNIT.name}; "
                    f"systemctl restart {UNIT.name}")
        assert hidden() == [False, True]
        session.run(f"rm {drop_in}; systemctl disable --now {UNIT.name}")
        assert hidden() == [False, False]
