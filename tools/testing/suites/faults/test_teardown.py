# SPDX-License-Identifier: GPL-2.0-or-later
"""The driver, the system or the client goes away in the middle of a frame."""

import errno
import random
import re

import pytest

from faults import boards, checking
from faults.boards import driver_file, expect_recovery
from faults.checking import CheckingMachine
from harness import pictures
from harness.client import SYSTEM_HEAP
from harness.rig import Rig
from vm.host import Error
from vm.machine import Crash

# A frame takes 12 ms, so the bus is busy for most of an animation.
SLOW_HZ = 1_000_000
WIRINGS = {"te": {"supplies": True}, "scanline": {"te": False},
           "unlit": {"backlight": False, "props": {"write-only": True},
                     "te": False}}


def in_parallel():
    """Both CPUs at once, by the host's clock, which may stop at any time."""
    return CheckingMachine(clock=(),
                           cmdline="rcupdate.rcu_cpu_stall_suppress=1")


@pytest.fixture
def rig(rig, boot):
    """When the host holds up one CPU, jiffies lag, and msleep() ends early."""
    if boot is in_parallel:
        rig.allow_breach("delay")
    return rig


def races(test):
    """Run a test with CPUs that take turns, and with ones that really race."""
    return pytest.mark.parametrize("boot, wiring, rounds", [
        pytest.param(CheckingMachine, "te", 2, id="quick"),
        *(pytest.param(boot, wiring, 5, marks=pytest.mark.long)
          for boot in (CheckingMachine, in_parallel) for wiring in WIRINGS),
    ])(test)


def plug(rig, wiring):
    rig.allow_log("TE is (silent|inverted)")
    return boards.plug(rig, hz=SLOW_HZ, **WIRINGS[wiring])


def animate(screen, frames, seed):
    """Flip a dumb buffer and an imported one, and return in the midst of it.

    The result is the picture that is to come last.
    """
    shots = [pictures.noise(screen.size, screen.state()["now_ns"] + n)
             for n in range(2)]
    buffers = [screen.show(shots[0]),
               screen.client.buffer(shots[1], source=SYSTEM_HEAP)]
    screen.client.run()
    for n in range(frames):
        screen.client.flip(buffers[n % 2])
    screen.client.start()
    screen.guest.sleep(random.Random(seed).uniform(0.05, 0.1))
    return shots[(frames - 1) % 2]


def meanwhile(rig, seed, command):
    """Run a command at a random moment of the next one."""
    delay_us = random.Random(seed).randrange(20_000, 80_000)
    rig.guest.run("rm -f /tmp/status; mkfifo /tmp/status; "
                  f"(usleep {delay_us}; {command}; echo $? > /tmp/status) &")


def status(rig):
    return int(rig.guest.run("cat /tmp/status"))


def expect_dark(screen):
    screen.settle()
    state = screen.state()
    assert not state["te_irq_enabled"]
    if screen.panel.backlight:
        assert not state["backlight"] and not state["awake"]
    else:
        screen.expect(pictures.solid(screen.size))


@races
def test_unbind_with_a_client_flipping(rig, rounds, wiring):
    screen = plug(rig, wiring)
    unbind, name = driver_file(screen, "unbind")
    for seed in range(rounds):
        animate(screen, 500, seed)
        rig.guest.run(f"echo {name} > {unbind}")
        with pytest.raises(OSError) as refusal:
            screen.client.finish()
        assert refusal.value.errno in (errno.ENODEV, errno.EINVAL)
        expect_dark(screen)

        # The old device lives on in the client, beside the new one.
        assert rig.guest.attempt("rmmod sitronix-dbi").status
        rig.guest.write(*driver_file(screen, "bind"))
        screen.close_client()
    screen.check()


