# SPDX-License-Identifier: GPL-2.0-or-later
"""Each chip's own controls, which must survive a disable and a resume."""

import errno

import numpy as np
import pytest

from faults.boards import BUS_FAULT_LOG
from harness import chips, pictures
from harness.chips import SMALL_GLASS

# What is written to each file, and how the simulator then describes the chip
CONTROLS = {"idle_mode": ("1", {"idle": 1}),
            "partial_area": ("5 20", {"partial": "12 27"}),
            "gamma_preset": ("3", {"gamma_preset": 3}),
            "contrast": ("90", {"contrast": 90})}
COMMON = ["idle_mode", "partial_area"]
FILES = {"st7789vw": [*COMMON, "gamma_preset"], "st7781r": COMMON,
         "st7787": [*COMMON, "gamma_preset"], "st7687s": [*COMMON, "contrast"],
         "st7713": [*COMMON, "gamma_preset"], "st7796s": COMMON,
         "st7735s": [*COMMON, "gamma_preset"]}


def write(screen, name, text):
    screen.guest.write(f"{screen.device}/{name}", f"{text}\n")


def read(screen, name):
    return screen.guest.read(f"{screen.device}/{name}").decode().strip()


def disable(screen):
    screen.client.add("off")
    screen.client.run()
    assert screen.state()["powered"] == 0


def suspend(screen):
    screen.clear("events")
    screen.guest.write("/sys/module/suspend/parameters/pm_test_delay", "0")
    screen.guest.run("echo devices > /sys/power/pm_test; "
                     "echo freeze > /sys/power/state; "
                     "echo none > /sys/power/pm_test")
    assert "power-off" in [name for _, name in screen.events()]


def idle_and_partial(picture):
    glass = np.full_like(picture, 255)
    glass[5:21] = (picture[5:21] >> 7) * 255
    return glass


@pytest.mark.parametrize("chip", chips.CHIPS)
def test_controls_act_and_survive(rig, chip):
    screen = chips.plug(rig, chip, supplies=True, **SMALL_GLASS)
    picture = pictures.noise(screen.size)
    screen.check(picture)
    assert {*rig.guest.run(f"ls {screen.device}").split()} & {*CONTROLS} \
        == {*FILES[chip]}

    def expect_controls():
        screen.expect(idle_and_partial(picture))
        for name in FILES[chip]:
            text, state = CONTROLS[name]
            assert read(screen, name) == text
            assert state.items() <= screen.state().items()

    for name in reversed(FILES[chip]):
        write(screen, name, CONTROLS[name][0])
    expect_controls()
    disable(screen)
    screen.show(picture)
    expect_controls()
    suspend(screen)
    expect_controls()

    write(screen, "idle_mode", "0")
    write(screen, "partial_area", "off")
    screen.expect(picture)


def test_a_control_set_while_disabled_acts_later(rig):
    screen = chips.plug(rig, "st7713", supplies=True, **SMALL_GLASS)
    picture = pictures.noise(screen.size)
    screen.check(picture)
    disable(screen)
    write(screen, "idle_mode", "1")
    write(screen, "partial_area", "5 20")
    screen.show(picture)
    screen.expect(idle_and_partial(picture))


@pytest.mark.parametrize("chip", ["st7789vw", "st7787", "st7687s"])
def test_a_partial_area_on_a_scrolled_picture(rig, chip):
    screen = chips.plug(rig, chip, size=(100, 120))
    picture = pictures.noise(screen.size)
    screen.check(picture)
    screen.check(np.roll(picture, -12, axis=0))
    assert screen.state()["scrolls"] > 0

    write(screen, "partial_area", "5 20")
    write(screen, "idle_mode", "1")
    for rows in -12, -24:
        screen.show(np.roll(picture, rows, axis=0))
        screen.expect(idle_and_partial(np.roll(picture, rows, axis=0)))


@pytest.mark.parametrize("chip, name, texts", [
    ("st7789vw", "partial_area", ["20 5", "0 37", "-1 5", "5", "1 2 3", "x"]),
    ("st7789vw", "gamma_preset", ["0", "5", ""]),
    ("st7781r", "idle_mode", ["2", "maybe"]),
    ("st7687s", "contrast", ["128", "-1"])])
def test_bad_values_are_refused(rig, chip, name, texts):
    screen = chips.plug(rig, chip, **SMALL_GLASS)
    before = read(screen, name)
    for text in texts:
        with pytest.raises(OSError):
            write(screen, name, text)
    assert read(screen, name) == before


def test_st7687s_drive_voltage(rig):
    screen = chips.plug(rig, "st7687s", **SMALL_GLASS, props={
        "sitronix,vop-microvolt": 14_000_000, "sitronix,bias-ratio": 10})
    screen.check()
    assert (screen.state()["v0_mv"], screen.state()["bias"]) == (14_000, 10)


