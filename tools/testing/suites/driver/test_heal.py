# SPDX-License-Identifier: GPL-2.0-or-later
"""Faults that nothing reports heal within 30 s, while the picture changes."""

import numpy as np
import pytest

from harness import chips, init_files, pictures, timing, workloads
from harness.chips import RGB444, SMALL_GLASS

LIMIT_S = 30
WRITE_ONLY = {"write-only": True}
INIT = {"st7789vw": "bb 10; 00 64; bb 19; e0 d0040d11132b3f544c180d0b1f23",
        "st7787": "c0 08", "st7713": "c5 4440", "st7735s": "c5 0e",
        "st7796s": "c1 15",
        "st7781r": "12 0000; 10 12b0; 12 008c; 13 1700; b0 140d",
        "st7687s": "b5 89; c0 0401"}
SETTINGS = ("reg_", "madctl", "format", "period_ns", "gamma", "v0_mv", "idle",
            "partial", "te_on")


def long(*values):
    return pytest.param(*values, marks=pytest.mark.long)


class Clock:
    """A still picture in which one pixel blinks."""

    def __init__(self, screen):
        self.screen = screen
        self.draw(pictures.noise(screen.size))

    def draw(self, picture):
        self.frames = [picture, picture.copy()]
        self.frames[1][9, 9] ^= 0x80
        self.buffers = [self.screen.show(picture),
                        self.screen.client.buffer(self.frames[1])]
        self.shown = 0
        self.screen.settle()

    def tick(self, seconds, pause_s=1):
        for _ in range(round(seconds / pause_s)):
            self.shown ^= 1
            self.screen.client.sleep(pause_s - 0.02)
            self.screen.client.flip(self.buffers[self.shown], [(9, 9, 10, 10)])
        self.screen.client.run()

    def is_right(self):
        self.screen.settle()
        return self.screen.state()["hash"] \
            == f"{self.screen.hash(self.frames[self.shown]):016x}"

    def expect(self):
        self.screen.expect(self.frames[self.shown])


def plug(rig, chip="st7789vw", te=False, **fields):
    """A panel that cannot be read, and needs every kind of setting."""
    lcd = {"plain-st7781": chip == "st7781r", "extc": int(chip != "st7789vw")}
    if te and chip == "st7781r":
        # Then a supply that is off for only a moment shows in the scans.
        lcd["scroll-latch"] = "at-once"
    return init_files.plug(
        rig, chip, INIT[chip], te=te, inverted=True, bgr=True, lcd=lcd,
        **{"props": WRITE_ONLY, **SMALL_GLASS, **fields})


def settings(screen):
    """Without the ST7781R's window and address, which each write changes."""
    return {key: value for key, value in screen.state().items()
            if key.startswith(SETTINGS)
            and not key.startswith(("reg_20", "reg_21", "reg_5"))}


def scroll(clock):
    clock.draw(np.roll(clock.frames[0], -12, axis=0))
    assert clock.screen.state()["scroll"] not in ("off", 0)


@pytest.mark.parametrize("chip, te, after_s", [
    *((chip, False, 4) for chip in chips.CHIPS), ("st7789vw", True, 25),
    *(long(chip, True, 4) for chip in chips.CHIPS),
    *(long(chip, False, 25) for chip in chips.CHIPS),
    *(long("st7789vw", False, after_s) for after_s in (0, 2, 3, 23, 24))])
def test_an_unannounced_reset(rig, chip, te, after_s):
    rig.allow_log("TE is silent")
    clock = Clock(plug(rig, chip, te))
    before = settings(clock.screen)
    clock.tick(after_s)
    clock.screen.control("brown-out=1")
    assert not clock.is_right()
    clock.tick(LIMIT_S - 1)
    clock.expect()
    assert settings(clock.screen) == before


@pytest.mark.parametrize("chip", [
    "st7789vw", long("st7787"), long("st7687s")])
