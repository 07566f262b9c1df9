# SPDX-License-Identifier: GPL-2.0-or-later
"""The simulator reports each kind of breach, but not a case just in limits."""

import pytest

from harness.wires import RUN_POKE, Wires

BUS = {"st7789vw": "spi-4line", "st7787": "spi-3line", "st7713": "spi-4line",
       "st7781r": "spi-start-byte", "st7687s": "spi-4line",
       "st7735s": "spi-4line", "st7796s": "spi-4line"}
RESET = "set {reset} 0; sleep 1000; set {reset} 1; sleep 120000"
WAKE = "11; sleep 120000"

# Each case: steps that are allowed, steps that are not, and the start of the
# report
CASES = {
    "st7789vw": [
        ("hz 62500000; 00", "hz 63000000; 00", "clock write"),
        ("hz 6666666; set {dc} 0; send 0a 1",
         "hz 7000000; set {dc} 0; send 0a 1", "clock read"),
        ("11; sleep 5000; 29", "11; sleep 4700; 29", "delay 29h too soon"),
        (f"{WAKE}; 10", "11; sleep 119000; 10", "delay SLPIN too soon"),
        ("01; sleep 120000; 11", "01; sleep 119000; 11", "delay SLPOUT"),
        ("00", "set {reset} 0; 00", "delay traffic while reset is low"),
        ("2a 000000ef; 2c", "2a 000000f0; 2c", "window columns 0 to 240"),
        ("2b 00050005; 2c", "2b 00050004; 2c", "window rows 5 to 4"),
        ("36 20; 2a 0000013f; 2b 000000ef; 2c", "36 20; 2c", "window col"),
        ("b7 35", "b6 0a82", "command B6h"),
        ("3a 55", "3a 54", "value COLMOD"),
        ("36 00", "36 0000", "value 36h takes 1"),
        ("33 000001400000; 37 013f", "33 000000f00000; 37 0000", "value scr"),
        ("df 5a690201", "fa 5a69ee04", "nvm FAh"),
        ("mode 3; 00", "mode 1; 00", "bus SPI mode 1")],
    "st7787": [
        ("hz 15151515; 00", "hz 16000000; 00", "clock write"),
        (f"{WAKE}; bc", "11; sleep 119000; bc", "delay BCh too soon"),
        ("2c 0000", "3c", "command 3Ch"),
        ("39; 12", "12; 39", "command 39h in partial mode"),
        ("b1 3c0202", "b1 360202", "value 66 Hz"),
        (f"{WAKE}; de 75", "d0 a4a1", "nvm D0h")],
    "st7713": [
        ("29; 28; sleep 50000; 10", "29; 28; sleep 49000; 10", "delay 10h"),
        ("2a 00000083; 2c", "2a 00000084; 2c", "window columns"),
        ("b1 060b0b", "b1 060c0d", "value 25 porch lines"),
        ("c7 00", "df 5a690201", "nvm DFh")],
    "st7735s": [
        (f"{WAKE}; 29", "11; sleep 119000; 29", "delay 29h too soon"),
        ("2b 000000a1; 2c", "2b 000000a2; 2c", "window rows"),
        ("b1 050101", "b1 050001", "value a porch"),
        ("fc 80", "df c5a5", "nvm DFh")],
    "st7796s": [
        ("hz 15151515; 00", "hz 16000000; 00", "clock write"),
        ("2b 000001df; 2c", "2b 000001e0; 2c", "window rows"),
        ("3a 55", "3a 53", "value COLMOD"),
        ("00", "26 01", "command 26h"),
        ("f0 c3; f0 96; c1 27", "f0 c3; f0 96; d0 a4a1", "nvm D0h")],
    "st7781r": [
        ("hz 10000000; 01 0000", "hz 11000000; 01 0000", "clock write"),
        (RESET, "set {reset} 0; sleep 800; set {reset} 1", "delay reset"),
        ("51 0001; 22 0000", "51 0000; 22 0000", "window a window one"),
        ("50 0005; 20 0005; 22 0000", "50 0005; 22 0000", "window address"),
        ("10 0001; 10 0000; 61 0001", "10 0001; 61 0001", "command R61h"),
        ("60 2700; 07 0133", "07 0133", "value R07h"),
        ("10 00b0; 10 10b0", "10 10b0", "value R10h"),
        ("fa 0004", "fa 0086", "nvm RFAh")],
    "st7687s": [
        ("hz 14285714; 00", "hz 15000000; 00", "clock write"),
        ("2a 007f", "2a 0000007f", "value 2Ah takes 2"),
        (f"{WAKE}; c0 6801", f"{WAKE}; c0 6901", "value V0 is 18025 mV"),
        ("e0 00; fa 01; e3; e1", "e0 20", "nvm E0h")]}


@pytest.mark.parametrize("chip", CASES)
def test_rules_of_the_chip(rig, chip):
    wires = Wires(rig, chip=chip, bus=BUS[chip])
    for allowed, forbidden, report in CASES[chip]:
        wires.run(f"{RESET}; {allowed}")
        assert wires.breaches() == [], allowed
        wires.run(f"{RESET}; {forbidden}")
        found = wires.breaches()
        assert [text[:len(report)] for text in found] == [report], found


def test_power(rig):
    wires = Wires(rig, supplies=True)
    wires.run("set {power} 1; 00")
    assert wires.breaches() == ["power traffic while the supply is off"]
    wires.run("set {io-power} 1; 11")
    assert wires.breaches() == ["power SLPOUT with no reset since power-on"]


def test_dc_moves_during_a_transfer(rig):
    wires = Wires(rig)
    wires.run("2c; set {dc} 1")
    rig.guest.run(f"printf 'hz 10000\\nsend {'00' * 200}' | {RUN_POKE} & "
                  f"printf 'sleep 50000\\nset 0 0' | {RUN_POKE}; wait")
    assert "bus D/C moved during a transfer" in wires.breaches()


def test_padding_inside_a_burst(rig):
    wires = Wires(rig, bus="spi-3line")
    wires.run("2c 112233; send 0000; send ff80")
    assert wires.breaches() == ["value 00h takes 0 parameters"]


def test_no_chip_select(rig):
    wires = Wires(rig, lcd={"no-cs": True})
    wires.run("mode 0; 00; mode 3; 00; 0a")
    assert wires.breaches() == ["bus SPI mode 0 without a CS pin",
                                "bus a read cannot end without a CS pin"]


def test_both_sides_drive_a_line(rig):
    wires = Wires(rig, lcd={"read-line": "sda"})
    wires.run("mode 16; set {dc} 0; send 0a00")
    assert wires.breaches() == ["bus the host drives SDA during a reply"]
    rig.unplug()

    wires = Wires(rig, bus="8080-8")
    wires.run("0a; set {dc} 1; set {rd} 0")
    assert wires.breaches() == [
        "bus the host drives the data lines during a read"]
