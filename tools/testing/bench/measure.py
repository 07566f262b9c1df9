# SPDX-License-Identifier: GPL-2.0-or-later
"""The boards and workloads of the benchmark, and what is measured on them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from statistics import mean

from harness import chips, console, timing, workloads
from harness.panel import FBTFT, MIPI_DBI, OURS, Panel
from harness.rig import Rig
from harness.screen import Screen

RATED_HZ = 62_500_000
PI_4_HZ = 35_700_000
# The clocks that Raspberry Pis really give; see Documentation/boards.md.
CLOCKS_HZ = (25_000_000, 33_300_000, PI_4_HZ, 40_000_000, 50_000_000, RATED_HZ)
# The clocks and rotations at which every workload is run, and not only video
FULL_RUNS = ((PI_4_HZ, 90), (RATED_HZ, 0), (RATED_HZ, 90))
# The 3.5" boards ask for 48 MHz, of which a Pi 4 gives this much.
LARGE_CHIP, LARGE_HZ = "st7796s", 41_700_000
FRAME_BITS = 240 * 320 * 16
# On an exact oscillator a driver's timer would keep its place in the scan, and
# tear always or never by chance. This much sweeps the whole scan in a run.
FAST_PPM = 20_000
# Between workloads, so that the refresh rate has forgotten the last one
REST_S = 30
# Frames in a workload. Ours outlast the refresh rate's answer to their opening
# cut. The peers have none, and take far longer over each frame.
LENGTH, PEER_LENGTH = 200, 60

FILMS = {"video": workloads.video, "sprite": workloads.sprite,
         "corners": workloads.corners, "scroll": workloads.scroll,
         "shell": workloads.shell, "meters": workloads.meters,
         "game": workloads.game}
RESTS = {"cursor": console.cursor, "still": console.still}
WORKLOADS = (*FILMS, "console", *RESTS)

# The wire by which a driver can find the beam. panel-mipi-dbi uses neither.
WIRINGS = ((OURS, "TE"), (OURS, "MISO"), (OURS, "none"), (MIPI_DBI, "none"),
           (FBTFT, "TE"), (FBTFT, "none"))


@dataclass(frozen=True)
class Setup:
    driver: str
    wire: str
    rotation: int
    hz: int
    ppm: int = 0
    chip: str = "st7789vw"
    profile: str | None = None

    def plug(self, rig: Rig) -> Screen:
        if self.hz > chips.RATED_HZ[self.chip]:
            rig.allow_breach("clock")
            rig.allow_log("spi-max-frequency")
        props = {"write-only": True} if self.wire == "none" else {}
        return rig.plug(Panel(self.chip, driver=self.driver,
                              rotation=self.rotation, hz=self.hz,
                              te=self.wire == "TE", inverted=True,
                              lcd={"oscillator-ppm": self.ppm},
                              props=props, profile=self.profile))[0]


@dataclass(frozen=True)
class Row:
    """Bytes and instructions are for a frame, a blink or a still second."""

    setup: Setup
    workload: str
    bytes: float
    instructions: float
    fps: float | None = None
    torn_percent: float | None = None
    latency_ms: float | None = None
    limit_percent: float | None = None
    flips: float | None = None
    uneven_percent: float | None = None


def setups() -> list[Setup]:
    return [Setup(driver, wire, rotation, hz, FAST_PPM) for hz in CLOCKS_HZ
            for rotation in (0, 90) for driver, wire in WIRINGS]


def large_setups() -> list[Setup]:
    return [Setup(driver, wire, 90, LARGE_HZ, FAST_PPM, LARGE_CHIP)
            for driver, wire in WIRINGS if wire == "none"]


def measure(rig: Rig, setup: Setup) -> Iterator[Row]:
    screen = setup.plug(rig)
    names: Iterable[str] = ["video"]
    if setup.chip == LARGE_CHIP:
        names = FILMS
    elif (setup.hz, setup.rotation) in FULL_RUNS:
        names = WORKLOADS
    frame_bits = 16 * screen.size[0] * screen.size[1]
    length = LENGTH if setup.driver == OURS else PEER_LENGTH
    for name in names:
        screen.close_client()
        rig.guest.sleep(REST_S)
        if name in RESTS:
            yield Row(setup, name, *RESTS[name](screen))
            continue
        run = timing.play(screen, FILMS[name](screen.size, length)) \
            if name in FILMS else console.scroll(screen, length)
        yield Row(setup, name, run.bytes_per_frame, run.cpu_per_frame, run.fps,
                  run.torn_percent, mean(run.latency_ns) / 1e6,
                  100 * run.fps * frame_bits / setup.hz
                  if name == "video" else None,
                  run.flips_per_s, run.uneven_percent)