def test_a_reset_of_a_scrolled_picture_in_rgb444(rig, chip):
    clock = Clock(plug(rig, chip, size=(100, 120), format=RGB444))
    scroll(clock)
    clock.screen.control("brown-out=1")
    clock.tick(LIMIT_S - 1)
    clock.expect()


@pytest.mark.parametrize("chip", [
    "st7789vw", long("st7781r"), long("st7687s")])
def test_a_reset_with_the_controls_in_use(rig, chip):
    props = {**WRITE_ONLY, "sitronix,refresh-hz": chip == "st7789vw" and 45}
    screen = plug(rig, chip, props=props)
    clock = Clock(screen)
    screen.guest.run(f"cd {screen.device}; echo 1 > idle_mode; "
                     "echo 5 20 > partial_area; "
                     "[ ! -e gamma_preset ] || echo 3 > gamma_preset; "
                     "[ ! -e contrast ] || echo 70 > contrast")
    screen.settle()
    before = settings(screen), screen.state()["hash"]
    screen.control("brown-out=1")
    clock.tick(LIMIT_S - 2)
    screen.settle()
    assert (settings(screen), screen.state()["hash"]) == before


@pytest.mark.parametrize("chip, kind, opcode, mask", [
    ("st7789vw", "pixel", -1, 0x80),
    ("st7789vw", "command", 0x2b, 0x08),  # RASET is lost
    ("st7789vw", "command", 0x2a, 0x02),  # CASET becomes DISPOFF
    long("st7789vw", "command", 0x2a, 0x10),  # or COLMOD
    long("st7789vw", "command", 0x2c, 0x3c),  # RAMWR becomes SLPIN
    long("st7789vw", "command", 0x2c, 0x3e),  # or PTLON
    long("st7789vw", "parameter", 0x2b, 0x01),
    long("st7781r", "command", 0x21, 0x40),  # R21h becomes R61h
    *(long(chip, "pixel", -1, 0x80) for chip in chips.CHIPS[1:])])
def test_a_bit_error(rig, chip, kind, opcode, mask):
    rig.allow_breach("command", "value", "window", "delay")
    screen = plug(rig, chip)
    clock = Clock(screen)
    clock.tick(5)
    screen.control(f"bit-error-opcode={opcode} bit-error-mask={mask} "
                   f"bit-error={kind}")
    picture = clock.frames[0].copy()
    picture[21:25, 30:34] ^= 0x80
    clock.draw(picture)
    assert not clock.is_right()
    clock.tick(LIMIT_S - 1)
    clock.expect()
    assert screen.state()["partial"] == "off"


@pytest.mark.parametrize("chip, te", [
    ("st7789vw", False), ("st7781r", False), long("st7687s", False),
    long("st7713", False), long("st7787", False), long("st7735s", False),
    long("st7796s", False),
    *(long(chip, True) for chip in chips.CHIPS)])
def test_a_healthy_panel_shows_nothing_of_it(rig, chip, te):
    screen = plug(rig, chip, te, size=(100, 120))
    clock = Clock(screen)
    if chip not in ("st7781r", "st7735s"):
        scroll(clock)
    before, frames = settings(screen), screen.stats()["frames"]
    screen.clear("scans", "events", "state")
    clock.tick(LIMIT_S - 2)
    screen.settle()

    assert {(run.hash, run.flags) for run in screen.scans()} \
        == {(screen.hash(frame), "DL-") for frame in clock.frames}
    assert screen.events() == [] and settings(screen) == before
    assert screen.state()["pixels"] >= 100 * 120
    assert screen.stats()["frames"] - frames == LIMIT_S - 2

    screen.clear("state")
    rig.guest.sleep(LIMIT_S)
    assert screen.state()["transfers"] == 0


