# SPDX-License-Identifier: GPL-2.0-or-later
"""The links of the udev rules lead to the panel, whatever its number."""

from harness import pictures
from harness.panel import Panel


def check_links(session, screen, suffix):
    card, fbdev = f"/dev/dri/sitronix-dbi{suffix}", \
        f"/dev/fb-sitronix-dbi{suffix}"
    session.run("udevadm settle")
    assert session.run(f"realpath {card} {fbdev}").split() \
        == [screen.card, screen.fbdev]
    picture = pictures.noise(screen.size, len(suffix))
    session.write(fbdev, pictures.encode(picture, "RGB565").tobytes())
    screen.expect(picture)


def test_whichever_display_probes_first(rig, session):
    screen = rig.screen()
    assert (screen.card, screen.fbdev) == ("/dev/dri/card1", "/dev/fb1")
    for suffix in "", "-spi0.0":
        check_links(session, screen, suffix)

    rig.unplug()
    session.run("udevadm settle")
    assert "sitronix" not in session.run("ls /dev /dev/dri")

    rig.guest.run("rmmod vkms")
    screen = rig.screen()
    rig.guest.run("modprobe vkms")
    assert (screen.card, screen.fbdev) == ("/dev/dri/card0", "/dev/fb0")
    for suffix in "", "-spi0.0":
        check_links(session, screen, suffix)

    rig.unplug()
    rig.guest.run("rmmod vkms; modprobe vkms")


def test_two_panels_in_either_order(rig, session):
    screens = rig.plug(Panel(), Panel(rotation=90))
    cards = set()
    for order in "0 1", "1 0":
        rig.guest.run("cd /sys/bus/spi/drivers/sitronix-dbi; "
                      "for step in unbind bind; do "
                      f"for cs in {order}; do echo spi0.$cs > $step; done; "
                      "done")
        for cs, screen in enumerate(screens):
            check_links(session, screen, f"-spi0.{cs}")
        cards.add(screens[0].card)
    assert len(cards) == 2


def test_a_panel_on_a_parallel_bus(rig, session):
    screen = rig.screen(bus="8080-8", size=(64, 48))
    check_links(session, screen, "-" + screen.device.rpartition("/")[2])
