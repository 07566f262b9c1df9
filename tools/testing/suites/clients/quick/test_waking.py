# SPDX-License-Identifier: GPL-2.0-or-later
"""Waking from a blank, from standby and from suspend: soon, and no flash."""

import pytest

from clients.quick.test_off import SUSPEND, lights
from harness import chips, console, pictures
from harness.panel import Panel

USUAL = {"te": False, "rotation": 90, "hz": 40_000_000}
WRITE_ONLY = {"write-only": True}
RESETS = {"reset", "soft-reset"}

# From the datasheets: the time from the wake-up command until any other
WAKE_UP_MS = {"st7789vw": 5, "st7796s": 5, "st7687s": 5, "st7735s": 120,
              "st7787": 120, "st7713": 120,
              # A module maker's times for its oscillator, supplies and display
              "st7781r": 152}


def long(*values):
    return pytest.param(*values, marks=pytest.mark.long)


def plug(rig, chip="st7789vw", props=WRITE_ONLY, **fields):
    """With the console out of the way"""
    return chips.plug(rig, chip, props={**props, "sitronix,no-console": True},
                      **fields)


def draw(screen, picture):
    screen.guest.write(screen.fbdev,
                       pictures.encode(picture, "RGB565").tobytes())
    return picture


def switch(screen, how, on):
    name = "standby" if how == "standby" else "graphics/fb*/blank"
    screen.guest.run(f"echo {int(not on)} > $(ls {screen.device}/{name})")


def names(screen):
    return [name for _, name in screen.events()]


def lit(screen):
    """The hashes of the scans that could be seen"""
    return [run.hash for run in screen.scans() if "L" in run.flags]


def check_wake(screen, before, after):
    """The light shows nothing else, but for a scan or two that has both."""
    screen.expect(after)
    assert screen.state()["backlight"]
    if screen.panel.backlight:
        assert {*lit(screen)} == {screen.hash(after)}
        return

    white = screen.hash(pictures.solid(screen.size, (255, 255, 255)))
    assert not {white, screen.hash(before)} & {*lit(screen)}
    assert not (RESETS | {"display-off", "sleep-in"}) & {*names(screen)}


@lights
@pytest.mark.parametrize("how", ["blank", "standby"])
def test_only_the_new_frame_is_seen(rig, how, backlight):
    screen = plug(rig, backlight=backlight, **USUAL)
    old = draw(screen, pictures.noise(screen.size))
    screen.expect(old)
    switch(screen, how, False)
    new = draw(screen, pictures.card(screen.size))
    screen.settle()
    if backlight:
        assert not screen.state()["backlight"] and not screen.state()["awake"]
    else:
        screen.expect(pictures.solid(screen.size))

    screen.clear("scans", "events")
    switch(screen, how, True)
    check_wake(screen, old, new)


@pytest.mark.parametrize("backlight", [long(True), False])
def test_resume(rig, backlight):
    screen = plug(rig, backlight=backlight, **USUAL)
    picture = draw(screen, pictures.card(screen.size))
    screen.expect(picture)
    screen.clear("scans", "events")
    rig.guest.run(SUSPEND)
    check_wake(screen, pictures.noise(screen.size), picture)


@pytest.mark.parametrize("chip, wires", [
    ("st7789vw", {"reset": False}),
    long("st7789vw", {"te": True}), long("st7789vw", {"props": {}}),
    *(long(chip, {}) for chip in chips.CHIPS)], ids=str)
def test_it_takes_the_wake_up_time_and_one_frame(rig, chip, wires):
    """A frame is the time to send it, and then the scan that shows it."""
    screen = plug(rig, chip, **{"te": False, **wires})
    picture = draw(screen, pictures.card(screen.size))
    screen.expect(picture)
    scan_ms = 1e6 / screen.stats()["refresh_mhz"]
    send_ms = max(16e3 * picture[..., 0].size / screen.stats()["bus_bps"],
                  scan_ms)

    switch(screen, "blank", False)
    rig.guest.sleep(0.2)
    screen.clear("scans", "events")
    start_ns = screen.state()["now_ns"]
    switch(screen, "blank", True)
    times = {name: time for time, name in screen.events()}
    taken_ms = (times["backlight-on"] - start_ns) / 1e6
    print(f"{chip}: lit after {taken_ms:.0f} ms")

    assert not RESETS & {*times}
    assert taken_ms < WAKE_UP_MS[chip] + 1.1 * (send_ms + scan_ms) + 8
    check_wake(screen, None, picture)


