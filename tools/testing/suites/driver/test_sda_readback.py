# SPDX-License-Identifier: GPL-2.0-or-later
"""sitronix,sda-readback reads over MOSI where it can, and never does harm."""

import pytest

from harness import chips, timing, workloads
from harness.chips import SMALL_GLASS

PRESET = {"write-only": True, "sitronix,sda-readback": True}
SDA = {"read-line": "sda"}
NO_CS = {"lcd": {**SDA, "no-cs": True},
         "props": {**PRESET, "spi-cpol": True, "spi-cpha": True}}


def plug(rig, chip="st7789vw", **fields):
    return chips.plug(rig, chip,
                      **{"te": False, "lcd": SDA, "props": PRESET, **fields})


@pytest.mark.parametrize("rotation, ppm", [
    (90, 20_000), pytest.param(0, 0, marks=pytest.mark.long),
    pytest.param(90, -20_000, marks=pytest.mark.long)])
def test_video_is_whole(rig, rotation, ppm):
    screen = plug(rig, hz=50_000_000, rotation=rotation, board={"dma": True},
                  lcd={**SDA, "oscillator-ppm": ppm})
    run = timing.play(screen, workloads.video(screen.size))
    assert run.torn == 0 and len(run.shown_ns) == 60 and run.fps >= 38, run
    assert "sda-readback" not in rig.log()


@pytest.mark.parametrize("reason, fields", [
    ("no 3-wire mode", {"board": {"three-wire": 0}}),
    ("without CS", NO_CS),
    ("does not answer over SPI", {"chip": "st7687s"}),
    ("not plausible", {"lcd": {"read-line": "floating"}}),
    pytest.param("not plausible", {"lcd": {"read-line": "low"}},
                 marks=pytest.mark.long),
    pytest.param("not plausible", {"lcd": {"read-line": "high"}},
                 marks=pytest.mark.long)],
    ids=["pi-5", "no-cs", "st7687s", "floating", "low", "high"])
def test_it_falls_back_with_one_line(rig, reason, fields):
    screen = plug(rig, **fields, **SMALL_GLASS)
    assert bool(screen.state()["reads"]) == (reason == "not plausible")

    screen.clear("state")
    rig.guest.write(f"{screen.device}/reinit", "1")
    screen.check()
    assert screen.state()["reads"] == 0
    assert screen.stats()["readable"] == 0
    line, = rig.expect_log("sda-readback|cannot be followed")
    assert reason in line


@pytest.mark.parametrize("fields", [
    {"bus": "spi-3line-packed"}, {"props": {**PRESET, "spi-3wire": True}}],
    ids=["3-line", "spi-3wire"])
def test_it_works_again_after_a_rebind(rig, fields):
    screen = plug(rig, **fields, **SMALL_GLASS)
    rig.guest.run(f"cd {screen.device}; d=$(realpath driver); "
                  "basename $PWD > $d/unbind; basename $PWD > $d/bind")
    screen.check()
    assert screen.stats()["sync"] == "scanline"


def test_it_is_refused_on_a_parallel_bus(rig):
    plug(rig, bus="8080-8", lcd={}, probes=False)
    rig.expect_log("sitronix,sda-readback: not allowed on a parallel bus")
    rig.allow_log("failed with error -22")
