# SPDX-License-Identifier: GPL-2.0-or-later
"""What real panels are reported to do, where their datasheets do not say it.

Each chip's page in Documentation/chips gives the sources.
"""

import re

import numpy as np
import pytest

from harness import chips, init_files, pictures, timing, workloads
from harness.chips import SMALL_GLASS
from harness.wires import Wires
from vm import host

TABLES = {"st7789vw": "d0 04 0d 11 13 2b 3f 54 4c 18 0d 0b 1f 23",
          "st7787": "01 02 03 04 05 06 07 08 09 0a 0b 0c 0d",
          "st7713": "0d 0c 0b 0a 09 08 07 06 05 04 03 02 01"}
ON_CHIP_LIGHT = {"backlight": False, "lcd": {"on-chip-backlight": True},
                 "props": {"sitronix,on-chip-backlight": True}}
KEEP_TIMING = {"sitronix,keep-timing": True}


def long(*values):
    return pytest.param(*values, marks=pytest.mark.long)


def restart(screen):
    screen.client.add("off")
    screen.client.run()
    screen.check()


@pytest.mark.parametrize("chip", ["st7789vw", long("st7787"), long("st7713")])
def test_gamma_tables_last_until_the_user_asks_for_a_preset(rig, chip):
    table = TABLES[chip]
    screen = init_files.plug(rig, chip, f"e0 {table}; e1 {table}; 26 04",
                             **SMALL_GLASS)

    def gamma():
        state = screen.state()
        return state["gamma_preset"], state["reg_e0"] == table

    screen.check()
    assert gamma() == (3, True)
    rig.guest.write(f"{screen.device}/idle_mode", "0")
    assert gamma() == (3, True)
    restart(screen)
    assert gamma() == (3, True)

    rig.guest.write(f"{screen.device}/gamma_preset", "2")
    assert gamma() == (2, False)
    restart(screen)
    assert gamma() == (2, False)


def test_brightness_and_rate_leave_the_init_files_settings(rig):
    table = TABLES["st7789vw"]
    screen = init_files.plug(rig, "st7789vw",
                             f"e0 {table}; 51 ff; 53 2c; c6 ef",
                             **ON_CHIP_LIGHT, **SMALL_GLASS)
    screen.check()
    rig.guest.run(f"echo 77 > $(echo {screen.device}/backlight/*)/brightness")
    state = screen.state()
    assert (state["brightness"], state["dimming"]) == (77, 1)
    assert state["reg_e0"] == table and state["noise_scans"] == 0
    assert int(state["reg_c6"], 16) >> 5 == 7, "column inversion is lost"


def test_dark_greens_stay_green_and_full_red_stays_full(rig):
    screen = chips.plug(rig, "st7789vw", **SMALL_GLASS)
    picture = pictures.solid(screen.size, (0, 4, 0))
    picture[20:] = 255, 0, 255
    screen.check(picture)
    assert np.array_equal(screen.seen(), picture)


def test_the_other_id_of_the_st7789_draws_no_warning(rig):
    chips.plug(rig, "st7789vw", lcd={"id": 0x8181b3}, **SMALL_GLASS)
    rig.expect_log(r"^<6>.*ID 8181b3")


@pytest.mark.parametrize("quirks", [
    ["gscan-false-zero", "gscan-rests"],
    long(["gscan-false-zero"]), long(["gscan-rests"])], ids=str)
def test_read_back_stays_locked_when_gscan_gives_zero(rig, quirks):
    screen = rig.screen(te=False, size=(48, 320), lcd={
        **dict.fromkeys(quirks, True), "oscillator-ppm": 20_000})
    run = timing.play(screen, workloads.video(screen.size, 40))
    assert run.torn == 0 and run.fps > 0.97e9 / run.period_ns, run
    assert screen.stats()["sync"] == "scanline"


@pytest.mark.long
@pytest.mark.parametrize("rotation", [0, 90])
def test_gscan_that_gives_zero_across_changes_of_rate(rig, rotation):
    screen = rig.screen(te=False, hz=50_000_000, rotation=rotation, lcd={
        "gscan-false-zero": True, "gscan-rests": True})
    for film in workloads.video, workloads.sprite:
        run = timing.play(screen, film(screen.size, 60))
        assert run.torn == 0 and len(run.shown_ns) == 60, run


@pytest.mark.long
def test_gscan_that_gives_zero_is_found_at_any_phase(rig):
    screen = rig.screen(te=False, **SMALL_GLASS, lcd={
        "gscan-false-zero": True, "gscan-rests": True})
    screen.check()
    for ppm in range(-30_000, 30_000, 3000):
        screen.control(f"oscillator-ppm={ppm}")
        rig.guest.write(f"{screen.device}/reinit", "1")
        assert screen.stats()["sync"] == "scanline", ppm


@pytest.mark.long
def test_small_updates_after_a_rest_with_a_short_te_pulse(rig):
    """These updates need about 10 lines of warning before the scan."""
    screen = rig.screen(size=(240, 40), lcd={"te-lines": 10})
    for rows in 16, 22, 36:
        film = workloads.patches(screen.size, [(0, 0, 240, rows)], 150)
        run = timing.play(screen, film, before={
            n: f"sleep {50_000_000 + n * 113_000}" for n in range(150)})
        assert run.torn == 0, run


@pytest.mark.parametrize("porch, text", [
    (100, "00 01"), long(2, "c6 14"), long(127, "c6 08")])
