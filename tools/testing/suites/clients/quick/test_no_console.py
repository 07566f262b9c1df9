# SPDX-License-Identifier: GPL-2.0-or-later
"""With sitronix,no-console, the glass shows programs' pictures and no more."""

import pytest

from clients.quick.test_off import SUSPEND
from clients.quick.test_waking import draw, lit, long, switch
from harness import console, pictures

PANEL = {"size": (135, 240), "offset": (52, 40), "rotation": 90, "te": False}


def plug(rig):
    return rig.screen(**PANEL, props={"write-only": True,
                                      "sitronix,no-console": True})


def check_only(screen, *allowed):
    screen.expect(allowed[-1])
    assert {*lit(screen)} == {*map(screen.hash, allowed)}
    assert screen.events() == []


@pytest.mark.parametrize("vkms_first", [False, long(True)])
def test_the_console_never_shows(rig, vkms_first):
    rig.guest.run(f"printf 'login:{console.SHOW_CURSOR}' > {console.TTY}")
    if vkms_first:
        rig.guest.run("modprobe vkms")
    screen = plug(rig)
    assert screen.fbdev == f"/dev/fb{int(vkms_first)}"
    rig.guest.sleep(1)
    assert {*lit(screen)} == {screen.hash(pictures.solid(screen.size))}

    picture = pictures.card(screen.size)
    client = screen.open_client(screen.fbdev)
    client.load(client.fbdev(), picture)
    client.run()
    screen.expect(picture)
    screen.close_client()

    # Text, another terminal, a blank after a minute, and a key
    screen.clear("scans", "events")
    rig.guest.run(rf"seq 99 > {console.TTY}; chvt 2; chvt 1; "
                  rf"printf '\033[9;1]' > {console.TTY}; sleep 65; "
                  rf"printf '\033[9;0]\033[13]' > {console.TTY}")
    check_only(screen, picture)

    if vkms_first:
        assert rig.guest.run("tr -d '\\0' < /dev/fb0 | wc -c") != "0\n"
        rig.guest.run("rmmod vkms")
        check_only(screen, picture)


@pytest.mark.long
def test_a_console_that_is_bound_again_leaves_again(rig):
    screen = plug(rig)
    picture = draw(screen, pictures.card(screen.size))
    screen.expect(picture)
    screen.clear("scans", "events")
    assert rig.guest.run("cd /sys/class/vtconsole/vtcon1; echo 1 > bind; "
                         "sleep 1; cat bind") == "0\n"
    check_only(screen, picture)

    screen = rig.screen(**PANEL)
    rig.guest.run(f"seq 5 > {console.TTY}")
    text = console.framebuffer(screen, screen.fbdev)
    assert text.any()
    screen.expect(text)


@pytest.mark.parametrize("overlay", [False, long(True)])
def test_a_kms_program_restarts_without_a_flash(rig, overlay):
    screen = plug(rig)
    draw(screen, pictures.noise(screen.size))
    picture = pictures.card(screen.size)

    def start():
        screen.show(picture)
        if overlay:
            screen.client.overlay(1, screen.client.buffer(picture))
            screen.client.commit()

    start()
    screen.expect(picture)
    screen.clear("scans", "events")
    screen.close_client()
    check_only(screen, picture)
    start()
    screen.close_client()
    check_only(screen, picture)


@pytest.mark.long
def test_a_kept_picture_outlasts_blanking_and_suspend(rig):
    screen = plug(rig)
    picture = pictures.card(screen.size)
    screen.show(picture)
    screen.close_client()
    for on in False, True:
        switch(screen, "blank", on)
    rig.guest.run(SUSPEND)
    screen.expect(picture)


def test_the_framebuffer_returns_when_it_is_wanted(rig):
    screen = plug(rig)
    status = draw(screen, pictures.noise(screen.size))

    screen.check()
    screen.close_client()
    rig.guest.run(f"dd if={screen.fbdev} of={screen.fbdev} bs=2 count=1")
    screen.expect(status)

    rig.guest.run(f"sleep 3 < {screen.fbdev} > /dev/null 2>&1 &")
    screen.check()
    screen.close_client()
    screen.expect(status)
    rig.guest.sleep(3)


@pytest.mark.long
def test_a_program_can_still_ask_for_black(rig):
    screen = plug(rig)
    screen.check()
    screen.client.add("attach", "")
    screen.client.commit()
    screen.expect(pictures.solid(screen.size))
