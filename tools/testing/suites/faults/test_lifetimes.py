# SPDX-License-Identifier: GPL-2.0-or-later
"""Unbind, rmmod, closing and unmapping, in any order and at any moment."""

import random
from pathlib import Path

import pytest

from faults import boards, checking
from faults.boards import driver_file
from faults.checking import CheckingMachine
from vm import programs

# With this the kernel also checks the state of each page that is freed.
CHECK_PAGES = "init_on_alloc=1"
NODES = "/dev/fb0 /dev/fb0 /dev/fb-copy /dev/dri/card0 /dev/dri/card1"


def checking_pages():
    return CheckingMachine(cmdline=CHECK_PAGES)


@pytest.fixture(scope="session")
def boot():
    return checking_pages


def test_rmmod_during_the_last_close(rig):
    """The closing program is niced, so rmmod comes in the midst of it."""
    for _ in range(3):
        screen = boards.plug(rig)
        client = screen.open_client(screen.fbdev)
        client.fbdev()
        rig.guest.write(*driver_file(screen, "unbind"))
        rig.guest.run(f"renice -n 19 -p {client.pid}; for cpu in 0 1; do "
                      "(while [ -e /sys/module/sitronix_dbi ]; do "
                      "rmmod sitronix-dbi 2>&-; done) & spinning=\"$spinning "
                      f"$!\"; done; kill {client.pid}; wait $spinning; "
                      "[ ! -e /sys/module/sitronix_dbi ]")
        screen.close_client()
    assert "sdbi" not in rig.guest.run("cat /proc/[0-9]*/comm")


@pytest.mark.parametrize("seed", [
    0, *(pytest.param(seed, marks=pytest.mark.long) for seed in range(1, 9))])
def test_random_orders(rig, seed):
    guest, rng = rig.guest, random.Random(seed)
    guest.install(programs.build(Path(__file__).with_name("meddle")))
    rig.allow_log("TE is (silent|inverted)")
    screen = boards.plug(rig, te=seed % 2 == 0)
    unbind, name = driver_file(screen, "unbind")
    bind, _ = driver_file(screen, "bind")
    module = f"/lib/modules/{guest.kernel.release}/sitronix-dbi.ko"
    stop = "kill -KILL $pids; wait $pids; pids="

    def start():
        return (f"meddle {rng.randrange(1 << 30)} {NODES} & "
                "pids=\"$pids $!\"; renice -n $((RANDOM % 20)) -p $!")

    steps = {
        f"echo {name} > {unbind}": 3, f"echo {name} > {bind}": 4,
        "rm -f /dev/fb-copy; mknod /dev/fb-copy c 29 0": 2,
        "echo 2 > /proc/sys/vm/drop_caches": 1, "echo text > /dev/tty1": 1,
        "for i in $(seq 20); do rmmod sitronix-dbi && echo unloaded && "
        f"insmod {module} && break; usleep 9000; done": 2,
        "replace the programs": 1}
    script = ["exec 2>&-", "mknod /dev/fb-copy c 29 0", start(), start()]
    for step in rng.choices(list(steps), list(steps.values()), k=30):
        script += [stop, start(), start()] if "replace" in step else [step]
        script.append(f"usleep {rng.randrange(150_000)}")
    script += [stop, "rm /dev/fb-copy", "rmmod sitronix-dbi && echo unloaded"]

    said = guest.run("\n".join(script), timeout_s=600)
    print(f"unloaded {said.count('unloaded')} times")
    assert said.endswith("unloaded\n")
    assert "sdbi" not in guest.run("cat /proc/[0-9]*/comm")
    assert seed != 1 or not checking.leaks(guest)
    rig.load("sitronix-dbi")
    screen.check()