def test_keep_timing(rig, porch, text):
    screen = init_files.plug(rig, "st7789vw", text, size=(48, 320),
                             props=KEEP_TIMING, lcd={"own-porch": porch})
    run = timing.play(screen, workloads.video(screen.size, 12))
    assert run.torn == 0 and len(run.shown_ns) == 12, run

    # The porches matter most to the last rows. Commit at every phase.
    film = workloads.patches(screen.size, [(0, 200, 48, 320)], 26)
    run = timing.play(screen, film, before={
        n: f"sleep {n * 1_000_000 + 1}" for n in range(film.length)})
    assert run.torn == 0 and len(run.shown_ns) == film.length, run
    assert run.lcd["reg_b2"].startswith(f"{porch:02x} {porch:02x}")
    assert run.lcd["reg_c6"] == (text[3:] if "c6" in text else "0f")
    mode, = screen.client.modes()
    assert mode.hz == pytest.approx(1e9 / run.period_ns, rel=0.01)


def test_keep_timing_does_not_trust_the_scan_line(rig):
    screen = rig.screen(te=False, props=KEEP_TIMING, lcd={"own-porch": 14},
                        **SMALL_GLASS)
    screen.check()
    assert screen.stats()["sync"] == "timer"


@pytest.mark.parametrize("chip, props", [
    ("st7787", {}), ("st7789vw", {"sitronix,refresh-hz": 60})])
def test_keep_timing_is_refused(rig, chip, props):
    rig.allow_log("failed with error")
    chips.plug(rig, chip, props={**KEEP_TIMING, **props}, probes=False)
    rig.expect_log("sitronix,keep-timing: not allowed")


@pytest.mark.parametrize("chip, text, register", [
    ("st7789vw", "bb 19", "reg_bb"), ("st7781r", "31 0405", "reg_31"),
    long("st7787", "c0 08", "reg_c0"), long("st7713", "c5 4440", "reg_c5"),
    long("st7687s", "b5 89", "reg_b5")])
def test_a_reset_line_that_goes_nowhere(rig, chip, text, register):
    """The second bind finds the chip as an init file has left it."""
    screen = init_files.plug(rig, chip, text, lcd={"reset-pin": None},
                             **SMALL_GLASS)
    old = screen.state()[register]
    rig.firmware(init_files.NAME, init_files.compiled("00 01"))
    rig.guest.run(f"cd {screen.device}; d=$(realpath driver); "
                  "basename $PWD > $d/unbind; basename $PWD > $d/bind")
    screen.check()
    assert screen.state()[register] != old
    assert ("soft-reset" in [name for _, name in screen.events()]) \
        == (chip != "st7781r")


def test_the_clock_idles_high_before_the_reset_pulse(rig):
    screen = rig.screen(lcd={"no-cs": True, "clock-starts-low": True},
                        props={"spi-cpol": True, "spi-cpha": True},
                        **SMALL_GLASS)
    screen.check()
    names = [name for _, name in screen.events()]
    assert "soft-reset" not in names[names.index("reset"):]


def example(chip, heading):
    """The properties and the init file under a heading of the chip's page."""
    page = (host.TOP / f"Documentation/chips/{chip}.md").read_text()
    section = page.split(f"### {heading}\n")[1].split("\n#")[0]
    props = {name: int(value) if value else True for name, value
             in re.findall(r"^([\w,-]+)(?: = <(\d+)>)?;$", section, re.M)}
    commands = [
        bytes([0] * (kind == "delay") + [int(n, 0) for n in rest.split()])
        for kind, rest in re.findall(r"^(command|delay) (.*)$", section, re.M)]
    return props, "; ".join(command.hex() for command in commands)


# The simulated glass; how the maker's code sets the orientation and colours
# and then writes the top left pixel; and what else that code leaves behind
ST7781_GLASS = {"mirrored": True, "rows-reversed": True, "bgr": True,
                "inverted": True}
ST7781_START = ("01 0100; 03 1030; 60 a700; 61 0001; 10 02b0; 10 12b0; "
                "07 0133; 20 0000; 21 0000; 22 f800")
KNOWN_GLASS = {
    "Seeed's TFT Touch Shield V1": (
        "st7781r", ST7781_GLASS, ST7781_START,
        {"reg_02": "07 00", "reg_b0": "14 0d", "reg_10": "14 e0",
         "reg_ff": "00 00"}),
    "A plain ST7781": (
        "st7781r", {**ST7781_GLASS, "plain-st7781": True},
        f"12 008c; 13 1700; {ST7781_START}",
        {"reg_10": "12 b0", "reg_11": "00 07", "reg_12": "00 8c",
         "reg_13": "17 00", "reg_29": "00 20"}),
    "DFRobot's glass": (
        "st7687s", {"rows-reversed": True},
        "11; sleep 5000; b7 00; 3a 05; 36 80; 29; 2c f800",
        {"v0_mv": 13_440, "bias": 9, "reg_b5": "89", "reg_bd": "02"})}


@pytest.mark.parametrize("name", KNOWN_GLASS)
def test_the_documented_example(rig, name):
    chip, lcd, makers_code, state = KNOWN_GLASS[name]
    wires = Wires(rig, chip=chip, bus=chips.BUSES[chip][0], lcd=lcd)
    wires.run(f"hz 10000000; {makers_code}; sleep 50000")
    assert list(pictures.cut(wires.glass(), "rgb565")[0, 0]) == [0xf8, 0, 0]
    rig.unplug()

    props, text = example(chip, name)
    screen = init_files.plug(rig, chip, text, lcd=lcd, props=props)
    screen.check(pictures.card(screen.size))
    assert state.items() <= screen.state().items()