@pytest.mark.long
@pytest.mark.parametrize("chip", ["st7787", "st7713", "st7735s"])
def test_partial_mode_gets_no_command_that_it_forbids(rig, chip):
    screen = plug(rig, chip)
    clock = Clock(screen)
    screen.guest.write(f"{screen.device}/partial_area", "5 20")
    screen.settle()
    before = screen.state()["hash"]
    clock.tick(LIMIT_S - 2)
    screen.settle()
    assert screen.state()["hash"] == before and not screen.lines("breaches")


@pytest.mark.parametrize("chip", ["st7735s", long("st7787"), long("st7713")])
def test_a_slow_wake_up_costs_an_animation_one_late_frame(rig, chip):
    """On these chips it takes 120 ms."""
    clock = Clock(plug(rig, chip))
    clock.screen.control("brown-out=1")
    clock.tick(LIMIT_S - 1, pause_s=0.1)
    clock.expect()

    clock.screen.clear("scans")
    clock.tick(24, pause_s=0.1)
    starts = [run.start_ns for run in clock.screen.scans()[1:]]
    assert len(starts) >= 235 and (np.diff(starts) > 0.15e9).sum() <= 1


@pytest.mark.long
def test_a_voltage_step_of_the_init_file_is_not_repeated(rig):
    screen = init_files.plug(rig, "st7687s", "c1", **SMALL_GLASS)
    Clock(screen).tick(LIMIT_S)
    assert screen.state()["v0_mv"] == 12_040


def test_a_bus_error_while_healing_leads_to_a_restart(rig):
    """The tick itself takes six transfers."""
    rig.allow_log("transfer failed|failed to transfer one message")
    clock = Clock(plug(rig))
    clock.tick(3)
    frames = clock.screen.stats()["frames"]
    rig.board.control("fault=error fault-after=6")
    clock.tick(1)
    rig.guest.sleep(1)
    rig.expect_log("cannot reach the panel")
    clock.expect()
    assert clock.screen.stats()["frames"] == frames + 2


@pytest.mark.long
def test_it_keeps_up_on_a_bus_that_is_always_busy(rig):
    """Each frame takes a quarter of a second, and the next one waits."""
    screen = plug(rig, size=(120, 320), offset=(0, 0), hz=2_000_000)
    film = workloads.patches(screen.size, [(0, 0, 100, 320)])
    buffers = [screen.show(film.frames[0]),
               screen.client.buffer(film.frames[1])]
    screen.settle()
    screen.control("brown-out=1")
    start_ns = screen.state()["now_ns"]
    for n in range(200):
        screen.client.flip(buffers[~n % 2])
    screen.client.start()
    rig.guest.sleep(LIMIT_S)

    # Scans are mostly torn at this clock, so compare the still columns.
    assert np.array_equal(*(pictures.cut(picture[:, 100:], "rgb565")
                            for picture in (screen.seen(), film.frames[0])))
    commits = screen.client.finish().numbers("frame")
    assert commits[-1][0] - start_ns > LIMIT_S * 1e9


@pytest.mark.long
@pytest.mark.parametrize("te", [True, False])
def test_what_it_costs_the_lightest_workload(rig, te):
    screen = rig.screen(te=te, hz=35_700_000, props={
        **WRITE_ONLY, "sitronix,refresh-hz": 60})
    unhealed = timing.play(screen, workloads.corners(screen.size, 152))
    assert unhealed.bytes_per_frame < 1.001 * 1558, "it began too soon"
    film = workloads.corners(screen.size, 1500)
    buffers = [screen.client.buffer(frame) for frame in film.frames]
    screen.client.run()

    def flips():
        for n in range(1, film.length + 1):
            screen.client.flip(buffers[n % len(buffers)], film.clips)

    run = timing.judge(screen, film.frames, *timing.record(screen, flips))
    assert 1.05 * 1558 < run.bytes_per_frame < 1.085 * 1558, run
    assert len(run.shown_ns) == film.length, run
    assert run.fps > unhealed.fps * (0.9995 if te else 0.998), (run, unhealed)
    assert not te or run.torn == 0, run