@races
def test_unbind_with_controls_in_use(rig, rounds, wiring):
    screen = plug(rig, wiring)
    unbind, name = driver_file(screen, "unbind")
    for seed in range(rounds):
        stats = f"/sys/kernel/debug/dri/{screen.card[-1]}/stats"
        meanwhile(rig, seed, f"usleep {seed * 40_000}; echo {name} > {unbind}")
        rig.guest.run(f"cd {screen.device}; exec 2>&- 3< {stats}; "
                      "while echo 1 > reinit; do echo 1 > idle_mode; "
                      "echo 0 > idle_mode; done; cat <&3; true")
        assert status(rig) == 0
        expect_dark(screen)
        rig.guest.write(*driver_file(screen, "bind"))
    screen.check()


@races
def test_module_removal_under_a_busy_console(rig, rounds, wiring):
    screen = plug(rig, wiring)
    for seed in range(rounds):
        # The console holds the module until it is moved away.
        meanwhile(rig, seed, "echo 0 > /sys/class/vtconsole/vtcon1/bind; "
                  "rmmod sitronix-dbi")
        rig.guest.run("while [ -e /sys/module/sitronix_dbi ]; do "
                      "echo $RANDOM; usleep 9000; done > /dev/tty1")
        assert status(rig) == 0
        expect_dark(screen)
        rig.load("sitronix-dbi")
        rig.guest.write("/sys/class/vtconsole/vtcon1/bind", "1")
    screen.check()


@races
def test_suspend_with_a_client_flipping(rig, rounds, wiring):
    screen = plug(rig, wiring)
    rig.guest.write("/sys/power/pm_test", "devices")
    rig.guest.write("/sys/module/suspend/parameters/pm_test_delay", "0")
    for seed in range(rounds):
        last = animate(screen, 20, seed)
        screen.clear("events")
        rig.guest.run("echo freeze > /sys/power/state")
        screen.client.finish()
        expect_recovery(screen, last)
        # Under a light that stays on, a reset would show as white.
        assert ("reset" in (name for _, name in screen.events())) == \
            screen.panel.backlight


@races
def test_a_client_killed_in_mid_flip(rig, rounds, wiring):
    screen = plug(rig, wiring)
    rig.guest.write("/dev/tty1", "ok")
    rig.guest.sleep(boards.RECOVERY_S)
    console = screen.seen()
    for seed in range(rounds):
        animate(screen, 500, seed)
        rig.guest.run(f"kill -KILL {screen.client.pid}")
        with pytest.raises(Error, match="paint has died"):
            screen.client.finish()
        screen.close_client()
        expect_recovery(screen, console)


@pytest.mark.parametrize("bus", [
    "spi-4line", pytest.param("8080-8", marks=pytest.mark.long)])
def test_shutdown_with_a_client_flipping(boot, bus):
    with boot() as guest:
        screen = boards.plug(Rig(guest), bus=bus, hz=SLOW_HZ)
        animate(screen, 500, 0)
        with pytest.raises(Crash) as crash:
            guest.run("dmesg -n 5; poweroff -f")
    assert re.fullmatch(r"\[.*\] reboot: Power down\s*",
                        str(crash.value).partition("console:\n")[2])


@pytest.mark.parametrize("cycles", [
    5, pytest.param(200, marks=pytest.mark.long)])
def test_load_and_unload(rig, cycles):
    screen = boards.plug(rig, supplies=True)
    rig.guest.write("/sys/class/vtconsole/vtcon1/bind", "0")
    module = f"/lib/modules/{rig.guest.kernel.release}/sitronix-dbi.ko"

    def held():
        return rig.guest.run(
            "grep CmaFree /proc/meminfo; grep -c gpio- /sys/kernel/debug/gpio;"
            "grep -c ' sdbi_' /proc/vmallocinfo; cat /proc/[0-9]*/comm "
            "| grep sdbi; ls /dev/dri /dev/fb*")

    before = held()
    screen.clear("state")
    rig.guest.run(f"for i in $(seq {cycles}); do rmmod sitronix-dbi && "
                  f"insmod {module} || exit; done", timeout_s=10 * cycles)
    assert screen.state()["resets"] >= cycles
    assert held() == before
    screen.check()
    screen.close_client()
    rig.guest.run("rmmod sitronix-dbi")
    assert not checking.leaks(rig.guest)