@lights
@pytest.mark.parametrize("chip, props", [
    ("st7789vw", WRITE_ONLY), long("st7789vw", {}),
    *(long(chip, WRITE_ONLY) for chip in chips.CHIPS[1:])], ids=str)
def test_a_chip_that_has_lost_its_state(rig, chip, props, backlight):
    screen = plug(rig, chip, props, backlight=backlight, te=False,
                  inverted=True, bgr=True, **chips.SMALL_GLASS)
    picture = draw(screen, pictures.card(screen.size))
    screen.expect(picture)
    switch(screen, "blank", False)
    screen.control("brown-out=1")
    rig.guest.sleep(0.2)

    screen.clear("scans")
    switch(screen, "blank", True)
    screen.expect(picture)
    assert screen.state()["backlight"]
    assert not [run for run in screen.scans() if "LN" in run.flags]


@pytest.mark.long
@lights
def test_a_scrolled_picture(rig, backlight):
    """On glass that is shorter than the memory, which then wraps behind it"""
    screen = rig.screen(size=(240, 240), backlight=backlight, te=False)
    for line in range(45):
        rig.guest.run(f"echo $(seq {line} {line + 5}) > {console.TTY}; "
                      "usleep 50000")
    picture = console.framebuffer(screen, screen.fbdev)
    screen.expect(picture)
    assert screen.state()["scrolls"] > 10

    for on in False, True:
        switch(screen, "standby", on)
    screen.expect(picture)
    assert not [run for run in screen.scans() if "LN" in run.flags]


@pytest.mark.long
@lights
@pytest.mark.parametrize("chip", ["st7789vw", "st7735s", "st7781r"])
def test_controls_that_change_meanwhile(rig, chip, backlight):
    screen = plug(rig, chip, backlight=backlight, **chips.SMALL_GLASS)
    picture = draw(screen, pictures.card(screen.size))
    for setting in "10 20", "22 30", "off":
        switch(screen, "standby", False)
        rig.guest.write(f"{screen.device}/partial_area", setting)
        switch(screen, "standby", True)
    screen.expect(picture)


@pytest.mark.long
@pytest.mark.parametrize("shared", ["supply", "reset"])
def test_a_neighbour_decides_whether_a_reset_is_needed(rig, shared):
    small = {"size": (45, 37), "props": {"sitronix,no-console": True}}
    second = Panel(**small, pins={"reset": 1}) if shared == "reset" else Panel(
        size=(45, 37), lcd={"power-pin": 4},
        props={**small["props"], "power-supply": "<&vdd0>"})
    screen, other = rig.plug(Panel(supplies=shared == "supply",
                                   pins={"io-power": None}, **small), second)
    picture = draw(screen, pictures.card(screen.size))

    for disturbed in False, True:
        switch(screen, "blank", False)
        if disturbed and shared == "reset":
            rig.guest.write(f"{other.device}/reinit", "1")
        elif disturbed:
            switch(other, "blank", False)
            switch(other, "blank", True)
        screen.clear("events")
        switch(screen, "blank", True)
        screen.expect(picture)
        assert bool(RESETS & {*names(screen)}) == disturbed


def test_standby_outlasts_whatever_programs_do(rig):
    screen = plug(rig, size=(64, 48), te=False)
    switch(screen, "standby", False)
    screen.clear("events", "state")

    switch(screen, "blank", True)
    picture = pictures.card(screen.size)
    buffer = screen.show(picture)
    for _ in range(10):
        screen.client.flip(buffer)
    flips = screen.client.run().numbers("frame")
    assert (flips[-1][1] - flips[0][1]) / 9e9 == pytest.approx(1 / 60, rel=0.1)
    rig.guest.run(SUSPEND)
    assert screen.events() == [] and screen.state()["bytes"] == 0

    switch(screen, "standby", True)
    screen.expect(picture)
