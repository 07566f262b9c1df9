# SPDX-License-Identifier: GPL-2.0-or-later
"""What a user who is not root can do, and what reaches the wire."""

import re
from pathlib import Path

import pytest

from faults import boards
from faults.checking import CheckingMachine
from harness import chips, pictures
from harness.rig import Rig
from harness.screen import parse_state
from vm import programs
from vm.machine import Machine

OURS = {"contrast", "dither", "format", "gamma_preset", "idle_mode",
        "partial_area", "reinit"}


def as_user(guest, command):
    guest.run("mkdir -p /etc; echo user:x:1000:44::/:/bin/sh > /etc/passwd; "
              "echo video:x:44: > /etc/group")
    guest.write("/tmp/command", command)
    return guest.run("su user /tmp/command")


@pytest.mark.parametrize("panel", [{"chip": "st7687s"}, boards.ON_CHIP_LIGHT],
                         ids=["drive-voltage", "brightness"])
def test_no_file_of_ours_serves_a_user(rig, panel):
    screen = boards.plug(rig, **panel)
    screen.check()
    screen.clear("state")
    debugfs = f"/sys/kernel/debug/dri/{screen.card[-1]}"
    files = rig.guest.run(f"find {screen.device}/ {debugfs}/ "
                          "/sys/module/sitronix_dbi -type f").split()
    names = {Path(file).name for file in files}
    assert len(names & OURS) == 6 and "stats" in names
    assert "command" not in names

    # Some systems open debugfs to all.
    rig.guest.run("chmod 755 /sys/kernel/debug")
    assert as_user(rig.guest, "exec 2>&-; id -u; for file in "
                   f"{' '.join(files)}; do echo 1 > $file && echo $file; "
                   "done; true").split() == ["1000"]
    assert screen.state()["transfers"] == 0

    def readable():
        ours = [file for file in files if Path(file).name in OURS | {"stats"}]
        text = as_user(rig.guest, f"cat {' '.join(ours)} 2>&-; true")
        return re.sub(r"(?m)^(\w+): \d+$", r"\1", text)

    before = readable()
    screen.check()
    assert "frames" in before and readable() == before


def test_a_second_client_gets_no_pixels(rig):
    screen = boards.plug(rig)
    screen.show(pictures.noise((64, 64)))
    screen.close_client()
    screen.check()
    rig.guest.install(programs.build(Path(__file__).with_name("snoop")))
    rig.guest.run(f"chown 0:44 {screen.card}; chmod 660 {screen.card}")
    report = as_user(rig.guest, f"/usr/local/bin/snoop {screen.card}")
    assert parse_state(report.splitlines()) \
        == {"handle": 0, "mapped": 0, "left_over": 0}


def test_root_cannot_exceed_the_drive_voltage(rig):
    screen = boards.plug(rig, "st7687s",
                         props={"sitronix,vop-microvolt": 15_000_000})
    screen.check()
    before = screen.state()["v0_mv"]
    for text in "127", "128", "-1", "4294967359", "x", "1 1", "9" * 4000:
        with pytest.raises(OSError):
            rig.guest.write(f"{screen.device}/contrast", text)
    rig.expect_log("with contrast 127")
    assert screen.state()["v0_mv"] == before


def wire_bytes(guest):
    """The first 64 bytes of each transfer to tiny panels that need padding"""
    rig, tracing = Rig(guest), "/sys/kernel/tracing"
    guest.new_log()
    guest.write(f"{tracing}/events/spi/spi_transfer_start/enable", "1")
    rig.firmware("init.bin", b"MIPI DBI" + bytes(7) + b"\x01\x00\x01\x05")
    for board in boards.SERIAL:
        for format in "r5g6b5", "r4g4b4":
            if format in chips.formats(*board):
                screen = boards.plug(
                    rig, *board, size=(3, 3), rotation=90, format=format,
                    te=False,
                    props={"write-only": True, "firmware-name": "init.bin"})
                screen.check(pictures.noise(screen.size))
    rig.finish()
    return set(re.findall(r"tx=\[(.*?)\]",
                          guest.read(f"{tracing}/trace").decode()))


@pytest.mark.long
def test_no_uninitialised_memory_reaches_the_wire():
    """New stack, slab and pages are zero in one guest, and not in the other.

    The test kernel zeroes its stack, and the checking kernel fills it.
    """
    with Machine(cmdline="init_on_alloc=1") as guest:
        zeroed = wire_bytes(guest)
    with CheckingMachine(cmdline="slab_debug=P page_poison=1") as guest:
        assert wire_bytes(guest) == zeroed
    assert len(zeroed) > 100
