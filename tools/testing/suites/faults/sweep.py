# SPDX-License-Identifier: GPL-2.0-or-later
"""Jobs that use the bus, and a fault at each position of one."""

import itertools
import math
import random
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from harness import pictures
from harness.rig import Rig
from harness.screen import BOARD, Screen

from . import boards
from .boards import driver_file, expect_recovery


class Job:
    """Something that uses the bus, and ends with @picture on the glass."""

    def __init__(self, screen: Screen):
        self.screen = screen
        self.picture = pictures.noise(screen.size)
        self.buffer = screen.show(self.picture)
        screen.expect(self.picture)

    def prepare(self, seed: int) -> None:
        self.picture = pictures.noise(self.screen.size, seed)

    def run(self) -> None:
        client = self.screen.client
        client.load(self.buffer, self.picture)
        client.flip(self.buffer)
        client.run()

    def check(self) -> None:
        expect_recovery(self.screen, self.picture)

    def check_undisturbed(self) -> None:
        """Check that a run without a fault took the path under test."""


class Flush(Job):
    """Two windows, of which one is long enough for DMA"""

    def prepare(self, seed: int) -> None:
        self.picture[:3] ^= 0x80
        self.picture[-1, -2:] ^= 0x80


class Scroll(Job):
    def prepare(self, seed: int) -> None:
        self.picture = np.vstack([
            self.picture[7:], pictures.noise((self.screen.size[0], 7), seed)])
        self.screen.clear("state")

    def check_undisturbed(self) -> None:
        assert self.screen.state()["scrolls"] == 1


class Enable(Job):
    def prepare(self, seed: int) -> None:
        super().prepare(seed)
        self.screen.client.add("off")
        self.screen.client.run()
        self.screen.client.add("mode 0")


class ChangeRate(Job):
    mode = 0

    def prepare(self, seed: int) -> None:
        super().prepare(seed)
        self.mode = 1 - self.mode
        self.hz = self.screen.client.modes()[self.mode].hz
        self.screen.client.add("mode", self.mode)

    def check(self) -> None:
        super().check()
        assert math.isclose(1e9 / self.screen.state()["period_ns"], self.hz,
                            rel_tol=0.02)


class Disable(Job):
    def run(self) -> None:
        self.screen.client.add("off")
        self.screen.client.run()
        assert self.screen.state()["backlight"] == 0
        self.screen.guest.write(f"{BOARD}/control", "fault=none")
        self.screen.client.add("mode 0")
        super().run()


class Control(Job):
    """Toggles idle mode, on a white picture, which looks the same in it."""

    idle = 0

    def __init__(self, screen: Screen):
        super().__init__(screen)
        self.picture = pictures.solid(screen.size, (255, 255, 255))
        super().run()
        screen.settle()

    def prepare(self, seed: int) -> None:
        self.idle = 1 - self.idle

    def run(self) -> None:
        self.screen.guest.write(f"{self.screen.device}/idle_mode",
                                str(self.idle))

    def check(self) -> None:
        super().check()
        assert self.screen.state()["idle"] == self.idle


class Dim(Job):
    def prepare(self, seed: int) -> None:
        self.level = 1 + seed % 200

    def run(self) -> None:
        name = driver_file(self.screen, "bind")[1]
        self.screen.guest.attempt(
            f"echo {self.level} > /sys/class/backlight/{name}/brightness")

    def check(self) -> None:
        super().check()
        assert self.screen.state()["brightness"] == self.level


class Probe(Job):
    """Judged by the console, since a client's commit could hide a failure."""

    def __init__(self, screen: Screen):
        self.screen = screen
        screen.guest.write("/dev/tty1", "ok")
        screen.settle()
        self.picture = screen.seen()
        assert 0 < self.picture.mean() < 128

    def prepare(self, seed: int) -> None:
        self.screen.guest.write(*driver_file(self.screen, "unbind"))

    def run(self) -> None:
        self.screen.guest.write(*driver_file(self.screen, "bind"))


def sweep(rig: Rig, job: Job, kinds: Sequence[str],
          positions: Iterable[int]) -> None:
    """Fail one transfer or GPIO call at a time, until there is no such one."""
    rig.allow_log(boards.BUS_FAULT_LOG)
    if "partial" in kinds:
        # Half a command is itself a breach, though never of another kind.
        rig.allow_breach("window", "value")
    before = job.screen.stats()

    for count, (position, kind) in enumerate(
            zip(positions, itertools.cycle(kinds))):
        print(kind, "after", position)
        job.prepare(position + 1)
        rig.board.clear("state")
        rig.board.control(f"fault={kind} fault-after={position}")
        job.run()
        job.check()
        rig.board.control("fault=none")
        if not rig.board.state()["faults"]:
            job.check_undisturbed()
            break

    assert count, "nothing was failed"
    after = job.screen.stats()
    for key in ("readable", "sync"):
        assert after[key] == before[key], f"{key}; the log:\n{rig.log()}"


def strides(longest: int) -> Iterator[int]:
    """Seeded positions, at most so far apart"""
    rng = random.Random(1)
    return itertools.accumulate(iter(lambda: rng.randint(1, longest), None))
