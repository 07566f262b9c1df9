# SPDX-License-Identifier: GPL-2.0-or-later
"""The simulator's memory, beam and TE, against arithmetic done here."""

import numpy as np
import pytest

from harness import pictures
from harness.wires import Wires

SIZE = (8, 160)
LINE_NS = 49_000  # ST7789VW 9.2.18, with the reset values
PERIOD_NS = 344 * LINE_NS
ON = "11; sleep 5000; 3a 55; 29; 2a 00000007; 2b 0000009f"
WHITE = pictures.solid(SIZE, (255, 255, 255))


def rgb565(picture):
    return pictures.encode(picture, "RGB565")[..., ::-1].tobytes().hex()


def each_scan(wires):
    return [(run.start_ns + i * run.period_ns, run.hash)
            for run in wires.scans() for i in range(run.count)]


@pytest.mark.parametrize("across", [False, True])
@pytest.mark.parametrize("hz", [500_000, 4_000_000])
def test_each_scan_shows_the_pixels_that_beat_the_beam(rig, hz, across):
    wires = Wires(rig, size=SIZE)
    frames = [pictures.noise(SIZE, seed) for seed in range(6)]
    order = np.arange(1280).reshape(SIZE).T if across else \
        np.arange(1280).reshape(SIZE[::-1])
    wires.run(f"{ON}; 2c {rgb565(frames[0])}; sleep 40000")
    if across:
        wires.run("36 20; 2a 0000009f; 2b 00000007")

    torn = 0
    for old, new in zip(frames, frames[1:]):
        wires.clear("scans")
        data = rgb565(new.transpose(1, 0, 2) if across else new)
        wires.run(f"hz {hz}; 2c {data}; sleep 37000")
        landed = wires.state()["last_traffic_ns"] - (1279 - order) * 16e9 / hz
        for start, name in each_scan(wires):
            beam = start + LINE_NS * np.arange(160)[:, None]
            assert name == wires.hash(
                np.where((landed < beam)[..., None], new, old))
            torn += name not in (wires.hash(old), wires.hash(new))
    assert torn or (hz > 1e6 and not across)


@pytest.mark.parametrize("latch", ["first-row", "front-porch", "at-once"])
def test_scroll_latch(rig, latch):
    wires = Wires(rig, size=SIZE, lcd={"scroll-latch": latch})
    picture = pictures.noise(SIZE)
    wires.run(f"{ON}; 2c {rgb565(picture)}; 33 000000a000a0; sleep 40000")
    rows = np.arange(160)[:, None, None]
    offset = {"first-row": 0 * rows, "at-once": rows * LINE_NS,
              "front-porch": 0 * rows - 24 * LINE_NS}[latch]

    for step in range(1, 20):
        wires.clear("scans")
        wires.run(f"37 00{step:02x}; sleep {34000 + 900 * step}")
        sent = wires.state()["last_traffic_ns"]
        old, new = (np.roll(picture, -n, axis=0) for n in (step - 1, step))
        for start, name in each_scan(wires):
            assert name == wires.hash(
                np.where(sent < start + offset, new, old))


def test_modes_and_glass(rig):
    wires = Wires(rig, size=SIZE, offset=(3, 5), inverted=True, bgr=True,
                  mirrored=True)
    picture = pictures.noise(SIZE)
    right = picture[:, ::-1]
    partial = WHITE.copy()
    partial[5:16] = right[5:16]
    wires.run(f"{ON}; 2a 0003000a; 2b 000500a4; 2c {rgb565(picture)}")

    for commands, wanted in [
            ("", ~right[..., ::-1]), ("21", right[..., ::-1]),
            ("36 08", right), ("39", (right >> 7) * 255),
            ("38; 30 000a0014; 12", partial), ("13; 28", WHITE),
            ("29", right), ("10", WHITE)]:
        wires.run(commands)
        wires.expect(wanted)
        assert int(wires.state()["hash"], 16) == wires.hash(wanted)


