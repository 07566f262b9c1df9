# SPDX-License-Identifier: GPL-2.0-or-later
"""Video on an overlay plane, beside swscale feeding panel-mipi-dbi."""

import re
from dataclasses import dataclass

import numpy as np

from clients import players
from clients.session import Session
from harness import pictures, timing, video, workloads
from harness.client import Buffer
from harness.panel import MIPI_DBI, OURS
from harness.pictures import Picture, Size
from harness.rig import Rig
from harness.screen import Screen

from .measure import FAST_PPM, Setup
from .report import markdown, number

HZ = 50_000_000
FRAMES = 4
LENGTH = 120


@dataclass(frozen=True)
class Source:
    format: str
    size: Size
    pix_fmt: str  # ffmpeg's name
    most_instructions: float

    def __str__(self) -> str:
        return f"{self.format} {self.size[0]}x{self.size[1]}"


SOURCES = [Source("NV12", (640, 480), "nv12", 2e6),
           Source("YUV420", (640, 480), "yuv420p", 2e6),
           Source("NV12", (1280, 720), "nv12", 3e6),
           Source("YUV420", (1280, 720), "yuv420p", 3e6),
           Source("XRGB8888", (640, 480), "bgr0", 2e6),
           Source("RGB565", (256, 224), "rgb565le", 1.5e6)]


def plug(rig: Rig, driver: str = OURS) -> Screen:
    return Setup(driver, "none", 90, HZ, FAST_PPM).plug(rig)


def play(screen: Screen, source: Source,
         legacy: bool = False) -> tuple[timing.Run, float]:
    """Fill the glass with noise. Also returns the bytes read for a frame."""
    client, (width, height) = screen.client, source.size
    screen.show(pictures.solid(screen.size))

    # Scans are judged against each frame as the glass shows it at rest.
    buffers: list[Buffer] = []
    frames: list[Picture] = []
    for seed in reversed(range(FRAMES)):
        noise = video.scaled(pictures.noise((256, 224), seed), source.size)
        buffers.insert(0, video.buffer(client, noise, source.format))
        client.overlay(1, buffers[0], (0, 0, *screen.size))
        client.commit()
        screen.settle()
        frames.insert(0, np.array(screen.seen()))

    def flip() -> None:
        client.add("plane 1")
        for n in range(1, LENGTH + 1):
            if legacy:
                client.add("set-plane", buffers[n % FRAMES].id, 0, 0,
                           *screen.size, 0, 0, width << 16, height << 16)
            else:
                client.flip(buffers[n % FRAMES])

    before = screen.stats()["scaler_bytes"]
    run = timing.judge(screen, frames, *timing.record(screen, flip))
    return run, (screen.stats()["scaler_bytes"] - before) / LENGTH


def swscale(session: Session, source: Source) -> float:
    """Instructions for the quickest frame, without ffmpeg's other work."""
    width, height = source.size
    log = session.run(
        "ffmpeg -nostdin -filter_threads 1 -f lavfi -i "
        f"testsrc2=size={width}x{height},format={source.pix_fmt} -vf "
        "bench=start,scale=320:240:flags=area,format=rgb565le,bench=stop "
        "-frames:v 8 -f null -")
    return 1e9 * min(map(float, re.findall(r" t:([\d.]+) ", log)))


def direct(rig: Rig, driver: str, format: str) -> timing.Run:
    """Video of the glass's size, on the primary plane."""
    screen = plug(rig, driver)
    return timing.play(screen, workloads.video(screen.size, LENGTH), format)


def table(rig: Rig) -> str:
    def row(name: str, run: timing.Run, *figures: float | None) -> list[str]:
        return [name, number(run.fps, 1), number(run.torn_percent),
                *(number(figure and figure / 1e3)
                  for figure in (run.cpu_per_frame, *figures))]

    body = [row("XRGB8888 320x240, primary", direct(rig, OURS, "XRGB8888"),
                None, None, None)]
    sending = direct(rig, MIPI_DBI, "RGB565").cpu_per_frame
    with players.boot() as debian:
        for source in SOURCES:
            scaling = swscale(Session(debian), source)
            body.append(row(str(source), *play(plug(rig), source), scaling,
                            scaling + sending))
    return "### Planes\n\n" + markdown(
        ["Source", "Whole fps", "Torn %", "CPU, k", "kB read", "swscale, k",
         "with panel-mipi-dbi, k"], body, 1)
