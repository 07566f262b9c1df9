# SPDX-License-Identifier: GPL-2.0-or-later
"""panelctl's brightness, off, on, show --keep and console, and its names."""

from os.path import basename

import pytest

from clients.quick.test_backlight import ON_CHIP
from clients.quick.test_waking import lit, switch
from harness import console, pictures
from harness.panel import Panel

pytestmark = pytest.mark.long

SMALL = {"size": (135, 240), "offset": (52, 40), "rotation": 90}


@pytest.mark.parametrize("command", ["info", "doctor", "report", "brightness"])
def test_a_report_leaves_a_blanked_panel_dark(rig, guest, command):
    screen = rig.screen(**SMALL)
    switch(screen, "blank", False)
    screen.clear("events", "state")
    assert guest.attempt(f"panelctl {command}").status in (0, 1)
    assert screen.events() == [] and screen.state()["commands"] == 0


def test_brightness(rig, guest):
    screen = rig.screen(**SMALL, **ON_CHIP)
    for percent, level in ("0", 0), ("1", 3), ("40%", 102), ("100", 255):
        guest.run(f"panelctl brightness {percent}")
        assert screen.state()["brightness"] == level
        assert guest.run("panelctl brightness") == f"{percent.strip('%')}\n"


@pytest.mark.parametrize("text", ["101", "", "5.5", "ten", "1e1", "9" * 30])
def test_a_bad_percentage(host_panelctl, text):
    result = host_panelctl("brightness", text, text=True)
    assert result.returncode == 2 and "0 to 100" in result.stderr


def test_a_backlight_that_can_only_switch(rig, guest):
    screen = rig.screen(**SMALL)
    for percent, status, on in ("", 0, 1), (30, 1, 1), (0, 0, 0), (100, 0, 1):
        result = guest.attempt(f"panelctl brightness {percent}")
        assert (result.status, screen.state()["backlight"]) == (status, on)
        assert ("backlight-pwm" in result.output) == (percent in ("", 30))

    rig.screen(**SMALL, backlight=False)
    result = guest.attempt("panelctl brightness 50")
    assert result.status == 1 and "backlight-gpio" in result.output


def test_off_and_on_beside_a_program_that_pans(rig, guest):
    screen = rig.screen(**SMALL, props={"sitronix,no-console": True})
    client = screen.open_client(screen.fbdev)
    buffer, picture = client.fbdev(), pictures.card(screen.size)
    guest.run("panelctl off")
    client.load(buffer, picture)
    client.add("pan 0 0")
    client.add("blank 0")
    client.run()
    screen.settle()
    assert not screen.state()["backlight"] and not screen.state()["awake"]

    # It also undoes the other ways of going dark.
    switch(screen, "blank", False)
    guest.write(f"{screen.device}/backlight_device/bl_power", "4")
    assert guest.run("panelctl on") == ""
    assert screen.state()["backlight"]
    screen.expect(picture)


def test_on_says_when_a_program_keeps_the_panel_off(rig, guest):
    screen = rig.screen(**SMALL)
    screen.check()
    screen.client.add("off")
    screen.client.run()
    result = guest.attempt("panelctl on")
    assert result.status == 4 and "has turned it off" in result.output


@pytest.mark.parametrize("format, kept_off", [("r5g6b5", True),
                                              ("r6x2g6x2b6x2", False)])
def test_show_and_keep(rig, guest, tmp_path, format, kept_off):
    screen = rig.screen(**SMALL, format=format,
                        props={"sitronix,no-console": kept_off})
    picture = pictures.noise(screen.size)
    pictures.save(picture, tmp_path / "picture.png")
    guest.write("/tmp/picture.png", (tmp_path / "picture.png").read_bytes())

    switch(screen, "blank", False)
    screen.clear("scans")
    said = guest.run("panelctl show --keep /tmp/picture.png")
    assert ("--no-console" in said) != kept_off
    screen.expect(picture)
    assert screen.state()["backlight"]
    if kept_off:
        assert {*lit(screen)} == {screen.hash(picture)}

    screen.check()
    assert guest.attempt("panelctl show --keep /tmp/picture.png").status == 4


def test_every_name_of_a_panel(rig, guest):
    first, second = rig.plug(Panel(**SMALL), Panel(**SMALL))
    light = guest.run(f"realpath {second.device}/backlight_device").strip()
    card, fb = map(basename, (second.card, second.fbdev))
    output = guest.run(f"cd {second.device}/drm/*; echo card*").split("-", 1)
    for name in ("spi0.1", "spi0-1", card, second.card, fb, second.fbdev,
                 output[1].strip(), second.device, f"{second.device}/",
                 f"/sys/class/drm/{card}", f"/sys/class/graphics/{fb}",
                 light, basename(light)):
        guest.run(f"panelctl -d {name} off")
        assert [s.state()["backlight"] for s in (first, second)] == [1, 0]
        guest.run(f"panelctl -d {name} on")
    for name in "spi0-2", "fb2", "/dev/null", "/dev", "''":
        assert guest.attempt(f"panelctl -d {name} off").status == 3, name


def test_console(rig, guest):
    def shows_text(screen):
        guest.run(f"printf '{console.CLEAR}text' > {console.TTY}")
        screen.settle()
        return screen.seen().any()

    second = max(rig.plug(Panel(**SMALL), Panel(**SMALL)),
                 key=lambda screen: screen.fbdev)
    assert not shows_text(second)
    guest.run(f"panelctl -d {second.device} console")
    assert shows_text(second)

    guest.run("echo 0 > /sys/class/vtconsole/vtcon1/bind; "
              "cat /dev/zero > /dev/fb1 || true")
    assert not shows_text(second)
    guest.run("panelctl console /dev/fb1")
    assert shows_text(second)
    guest.run("panelctl console /dev/fb0")
    assert guest.attempt("panelctl console /dev/null").status == 2

    rig.screen(**SMALL, props={"sitronix,no-console": True})
    result = guest.attempt("panelctl console")
    assert result.status == 1 and "--console" in result.output
