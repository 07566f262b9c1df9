# SPDX-License-Identifier: GPL-2.0-or-later
"""Blanking, standby, suspend, controls and bus faults, in random orders."""

import random

import numpy as np
import pytest

from clients.quick.test_off import SUSPEND, lights
from clients.quick.test_waking import draw, plug, switch
from faults.boards import BUS_FAULT_LOG
from harness import chips, pictures

PARTIAL = "5 20"


class Switcher:
    """Does things to a panel, and knows what its glass must show then."""

    def __init__(self, screen, seed):
        self.screen, self.rng = screen, random.Random(seed)
        self.on = {"blank": True, "standby": True}
        self.partial = False
        self.picture = draw(screen, self.rows(screen.size[1]))

    def rows(self, count):
        """In the eight colours that look the same in every mode and format"""
        noise = pictures.noise((self.screen.size[0], count),
                               self.rng.randrange(1 << 30))
        return (noise >> 7) * np.uint8(255)

    def control(self, name, text):
        self.screen.guest.write(f"{self.screen.device}/{name}", text)

    def scroll(self):
        self.picture = draw(self.screen,
                            np.vstack([self.picture[9:], self.rows(9)]))

    def toggle(self):
        """It is on about half of the time."""
        how = self.rng.choice([how for how in self.on if not self.on[how]] * 4
                              + [*self.on])
        self.on[how] = not self.on[how]
        switch(self.screen, how, self.on[how])

    def idle_mode(self):
        self.control("idle_mode", self.rng.choice("01"))

    def partial_area(self):
        self.partial = self.rng.random() < 0.3
        self.control("partial_area", PARTIAL if self.partial else "off")

    def format(self):
        panel = self.screen.panel
        self.control("format",
                     self.rng.choice(chips.formats(panel.chip, panel.bus)))

    def reinit(self):
        self.control("reinit", "1")

    def suspend(self):
        self.screen.guest.run(SUSPEND)

    def check(self):
        screen = self.screen
        screen.guest.sleep(1)
        state = screen.state()
        assert not state["noise_scans"]

        if all(self.on.values()):
            glass = self.picture.copy()
            if self.partial:
                glass[:5] = glass[21:] = 255
            screen.expect(glass)
            assert state["backlight"]
        elif screen.panel.backlight:
            assert not state["backlight"] and not state["awake"]
        else:
            assert not screen.seen()[5:21].any()


@pytest.mark.long
@lights
@pytest.mark.parametrize("chip", chips.CHIPS)
def test_random_orders(rig, chip, backlight):
    rig.allow_log(BUS_FAULT_LOG)
    seed = 2 * chips.CHIPS.index(chip) + backlight
    screen = plug(rig, chip, {"write-only": seed % 3 == 0}, size=(32, 64),
                  backlight=backlight, te=seed % 4 == 1,
                  supplies=seed % 5 == 1)
    panel = Switcher(screen, seed)
    steps = {panel.scroll: 4, panel.toggle: 6, panel.idle_mode: 2,
             panel.partial_area: 2, panel.format: 2, panel.reinit: 1,
             panel.suspend: 1}

    for step in panel.rng.choices([*steps], [*steps.values()], k=60):
        fault = "fault=none" if panel.rng.random() < 0.8 else \
            f"fault=error fault-after={panel.rng.randrange(8)}"
        print(step.__name__, fault)
        rig.board.control(fault)
        step()
        rig.guest.sleep(0.1)
        rig.board.control("fault=none")
        panel.check()
