# SPDX-License-Identifier: GPL-2.0-or-later
"""The panel loses its registers and its memory behind the driver's back."""

import pytest

from faults import boards
from faults.boards import expect_recovery
from faults.checking import CheckingMachine, one_cpu
from harness import chips, pictures

READABLE = [board for board in boards.SERIAL if board[0] != "st7687s"] \
    + boards.PARALLEL


class Drawing:
    def __init__(self, rig, *board, **panel):
        # The driver cannot know that the chip is off or wants a reset.
        rig.allow_breach("power")
        # TE does stop, which the driver sees if its vblank clock still runs.
        rig.allow_log("the panel has reset itself|TE is silent")
        self.screen = boards.plug(rig, *board, **panel)
        self.picture = pictures.noise(self.screen.size)
        self.buffer = self.screen.show(self.picture)
        self.screen.expect(self.picture)

    def change_a_pixel(self):
        self.picture[9, 9] ^= 0x80
        self.screen.client.load(self.buffer, self.picture)
        self.screen.client.flip(self.buffer, [(9, 9, 10, 10)])
        self.screen.client.run()

    def brown_out(self):
        self.screen.control("brown-out=1")
        self.screen.settle()
        assert self.screen.state()["glass"] == "white"

    def expect(self):
        expect_recovery(self.screen, self.picture)


@pytest.mark.parametrize("board, boot", [
    (board, one_cpu if board in boards.PARALLEL else CheckingMachine)
    for board in READABLE], ids=map(str, READABLE))
def test_the_next_update_restores_it(rig, board):
    drawing = Drawing(rig, *board)
    drawing.brown_out()
    drawing.change_a_pixel()
    drawing.expect()
    assert len(rig.expect_log("the panel has reset itself")) == 1


def test_so_does_one_that_changes_the_rate(rig):
    drawing = Drawing(rig)
    drawing.brown_out()
    drawing.screen.client.add("mode 1")
    drawing.change_a_pixel()
    drawing.expect()


def test_without_te_or_a_reset_line(rig):
    drawing = Drawing(rig, te=False, reset=False)
    drawing.brown_out()
    drawing.change_a_pixel()
    drawing.expect()
    assert drawing.screen.stats()["sync"] == "scanline"


@pytest.mark.parametrize("chip", ["st7789vw", "st7781r"])
def test_a_power_cut_that_outlasts_updates(rig, chip):
    drawing = Drawing(rig, chip)
    drawing.screen.control("power-cut=1")
    for _ in range(3):
        drawing.change_a_pixel()
        rig.guest.sleep(2)

    drawing.screen.control("power-cut=0")
    rig.guest.sleep(0.2)
    drawing.change_a_pixel()
    drawing.expect()


@pytest.mark.parametrize("line", ["floating", "low", "high"])
def test_a_read_line_that_breaks_costs_one_init(rig, line):
    drawing = Drawing(rig)
    drawing.screen.control(f"read-line={line}")
    drawing.screen.clear("state")
    for _ in range(20):
        drawing.change_a_pixel()
    drawing.expect()
    assert drawing.screen.state()["resets"] == 1


@pytest.mark.parametrize("chip", chips.CHIPS)
def test_reinit_restores_one_that_cannot_be_read(rig, chip):
    drawing = Drawing(rig, chip, props={"write-only": True})
    drawing.brown_out()
    rig.guest.write(f"{drawing.screen.device}/reinit", "1\n")
    drawing.expect()
    assert drawing.screen.state()["reads"] == 0
