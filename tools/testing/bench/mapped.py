# SPDX-License-Identifier: GPL-2.0-or-later
"""The benchmark of programs that draw into /dev/fbN and call nothing."""

from dataclasses import dataclass
from statistics import mean

from harness import mapped, timing, workloads
from harness.panel import FBTFT, MIPI_DBI, OURS
from harness.rig import Rig

from .measure import FAST_PPM
from .report import markdown, number

CLOCK_HZ = 50_000_000
LENGTH = 200
# fbtft waits HZ / fps ticks after the first store. These give one, two and
# four ticks. panel-mipi-dbi has no such setting.
FBTFT_FPS = (250, 125, 60)


@dataclass(frozen=True)
class Load:
    name: str
    rotation: int
    hz: int


SPRITE, GAME, VIDEO = LOADS = (Load("sprite", 0, 60), Load("game", 90, 60),
                               Load("video", 0, 30))


def play(rig: Rig, load: Load, driver: str = OURS, length: int = LENGTH,
         **props: object) -> timing.Run:
    screen = rig.screen(driver=driver, rotation=load.rotation, hz=CLOCK_HZ,
                        te=False, inverted=True,
                        lcd={"oscillator-ppm": FAST_PPM},
                        props={"write-only": True, **props})
    film = getattr(workloads, load.name)(screen.size, length)
    return mapped.play(screen, film, load.hz)


def table(rig: Rig) -> str:
    body = []
    for load in LOADS:
        tried = {f"{FBTFT}, fps={fps}": play(rig, load, FBTFT, fps=fps)
                 for fps in FBTFT_FPS}
        best = max(tried, key=lambda name: tried[name].fps)
        runs = {OURS: play(rig, load), MIPI_DBI: play(rig, load, MIPI_DBI),
                best: tried[best]}
        body += [[f"{load.name}, {load.rotation}°, {load.hz} Hz", name,
                  number(run.fps, 1), number(run.torn_percent),
                  number(mean(run.latency_ns) / 1e6, 1)]
                 for name, run in runs.items()]
    return "### Mapped /dev/fbN, at 50 MHz with no wire\n\n" + markdown(
        ["Workload", "Driver", "Whole fps", "Torn %",
         "Last store to glass, ms"], body, 2)