def test_st7687s_contrast_cannot_pass_the_voltage_limit(rig):
    for volts in 18, 17, 16, 15, 14:
        rig.allow_log("vop-microvolt|failed with error")
        screen, = rig.plug(chips.panel(
            "st7687s", lcd={"temperature": -30}, **SMALL_GLASS,
            props={"sitronix,vop-microvolt": volts * 10**6}), probes=None)
        if screen.bound:
            break
    screen.check()
    rig.guest.attempt(f"echo 127 > {screen.device}/contrast")
    screen.settle()
    assert 14_000 <= screen.state()["v0_mv"] <= 18_000


@pytest.mark.parametrize("chip", ["st7789vw", "st7796s"])
def test_on_chip_brightness(rig, chip):
    screen = chips.plug(rig, chip, backlight=False, supplies=True,
                        lcd={"on-chip-backlight": True}, **SMALL_GLASS,
                        props={"sitronix,on-chip-backlight": True})

    def light():
        screen.settle()
        return screen.state()["backlight"], screen.state()["brightness"]

    screen.check()
    rig.guest.run(f"echo 77 > $(echo {screen.device}/backlight/*)/brightness")
    assert light() == (1, 77)
    disable(screen)
    assert light() == (0, 0)
    screen.check()
    assert light() == (1, 77)
    suspend(screen)
    assert light() == (1, 77)
    assert screen.state()["noise_scans"] == 0


@pytest.mark.parametrize("name, text", [
    ("idle_mode", "1"), ("partial_area", "5 20"), ("gamma_preset", "3"),
    ("format", "r4g4b4"), ("reinit", "1"), ("backlight/*/brightness", "77"),
    ("standby", "1")])
def test_a_value_that_cannot_be_sent_is_an_error(rig, name, text):
    rig.allow_log(BUS_FAULT_LOG)
    screen = chips.plug(rig, "st7789vw", backlight=False, **SMALL_GLASS,
                        lcd={"on-chip-backlight": True},
                        props={"sitronix,on-chip-backlight": True})
    picture = pictures.noise(screen.size)
    screen.check(picture)
    before = {key: screen.state()[key]
              for key in ("idle", "partial", "gamma_preset", "brightness")}
    path = rig.guest.run(f"echo {screen.device}/{name}").strip()

    rig.board.control("fault=error fault-count=-1")
    with pytest.raises(OSError) as failure:
        rig.guest.write(path, text)
    assert failure.value.errno == errno.EIO

    # The old value stays, and is what the chip gets once the bus is back.
    rig.board.control("fault=none")
    rig.guest.sleep(1)
    screen.expect(picture)
    assert before.items() <= screen.state().items()


@pytest.mark.parametrize("name", ["standby", "graphics/fb*/blank"])
def test_one_failed_transfer_does_not_leave_the_panel_on(rig, name):
    rig.allow_log(BUS_FAULT_LOG)
    screen = chips.plug(rig, "st7789vw", **SMALL_GLASS)
    screen.settle()
    rig.board.control("fault=error")
    rig.guest.run(f"echo 1 > $(ls {screen.device}/{name})")
    assert rig.board.state()["faults"] == 1
    assert not screen.state()["awake"]


def test_a_blank_on_a_dead_bus_still_cuts_the_supplies(rig):
    rig.allow_log(BUS_FAULT_LOG)
    screen = chips.plug(rig, "st7789vw", supplies=True, **SMALL_GLASS)
    screen.settle()
    rig.board.control("fault=error fault-count=-1")
    rig.guest.run(f"echo 1 > $(ls {screen.device}/graphics/fb*/blank)")
    assert not screen.state()["powered"]

    rig.board.control("fault=none")
    screen.check()


@pytest.mark.parametrize("name", [
    "standby", pytest.param("graphics/fb*/blank", marks=pytest.mark.long)])
def test_a_control_leaves_a_scrolled_panel_black_while_it_is_off(rig, name):
    """Ending the scroll would uncover the rows that are behind no glass."""
    screen = rig.screen(size=(64, 240), backlight=False, te=False,
                        props={"sitronix,no-console": True})
    tall = pictures.noise((64, 280))
    for top in 0, 20, 40:
        picture = tall[top:top + 240]
        rig.guest.write(screen.fbdev,
                        pictures.encode(picture, "RGB565").tobytes())
        screen.expect(picture)
    assert screen.state()["scroll"] == 40

    switch = rig.guest.run(f"ls {screen.device}/{name}").strip()
    rig.guest.write(switch, "1")
    for idle in "10":
        rig.guest.write(f"{screen.device}/idle_mode", idle)
        screen.expect(pictures.solid(screen.size))
    rig.guest.write(switch, "0")
    screen.expect(picture)
