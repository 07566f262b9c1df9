# SPDX-License-Identifier: GPL-2.0-or-later
"""Vendor settings from a file in panel-mipi-dbi's format."""

import pytest

from harness import chips, timing, workloads
from harness.chips import RGB444, SMALL_GLASS
from harness.init_files import HEADER, NAME, records


def plug(rig, chip, file, **fields):
    if file is not None:
        rig.firmware(NAME, file)
    return chips.plug(rig, chip, props={"firmware-name": NAME}, **fields)


@pytest.mark.parametrize("chip, text, lcd", [
    ("st7789vw", "bb 19; e0 d0040d11132b3f544c180d0b1f23", {}),
    ("st7789vw", "bb 19; c3 12", {"extc": 0}),
    ("st7787", "c0 08; c5 303080; fb 3f", {}),
    ("st7713", "c5 4440; e0 0102030405060708090a0b0c0d", {}),
    ("st7735s", "c5 0e; e0 0f1a0f182f2820221f1b233700070210", {}),
    ("st7796s", "c1 15; e8 408a00002919a533", {}),
    ("st7781r", "31 0405; b0 140d", {}),
    ("st7687s", "b5 89; f4 3333330033666666", {})])
def test_settings_reach_the_chip_at_every_start(rig, chip, text, lcd):
    screen = plug(rig, chip, HEADER + records(f"{text}; 00 0a"), lcd=lcd,
                  supplies=True, **SMALL_GLASS)
    wanted = {f"reg_{command[0]:02x}": command[1:].hex(" ")
              for command in map(bytes.fromhex, text.split(";"))}
    for _ in range(2):
        screen.check()
        assert wanted.items() <= screen.state().items()
        screen.client.add("off")
        screen.client.run()


# Each sets orientation, format, window, timing and power in its own way.
@pytest.mark.parametrize("chip, text, fields, register", [
    ("st7789vw", "01; 00 05; 11; 36 78; 3a 06; b0 00f8; b2 2020003333; "
     "b7 14; c0 2c; c6 1f; e4 1d0001; 21; 2a 0000013f; 2b 002800ae; 37 0010; "
     "35 01; 39; 29; 2c 1234", {"format": RGB444}, ("reg_b7", "14")),
    ("st7789vw", "11; 36 60; c0 0c; bb 28; 21; 29", {}, ("reg_bb", "28")),
    ("st7713", "11; b1 0f0b0b; 36 c8; 3a 06; 21; c5 4440; 12; 29", {},
     ("reg_c5", "44 40")),
    ("st7687s", "d7 9f; e0 00; 00 0a; fa 01; 00 14; e3; 00 14; e1; 28; 11; "
     "b0 3f; b1 10; b5 89; b7 40; f0 070c0c12; 3a 03; 36 88; 21; 29", {},
     ("reg_b5", "89")),
    ("st7781r", "01 0100; 03 1028; 08 0302; 0a 0000; 31 0405; 50 0010; "
     "60 a700; 61 0001; 90 003a; ff 0001; b0 140d; ff 0000; 10 14e0; 00 64; "
     "07 0133", {}, ("reg_b0", "14 0d")),
    ("st7735s", "01; 00 96; 11; b1 012c2d; b4 07; c0 a20284; c5 0e; fc 80; "
     "21; 36 c8; 3a 05; 13; 29", {}, ("reg_c5", "0e")),
    ("st7796s", "11; 00 78; f0 c3; f0 96; 36 48; 3a 05; b4 01; b6 80023b; "
     "b7 c6; c5 18; f0 3c; f0 69; c2 a7; 21; 29", {}, ("reg_c2", "a7"))],
    ids=["st7789vw", "st7789vw-lcmctrl", "st7713", "st7687s", "st7781r",
         "st7735s", "st7796s"])
def test_a_complete_file_from_another_driver(rig, chip, text, fields,
                                             register):
    """The file's inversion and colour order count: they describe the glass."""
    screen = plug(rig, chip, HEADER + records(text), rotation=180, **fields,
                  lcd={"inverted": True, "bgr": True}, size=(90, 120))
    run = timing.play(screen, workloads.sprite(screen.size, 10))
    assert run.torn == 0, run
    assert register in screen.state().items()


GOOD = HEADER + records("bb 19")
END = len(GOOD)
REFUSED = {
    "missing": ("st7789vw", None, None),
    "empty": ("st7789vw", b"", None),
    "text": ("st7789vw", b"command 0x11\ndelay 120\n", 0),
    "version": ("st7789vw", HEADER[:15] + b"\x02" + GOOD[16:], 15),
    "cut-in-a-record": ("st7789vw", GOOD + b"\xe0\x0e\x01\x02", END),
    "cut-after-an-opcode": ("st7789vw", GOOD + b"\xe0", END),
    "oversized": ("st7789vw", GOOD + records("bb 19") * 1400, 4096),
    "slow": ("st7789vw", GOOD + records("00 ff") * 20, END + 11 * 3),
    **{f"voltage-{chip}-{command[:2]}": (chip, HEADER + records(command), 16)
       for chip, command in [("st7789vw", "c3 28"), ("st7787", "c5 2865"),
                             ("st7713", "c5 6528"), ("st7781r", "b0 143e"),
                             ("st7781r", "b2 0307"), ("st7687s", "c3 07"),
                             ("st7735s", "c1 c3"), ("st7796s", "c1 28")]},
    "nvm-after-the-keys": ("st7796s", HEADER + records("11; f0 c3; d0 a4"),
                           21),
    "short-register": ("st7781r", HEADER + records("31 04"), 16)}
