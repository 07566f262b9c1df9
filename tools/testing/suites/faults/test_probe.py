# SPDX-License-Identifier: GPL-2.0-or-later
"""Each resource that probe asks for fails, or is not there yet."""

import itertools

import pytest

from faults import boards, checking
from faults.boards import driver_file, expect_recovery
from faults.checking import CheckingMachine
from harness import pictures
from harness.panel import PINS
from vm.machine import Machine

FAILED = "probe with driver sitronix-dbi failed"
# Running out of memory is reported in many ways, some with a call trace.
NO_CHECKER = r"^(?!.*(WARNING|BUG|Oops|UBSAN|DMA-API|kmemleak|ODEBUG))"


def fail_only_our_allocations(guest):
    """Limit failures to the driver and the helpers a few calls below it.

    Deeper down, the DRM core of Linux 6.12 oopses in its own error paths.
    """
    line, = (line for line in guest.read("/proc/modules").decode().split("\n")
             if line.startswith("sitronix_dbi "))
    start, size = int(line.split()[5], 16), int(line.split()[1])
    for injector in "failslab", "fail_page_alloc":
        for name, value in {"require-start": hex(start), "verbose": "0",
                            "require-end": hex(start + size),
                            "stacktrace-depth": "7",
                            "ignore-gfp-wait": "0"}.items():
            guest.write(f"/sys/kernel/debug/{injector}/{name}", value)
    guest.write("/sys/kernel/debug/fail_page_alloc/min-order", "0")


@pytest.mark.parametrize("bus, step", [
    ("spi-4line", 9),
    pytest.param("spi-4line", 1, marks=pytest.mark.long),
    pytest.param("8080-8", 1, marks=pytest.mark.long)])
def test_each_allocation(rig, bus, step):
    rig.firmware("gamma.bin", b"MIPI DBI" + bytes(7) + b"\x01\xbb\x01\x20")
    screen = boards.plug(rig, bus=bus, supplies=True,
                         props={"firmware-name": "gamma.bin"})
    bind, name = driver_file(screen, "bind")
    rig.guest.write(*driver_file(screen, "unbind"))
    fail_only_our_allocations(rig.guest)
    rig.allow_log(NO_CHECKER)
    screen.clear("state")

    refused = 0
    for nth in itertools.count(1, step):
        print("allocation", nth)
        left, status = rig.guest.run(
            f"exec 3<> /proc/self/fail-nth 4> {bind} 2>&-; "
            f"echo {nth} >&3; echo {name} >&4; status=$?; "
            "read -r left < /proc/self/fail-nth; echo 0 >&3; "
            "echo $left $status").split()
        if int(status):
            refused += 1
            assert screen.state()["backlight"] == 0
        else:
            screen.check()
            screen.close_client()
            rig.guest.write(*driver_file(screen, "unbind"))
        assert screen.state()["powered"] == 0
        # Once the chip has been started, all buses do the same.
        if int(left) or bus != "spi-4line" and screen.state()["commands"]:
            break

    assert refused >= 20 // step
    assert not checking.leaks(rig.guest)


@pytest.mark.parametrize("bus, wires", [
    ("spi-4line", ["dc", "reset", "te"]),
    ("8080-8", ["cs", "wr", "rd", "dc", "data"]),
    ("6800-16", ["enable", "rw", "data"])])
def test_each_gpio(rig, bus, wires):
    screen = boards.plug(rig, "st7713", bus)
    rig.guest.write(*driver_file(screen, "unbind"))
    for wire in wires:
        rig.board.control(f"failing-pin={PINS[wire] + 7 * (wire == 'data')}")
        with pytest.raises(OSError):
            rig.guest.write(*driver_file(screen, "bind"))
        rig.expect_log(f"{wire}-gpios: cannot get")
    rig.allow_log(FAILED)

    rig.board.control("failing-pin=63")
    rig.guest.write(*driver_file(screen, "bind"))
    screen.check()


@pytest.mark.parametrize("boot, supply", [(Machine, "power"),
                                          (CheckingMachine, "io-power")])
def test_a_supply_that_does_not_come_on(rig, supply):
    """On one CPU, the worker has failed before anybody can wait for it."""
    screen = boards.plug(rig, supplies=True,
                         board={"failing-pin": PINS[supply]})
    picture = pictures.noise(screen.size)
    screen.show(picture)
    assert rig.guest.attempt(f"echo 1 > {screen.device}/reinit").status
    assert screen.state()["powered"] == screen.state()["transfers"] == 0
    assert len(rig.expect_log("cannot reach the panel")) == 1

    rig.board.control("failing-pin=63")
    expect_recovery(screen, picture)


REGULATOR = {"compatible": "regulator-fixed", "regulator-name": "late"}
GPIO_CHIP = {"compatible": "gpio-simulator", "lines: bank": {
    "gpio-controller": True, "#gpio-cells": 2, "ngpios": 1}}


@pytest.mark.parametrize("name, link, provider", [
    ("backlight", "<&late>",
     {"compatible": "gpio-backlight", "gpios": "<&gpio 9 0>"}),
    ("power-supply", "<&late>", REGULATOR),
    ("io-supply", "<&late>", REGULATOR),
    ("reset-gpios", "<&lines 0 0>", GPIO_CHIP),
    ("te-gpios", "<&lines 0 0>", GPIO_CHIP),
], ids=lambda value: value if str(value)[0].islower() else "")
def test_probe_waits_for_a_provider(rig, name, link, provider):
    guest, late = rig.guest, "board0:late"
    rig.load("gpio-sim")
    screen = boards.plug(rig, reset=False, props={name: link},
                         board={"late: late": provider})
    rig.allow_log("te-gpios cannot|TE is silent")
    driver = guest.run(f"realpath /sys/bus/platform/devices/{late}/driver")
    unbind, panel = driver_file(screen, "unbind")
    guest.write(unbind, panel)
    guest.write(f"{driver.strip()}/unbind", late)

    screen.clear("state")
    guest.write("/sys/bus/spi/drivers_probe", panel)
    assert not screen.bound and not screen.state()["transfers"]
    assert f"{name}: cannot get" \
        in guest.read("/sys/kernel/debug/devices_deferred").decode()

    guest.write(f"{driver.strip()}/bind", late)
    guest.sleep(2)
    screen.check()
