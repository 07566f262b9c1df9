# SPDX-License-Identifier: GPL-2.0-or-later
"""The SPI controller of a Raspberry Pi 5, beside that of a Pi 4."""

from harness import timing
from harness.panel import OURS
from harness.rig import Rig

from .measure import FAST_PPM, FILMS, LENGTH, Setup
from .report import markdown, number

HZ = 50_000_000
WORKLOADS = ("video", "game", "meters")


def play(rig: Rig, profile: str, workload: str,
         ppm: int = FAST_PPM) -> timing.Run:
    screen = Setup(OURS, "none", 90, HZ, ppm, profile=profile).plug(rig)
    return timing.play(screen, FILMS[workload](screen.size, LENGTH))


def table(rig: Rig) -> str:
    body = []
    for workload in WORKLOADS:
        for profile in "pi4", "pi5":
            run = play(rig, profile, workload)
            body.append([workload, profile, number(run.fps, 1),
                         number(run.torn_percent)])
    return "### SPI controllers, rotated, at 50 MHz with no wire\n\n" \
        + markdown(["Workload", "Profile", "Whole fps", "Torn %"], body, 2)