NVM = {"st7789vw": ["ec 01", "fa 5a69ee04", "fc 0000", "fe 29a5"],
       "st7787": ["3f ca02", "d0 a4a1", "d1 00", "d2 00", "df ca00aaa55a"],
       "st7713": ["d1 00", "d2 00", "d9 40", "df 5a690201"],
       "st7735s": ["c7 10", "d1 00", "d2 00", "d9 60", "df c5a5", "f1 00"],
       "st7796s": ["d0 a4a1", "d1 55aa66"],
       "st7781r": ["df 003a", "fa 0086", "d2 0001"],
       "st7687s": ["e0 20", "e2", "e5 0f", "fa 03", "fa 05", "fb"]}


def expect_refusal(rig, chip, file, offset):
    rig.allow_log("failed with error")
    screen = plug(rig, chip, file, probes=False)
    rig.expect_log(NAME + ("" if offset is None else rf".*offset {offset}\b"))
    state = screen.state()
    assert state["transfers"] == 0
    assert state["now_ns"] - screen.events()[0][0] < 2e9


@pytest.mark.parametrize("case", REFUSED)
def test_a_bad_file_is_refused_at_once(rig, case):
    expect_refusal(rig, *REFUSED[case])


@pytest.mark.parametrize("chip", NVM)
def test_a_file_that_programs_nvm_is_refused(rig, chip):
    for delays, command in enumerate(NVM[chip], 1):
        start = HEADER + records("00 01") * delays
        expect_refusal(rig, chip, start + records(command), len(start))


def in_the_tree(data):
    """The property, as source: an empty list of cells, then the bytes"""
    return {"sitronix,init-commands": f"<>, [{data.hex()}]"}


@pytest.mark.parametrize("file, wanted", [
    (None, {"reg_bb": "19", "reg_b7": "14"}),
    ("bb 28", {"reg_bb": "28", "reg_b7": "35"})], ids=["alone", "with-a-file"])
def test_commands_in_the_device_tree_yield_to_a_file(rig, file, wanted):
    props = in_the_tree(records("bb 19; 00 0a; b7 14"))
    if file:
        rig.firmware(NAME, HEADER + records(file))
        props["firmware-name"] = NAME
    screen = chips.plug(rig, "st7789vw", props=props, **SMALL_GLASS)
    screen.check()
    assert wanted.items() <= screen.state().items()


@pytest.mark.parametrize("data, message", [
    (records("bb 19; fa 5a69ee04"), "offset 3: .*NVM"),
    (records("c3 28"), "offset 0: .*does not allow"),
    (records("bb 19") + b"\xe0\x0e\x01", "offset 3: .*truncated"),
    (b"", "must be 2 to 4080"), (records("bb 19") * 1361, "must be 2 to 4080"),
], ids=["nvm", "voltage", "cut", "empty", "oversized"])
def test_commands_in_the_device_tree_are_checked(rig, data, message):
    rig.allow_log("failed with error")
    screen = chips.plug(rig, "st7789vw", props=in_the_tree(data), probes=False)
    rig.expect_log(f"sitronix,init-commands: {message}")
    assert screen.state()["transfers"] == 0


def vendor_registers(screen):
    screen.check()
    return {name: value for name, value in screen.state().items()
            if name[:5] in ("reg_c", "reg_e")}


@pytest.mark.parametrize("vendor", [
    "c0 23; c1 2f; c5 3e28; e0 0f312b0c0e084ef1370710030e0900",
    "c3 12; d0 a4a1; d1 00", "f0 36a5d3; c2 44; c5 00000000"],
    ids=["voltages", "nvm", "no-key-in-f0"])
def test_a_whole_file_that_never_unlocks_an_st7796s(rig, vendor):
    """It worked elsewhere, because the chip ignored its vendor commands."""
    untouched = vendor_registers(chips.plug(rig, "st7796s", **SMALL_GLASS))
    screen = plug(rig, "st7796s", HEADER + records(f"{vendor}; 11; 21; 29"),
                  lcd={"inverted": True}, **SMALL_GLASS)
    count = vendor.count(";") + 1
    rig.expect_log(f"{NAME}: never unlocks .* {count} vendor commands")
    assert vendor_registers(screen) == untouched


def test_an_st7796s_is_left_locked(rig):
    screen = plug(rig, "st7796s", HEADER + records("c5 18"), **SMALL_GLASS)
    screen.check()
    assert (screen.state()["reg_c5"], screen.state()["locked"]) == ("18", 1)
