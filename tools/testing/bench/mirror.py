# SPDX-License-Identifier: GPL-2.0-or-later
"""panelctl mirror, beside the ffmpeg recipe and beside drawing directly."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from statistics import mean

import numpy as np

from clients import system
from clients.session import Session, recipe
from harness import mirror, pictures, timing, workloads
from harness.client import Buffer
from harness.pictures import Picture
from harness.rig import Rig
from harness.screen import Screen
from harness.workloads import Film
from vm import host

from . import planes, report

GLASS = (320, 240)
LENGTH = 180
STILL_S = 10
# No multiple of any interval at which a program might look
CHANGE_GAP_S = 0.3137

Copier = Callable[[], AbstractContextManager[object]]


@dataclass(frozen=True)
class Result:
    run: timing.Run
    instructions: float  # for a whole frame, less the source's own

    @property
    def latency_ms(self) -> float:
        return mean(self.run.latency_ns) / 1e6


@dataclass(frozen=True)
class Still:
    transfers: int
    cpu_percent: float
    slowest_ms: float  # from a change to the glass


def ours(screen: Screen) -> Copier:
    return lambda: mirror.running(screen.guest)


def ffmpeg(screen: Screen) -> Copier:
    """The manual's recipe, at the source's rate."""
    command = recipe("Mirroring").replace("-framerate 20", "-framerate 60") \
        .replace("240:320", "320:240")
    assert command.startswith("ffmpeg") and "-framerate 60" in command
    return lambda: Session(screen.guest).running(command)


def at_rest(screen: Screen, buffer: Buffer,
            frames: list[Picture]) -> list[Picture]:
    """What the glass makes of each frame, as no two scalers agree."""
    seen: dict[bytes, Picture] = {}
    for frame in frames[1:] + frames[:1]:
        if frame.tobytes() not in seen or frame is frames[0]:
            before = screen.seen()
            screen.client.load(buffer, mirror.twice(frame))
            screen.client.run()
            Session(screen.guest).wait(
                "the copy", lambda: pictures.changed(before, screen.seen()))
            screen.settle()
            seen[frame.tobytes()] = np.array(screen.seen())
    return [seen[frame.tobytes()] for frame in frames]


def flipped(screen: Screen, film: Film) -> Result:
    """The source is a KMS client that flips at each of its vblanks."""
    client = screen.open_client(mirror.CARD)
    unique = {id(frame): frame for frame in film.frames}
    buffers = {key: client.buffer(mirror.twice(frame))
               for key, frame in unique.items()}
    order = [buffers[id(frame)] for frame in film.frames]

    def play() -> None:
        for n in range(1, film.length + 1):
            client.flip(order[n % len(order)])

    mirror.set_mode(client, order[0])
    _, alone_ns = timing.record(screen, play)
    mirror.set_mode(client, order[0])
    with mirror.running(screen.guest):
        run = timing.judge(screen, film.frames, *timing.record(screen, play))
    return Result(run, (run.cpu_ns - alone_ns) / len(run.shown_ns))


def drawn(screen: Screen, film: Film, copier: Copier,
          gap_s: float = 1 / 60) -> Result:
    """The source draws what changes into its /dev/fb0."""
    client = screen.open_client("/dev/fb0")
    buffer = client.fbdev()
    frames = [mirror.twice(frame) for frame in film.frames]

    def play() -> None:
        for n in range(1, film.length + 1):
            old, new = frames[(n - 1) % len(frames)], frames[n % len(frames)]
            client.load(buffer, new, pictures.changed(old, new))
            client.add("stamp")
            client.add("tick", round(gap_s * 1e9))

    _, alone_ns = timing.record(screen, play)
    client.load(buffer, pictures.solid(mirror.SIZE, (255, 0, 255)))
    client.run()
    with copier():
        Session(screen.guest).wait("a copy", lambda: screen.seen().any())
        screen.settle()
        wanted = at_rest(screen, buffer, list(film.frames))
        screen.guest.sleep(1)
        run = timing.judge(screen, wanted, *timing.record(screen, play))
    return Result(run, (run.cpu_ns - alone_ns) / len(run.shown_ns))


def changes() -> Film:
    """In turn, one pixel of the glass changes, and then all of them."""
    frames = []
    for seed in range(8):
        frames += [pictures.noise(GLASS, seed), pictures.noise(GLASS, seed)]
        frames[-1][17 + 29 * seed, 300 - 40 * seed] ^= 0xff
    return Film(frames, len(frames) - 1)


def still(screen: Screen, copier: Copier) -> Still:
    film = changes()
    run = drawn(screen, film, copier, CHANGE_GAP_S).run
    assert len(run.shown_ns) == film.length, run
    with copier():
        screen.guest.sleep(3)
        _, cpu_ns = timing.record(screen, lambda: screen.client.sleep(STILL_S))
        transfers = screen.state()["transfers"]
    return Still(transfers, cpu_ns / STILL_S / 1e7, max(run.latency_ns) / 1e6)


def direct(screen: Screen, film: Film) -> Result:
    run = timing.play(screen, film)
    screen.close_client()
    return Result(run, run.cpu_per_frame)


def table() -> str:
    films = {"game": workloads.game(GLASS, LENGTH),
             "video": workloads.video(GLASS, LENGTH)}
    moving: list[list[str]] = []
    resting: list[list[str]] = []

    def add(name: str, way: str, result: Result) -> None:
        # The video repeats too soon to tell a long delay from a short one.
        latency_ms = result.latency_ms if name == "game" else None
        moving.append([name, way, report.number(result.run.fps, 1),
                       report.number(result.run.torn_percent),
                       report.number(latency_ms, 1),
                       report.number(result.instructions / 1e3)])

    def add_still(way: str, result: Still) -> None:
        resting.append([way, str(result.transfers),
                        report.number(result.cpu_percent, 1),
                        report.number(result.slowest_ms)])

    host.say("Measuring the mirror")
    with mirror.boot() as guest:
        rig = Rig(guest)
        for name, film in films.items():
            add(name, "on the panel itself", direct(planes.plug(rig), film))
            add(name, "mirror, flipped", flipped(planes.plug(rig), film))
            screen = planes.plug(rig)
            add(name, "mirror, /dev/fb0", drawn(screen, film, ours(screen)))
        screen = planes.plug(rig)
        add_still("mirror", still(screen, ours(screen)))

    with system.boot(cmdline=mirror.CMDLINE) as guest:
        guest.run("modprobe vkms")
        screen = planes.plug(Rig(guest))
        Session(guest).run("udevadm settle")
        for name, film in films.items():
            add(name, "ffmpeg, /dev/fb0", drawn(screen, film, ffmpeg(screen)))
        add_still("ffmpeg", still(screen, ffmpeg(screen)))

    return "\n".join([
        "### The mirror\n",
        report.markdown(["Workload", "Way", "Whole fps", "Torn %",
                         "To glass, ms", "CPU, k"],
                        sorted(moving, key=lambda row: row[0]), 2),
        report.markdown(["Still picture", "Transfers", "CPU, %",
                         "Slowest change, ms"], resting, 1)])