def test_memory_is_random_after_power_on(rig):
    wires = Wires(rig, size=SIZE)
    picture = pictures.noise(SIZE)
    wires.run(f"{ON}; sleep 40000")
    assert wires.scans()[-1].flags == "D-N"
    assert wires.state()["noise_scans"] == 0
    wires.run("set {backlight} 1; sleep 40000")
    assert wires.state()["noise_scans"] > 0
    wires.run(f"2c {rgb565(picture)}; sleep 40000")
    assert wires.scans()[-1].flags == "DL-"

    wires.control("brown-out=1")
    wires.expect(WHITE)
    wires.run(f"{ON}; sleep 40000")
    assert wires.scans()[-1].flags == "DLN"
    assert len(np.unique(wires.glass())) > 50
    assert [name for _, name in wires.events()] == [
        "power-on", "sleep-out", "display-on", "backlight-on", "power-off",
        "power-on", "sleep-out", "display-on"]


@pytest.mark.parametrize("fate, third", [("stored", 0xf0), ("dropped", 0)])
def test_lone_rgb444_pixel(rig, fate, third):
    wires = Wires(rig, size=(4, 1), lcd={"lone-pixel": fate})
    wires.run(f"{ON}; 3a 53; 2c 000000000000; 2c 123456fff0; 00; sleep 40000")
    assert (wires.glass()[0] & 0xf0).tolist() == [
        [0x10, 0x20, 0x30], [0x40, 0x50, 0x60], [third] * 3, [0, 0, 0]]


def test_st7787_needs_its_table_and_internal_sync(rig):
    wires = Wires(rig, chip="st7787", bus="spi-3line", size=(2, 1))
    wires.run("11; sleep 120000; 3a 53; 2c ffffff; 29; sleep 40000")
    assert wires.state()["scans"] == 0
    wires.run("bc; sleep 40000")
    assert (wires.glass()[0, 0] >> 2).tolist() == [31, 15, 31]


def te_edges(wires, us=100_000):
    return np.array(wires.run(f"edges {{te}} {us}")[0].split(), np.int64)


@pytest.mark.parametrize("bank, late_ns", [("gpio", 0), ("expander", 200_000)])
def test_te_rises_when_blanking_begins(rig, bank, late_ns):
    wires = Wires(rig, bank=bank, lcd={"oscillator-ppm": -20_000})
    wires.run(f"{ON}; 35 00")
    edges = te_edges(wires)
    assert np.diff(edges) == pytest.approx(PERIOD_NS / 0.98, abs=3000)
    blanking = wires.scans()[-1].start_ns - 24 * LINE_NS / 0.98
    phase = (edges[-1] - blanking) % wires.state()["period_ns"]
    assert 0 < phase - late_ns < 20_000

    state = wires.state()
    assert (state["te_irqs"], state["te_irq_enabled"]) == (len(edges), 0)
    rig.board.clear("state")
    rig.guest.sleep(1)
    assert rig.board.state()["cpu_irq_ns"] == 0


def test_te_faults(rig):
    wires = Wires(rig)
    wires.run(f"{ON}; 35 00")
    healthy = te_edges(wires)[0]
    wires.control("te-fault=inverted")
    assert (te_edges(wires)[0] - healthy) % PERIOD_NS == \
        pytest.approx(24 * LINE_NS, abs=3000)
    wires.control("te-fault=silent")
    assert len(te_edges(wires)) == 0
    for fault, us, count in ("bounce", 168_560, 50), ("storm", 5000, 500):
        wires.control(f"te-fault={fault}")
        wires.clear("state")
        te_edges(wires, us)
        assert wires.state()["te_irqs"] == pytest.approx(count, rel=0.1)


def test_st7687s_rate_follows_temperature(rig):
    wires = Wires(rig, chip="st7687s")
    wires.run("11")
    for degrees, hz in (25, 77.6), (5, 64.6), (-20, 48.5):
        wires.control(f"temperature={degrees}")
        assert 1e9 / wires.state()["period_ns"] == pytest.approx(hz, abs=0.01)
