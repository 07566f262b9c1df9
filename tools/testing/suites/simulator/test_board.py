# SPDX-License-Identifier: GPL-2.0-or-later
"""The simulator's buses: their time, replies, faults and set-up."""

import errno

import pytest

from harness.panel import MIPI_DBI, Panel, board_source, mipi_dbi_init_file
from harness.rig import Rig
from harness.screen import SIM, Screen
from harness.wires import Wires, packed
from vm.devicetree import node
from vm.machine import Machine

SPI_ERRORS = "transfer failed|failed to transfer one message"
ID = "858552"


@pytest.mark.parametrize("profile, count, percent, ns", [
    (None, 95, 100, 10_000 + 95 * 800), (None, 96, 100, 40_000 + 96 * 800),
    (None, 4000, 100, 40_000 + 4000 * 800),
    (None, 4000, 50, 40_000 + 4000 * 1600),
    ("pi5", 64, 100, 30_000 + 64 * 800), ("pi5", 65, 100, 60_000 + 65 * 800),
    ("no-dma", 4000, 100, 10_000 + 4000 * 900)])
def test_a_transfer_takes_its_time(rig, profile, count, percent, ns):
    wires = Wires(rig, board={"profile": profile, "clock-percent": percent,
                              "dma": True})
    wires.run("3a 55; 2c; set {dc} 1")
    rig.board.clear("state")
    start, end = map(int, wires.run(
        f"hz 10000000; time; send {'a5' * count}; time"))
    state = rig.board.state()
    assert (state["busy_ns"], state["late_transfers"]) == (ns, 0)
    assert (state["cpu_task_ns"] > 170 * count) or profile != "no-dma"
    # The rest is poke reading its hex, and the system call.
    assert 0 < end - start - ns < 40_000 + 160 * count


def test_short_transfers(rig):
    wires = Wires(rig, board={"max-transfer": 6})
    wires.run(f"2c {'00' * 13}")
    assert wires.state()["transfers"] == 1 + 3


def test_read_lines(rig):
    wires = Wires(rig, lcd={"status-dummy": 0})
    read = "set {dc} 0; send 04 3"
    for line, mode, reply in [("miso", 0, ID), ("sda", 16, ID),
                              ("low", 0, "000000"), ("high", 0, "ffffff")]:
        wires.control(f"read-line={line}")
        assert wires.run(f"mode {mode}; {read}") == [reply]
    for line in "sda", "floating":
        wires.control(f"read-line={line}")
        assert len({ID, *wires.run(f"{read}; {read}")}) == 3


def test_a_packed_read_begins_after_the_ninth_bit(rig):
    wires = Wires(rig, bus="spi-3line")
    reply, = wires.run(f"swap {packed([0x04]).hex()}000000")
    assert f"{int(reply, 16) >> 6 & 0xffffff:06x}" == ID


@pytest.mark.parametrize("dummy, origin, zero", [
    (0, "first-row", 0), (1, "back-porch", 12), (8, "front-porch", 24)])
def test_gscan(rig, dummy, origin, zero):
    wires = Wires(rig, lcd={"gscan-dummy": dummy, "gscan-origin": origin})
    wires.run("11; sleep 40000")
    for _ in range(3):
        reply, = wires.run("hz 6000000; set {dc} 0; send 45 3")
        since_ns = wires.state()["last_traffic_ns"] - wires.scans()[0].start_ns
        line = int(reply, 16) >> 8 - dummy & 0xffff
        assert (since_ns // 49_000 + zero - line) % 344 in (0, 1)


@pytest.mark.parametrize("dummies", [1, 5])
def test_start_byte(rig, dummies):
    wires = Wires(rig, chip="st7781r", bus="spi-start-byte",
                  lcd={"spi-id": 1, "read-dummy-bytes": dummies})
    wires.run("send 740061; send 760001; send 720000")
    assert wires.state()["reg_61"] == "00 01"
    reply, = wires.run(f"send 740000; send 77 {dummies + 2}")
    assert reply.endswith("7783")


@pytest.mark.parametrize("no_cs", [False, True])
def test_only_a_chip_select_mends_the_framing(rig, no_cs):
    rig.allow_breach("command", "value")
    wires = Wires(rig, bus="spi-3line", lcd={"no-cs": no_cs})
    wires.run("mode 3; 00; 21")
    assert wires.state()["inversion"] != no_cs


@pytest.mark.parametrize("fault, code, sent", [
    ("error", errno.EIO, 0), ("timeout", errno.ETIMEDOUT, 0),
    ("partial", errno.EIO, 6)])
def test_faults(rig, fault, code, sent):
    rig.allow_log(SPI_ERRORS)
    wires = Wires(rig)
    wires.run("2c; set {dc} 1")
    sends = f"send {'00' * 12}; " * 4
    for count, failed in (1, 1), (-1, 2):
        wires.clear("state")
        rig.board.control(f"fault={fault} fault-after=2 fault-count={count}")
        assert wires.run(sends) == [f"error {code}"] * failed
        assert wires.state()["bytes"] == 12 * (4 - failed) + sent * failed


def test_a_failing_pin_and_a_line_without_an_interrupt(rig):
    wires = Wires(rig, board={"failing-pin": 1}, lcd={"te-irq": 0})
    assert wires.run("set {reset} 1; edges {te} 1; get {te}") \
        == [f"error {errno.EIO}", f"error {errno.ENXIO}", "0"]


def test_a_power_cut_is_not_the_hosts_fault(rig):
    wires = Wires(rig)
    wires.run("21")
    wires.control("power-cut=1")
    wires.run("39")
    wires.control("power-cut=0")
    state = wires.state()
    assert (state["inversion"], state["idle"], state["breaches"]) == (0, 0, 0)


def test_touch_notes_its_longest_wait(rig):
    wires = Wires(rig, board={"touch-cs": 1, "touch-poll-us": 1000})
    wires.run(f"2c {'00' * 2500}")
    assert 18.9e6 < rig.board.state()["touch_max_wait_ns"] < 20.1e6


@pytest.mark.parametrize("lcd, message", [
    ({"colour": 1}, "colour is not a setting"),
    ({"cs": 4}, "bad value for cs"),
    ({"chip": "st7787"}, "the chip has no such bus"),
    ({"x-offset": 1}, "the glass is outside the memory")])
def test_a_bad_board_is_refused(rig, lcd, message):
    rig.allow_log("dbi-sim")
    with pytest.raises(OSError):
        Wires(rig, lcd=lcd)
    rig.expect_log(message)
    assert rig.guest.read(f"{SIM}/overlay") == b""


def test_a_bad_control_line_changes_nothing(rig):
    wires = Wires(rig)
    with pytest.raises(OSError):
        wires.control("temperature=0 te-fault=loud")
    rig.expect_log("bad value for te-fault")
    assert "temperature=25" in wires.lines("control")


def test_a_board_at_boot_beside_one_from_an_overlay():
    panel = Panel(driver=MIPI_DBI)
    with Machine(nodes=board_source([panel], {})) as guest:
        rig = Rig(guest)
        rig.firmware("peer0.bin", mipi_dbi_init_file(panel))
        rig.load(MIPI_DBI)
        rig.apply(node("board1", {"compatible": "dbi-sim,board", "lcd0": {
            "chip": "st7713", "bus": "spi-3line"}}))
        Screen(guest, panel, 0).check()
        assert "transfers: 0" in guest.run(f"cat {SIM}/board1/lcd0/state")
