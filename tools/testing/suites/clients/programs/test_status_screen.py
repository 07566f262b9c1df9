# SPDX-License-Identifier: GPL-2.0-or-later
"""The recipe for a status screen, as written, under systemd and its udev."""

import re
from functools import partial

import numpy as np
import pytest

from clients import systemd
from clients.quick.test_backlight import ON_CHIP
from clients.quick.test_no_console import check_only
from clients.quick.test_waking import lit
from clients.session import RECIPES, recipe
from clients.system import ROOT
from harness import console, mirror, pictures

PAGE = RECIPES.with_name("status-screen.md")
PACKAGES = ["python3-pil", "python3-pygame", "libegl1", "libgles2",
            "libgl1-mesa-dri"]
SERVICE, LIGHT = "status-screen.service", "panel-light.service"
NAVY, ORANGE = (0, 0, 128), (255, 165, 0)
DIM, FULL = 51, 255

PYGAME_PROGRAM = """
import pygame, time
pygame.display.init()
screen = pygame.display.set_mode()
screen.blit(pygame.image.load("picture.png"), (0, 0))
while not pygame.event.peek(pygame.QUIT):
    pygame.display.flip()
    time.sleep(0.2)
"""

block = partial(recipe, page=PAGE.name)


def boot_with_pillow():
    guest = systemd.boot(PACKAGES)
    systemd.install(guest, mirror.panelctl())
    guest.write(f"{ROOT}/usr/bin/sudo", '#!/bin/sh\nexec "$@"\n', 0o755)
    guest.run(f"mkdir -p {ROOT}/usr/local/bin")
    return guest


@pytest.fixture(scope="session")
def boot():
    return boot_with_pillow


@pytest.fixture(autouse=True)
def fresh_system(rig):
    rig.guest.run(f"cd {ROOT}/etc/systemd/system; rmmod vkms; "
                  "rm -f */status-screen.* */panel-light.*")
    set_clock(rig.guest, "12:00")


def mini_pitft(rig, props={}, **fields):
    """On its side"""
    return rig.screen(size=(135, 240), offset=(52, 40), rotation=90, te=False,
                      props={**props, "sitronix,no-console": True}, **fields)


def follow_the_page(session, edit=str):
    files = re.findall(r"`(/(?:etc|usr)/\S+)`.*?^```\w+\n(.*?)^```",
                       PAGE.read_text(), re.M | re.S)
    assert len(files) == 4
    for path, text in files:
        session.write(path, edit(text))
    session.run(block("Start it"))


def set_clock(guest, time):
    guest.run(f"date -s '2026-01-01 {time}'")


def wait_for_the_clock(session, screen):
    """Orange figures in the middle of navy glass"""
    def part(colour):
        return (np.abs(screen.seen().astype(int) - colour) <= 8).all(axis=2)

    session.wait("the clock", lambda: part(ORANGE).any())
    screen.settle()
    rows, columns = np.nonzero(~part(NAVY))
    for found, size in zip((columns, rows), screen.size):
        assert abs(found.min() + found.max() - size) < size / 10
    assert 0.5 < np.ptp(columns) / screen.size[0] < 0.8
    return screen.seen()


def test_from_boot_to_a_restart(rig, keep):
    guest = rig.guest
    with systemd.running(guest) as session:
        follow_the_page(session)
    guest.run(f"printf 'login:{console.SHOW_CURSOR}' > {console.TTY}")
    set_clock(guest, "12:34")

    with systemd.running(guest) as session:
        assert session.show(SERVICE) == "inactive"
        screen = mini_pitft(rig, **ON_CHIP)
        picture = wait_for_the_clock(session, screen)
        keep(screen)
        assert screen.hash(pictures.solid(screen.size)) == lit(screen)[0]
        first = session.show(SERVICE, "MainPID")
        assert session.run(f"stat -c %u /proc/{first}") != "0\n"

        screen.clear("scans", "events")
        for end in "restart", "kill -s KILL":
            session.run(f"systemctl {end} {SERVICE}")
            guest.sleep(4)
        assert session.show(SERVICE, "NRestarts") == "1"
        assert session.show(SERVICE, "MainPID") not in ("0", first)
        check_only(screen, picture)

        set_clock(guest, "12:35")
        guest.sleep(1.5)
        assert pictures.changed(wait_for_the_clock(session, screen), picture)

        # The service follows the panel, to one of another size and depth.
        screen = rig.screen(format="r6x2g6x2b6x2", **{**ON_CHIP, "props": {
            **ON_CHIP["props"], "sitronix,no-console": True}})
        wait_for_the_clock(session, screen)


def test_the_night_timer(rig):
    guest, screen = rig.guest, mini_pitft(rig, **ON_CHIP)
    with systemd.running(guest) as session:
        follow_the_page(session)
    guest.write(f"{screen.device}/backlight_device/brightness", str(FULL))
    set_clock(guest, "03:00")

    def expect(level):
        session.wait(f"a brightness of {level}",
                     lambda: screen.state()["brightness"] == level)

    with systemd.running(guest) as session:
        wait_for_the_clock(session, screen)
        expect(DIM)
        set_clock(guest, "02:00")
        # systemd may run a timer up to a minute late.
        for time, before, after in ("06:59", DIM, FULL), ("21:59", FULL, DIM):
            set_clock(guest, time)
            guest.sleep(55)
            assert screen.state()["brightness"] == before
            guest.sleep(70)
            assert screen.state()["brightness"] == after

        set_clock(guest, "12:00")
        expect(FULL)


def test_off_at_night(rig):
    guest, screen = rig.guest, mini_pitft(rig)
    with systemd.running(guest) as session:
        follow_the_page(session, lambda text: text.replace(
            "brightness 20", "off").replace("brightness 100", "on"))
    with systemd.running(guest) as session:
        wait_for_the_clock(session, screen)
        set_clock(guest, "23:00")
        session.wait("the night", lambda: not screen.state()["awake"])
        screen.clear("scans")
        session.run(f"systemctl restart {SERVICE}")
        guest.sleep(4)
        assert not lit(screen)

        # Its first light shows what the program has drawn meanwhile.
        guest.run(f"kill -STOP $(pidof python3); cp {screen.fbdev} /tmp/night")
        set_clock(guest, "08:00")
        session.wait("the day", lambda: lit(screen))
        picture = wait_for_the_clock(session, screen)
        assert {*lit(screen)} == {screen.hash(picture)}
        assert pictures.encode(picture, "RGB565").tobytes() \
            == guest.read("/tmp/night")


def test_pygame(rig, keep, tmp_path):
    rig.guest.run("modprobe vkms")
    screen = mini_pitft(rig)
    picture = pictures.card(screen.size)
    pictures.save(picture, tmp_path / "picture.png")
    with systemd.running(rig.guest) as session:
        session.run("ldconfig /usr/lib/*/blas /usr/lib/*/lapack", 60)
        session.write("/srv/picture.png",
                      (tmp_path / "picture.png").read_bytes())
        session.write("/srv/program.py", PYGAME_PROGRAM)
        session.write("/srv/start", f"exec env {block('pygame')}")
        session.run("systemd-run -u game --working-directory=/srv "
                    "-p DynamicUser=yes -p SupplementaryGroups=video sh start")
        session.wait("the picture",
                     lambda: screen.hash(picture) in lit(screen))
        keep(screen)

        screen.clear("scans", "events")
        session.run("systemctl stop game")
        check_only(screen, picture)
