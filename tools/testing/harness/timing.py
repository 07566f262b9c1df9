# SPDX-License-Identifier: GPL-2.0-or-later
"""Play an animation, and judge each scan of the glass as whole or torn."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from statistics import median
from typing import Any

from . import pictures
from .client import Client, Report
from .panel import FBTFT, MEMORY
from .pictures import Picture
from .screen import BOARD, Screen, parse_state
from .workloads import Film

FRAME_60_HZ_NS = 1_000_000_000 // 60
UNEVEN_NS = 2_000_000


@dataclass(frozen=True)
class Run:
    """What the simulator saw. Times are on the guest's clock."""

    commits: list[list[int]]  # the call's time, the event's, its sequence
    shown_ns: dict[int, int]  # by commit: the first scan that showed it whole
    latency_ns: list[int]  # from a commit to the scan of its last changed row
    torn_ns: list[int]  # the scans that matched none of the frames
    scans: int
    sent: int  # frames; fbtft leaves some out
    fps: float  # whole frames
    period_ns: int
    cpu_ns: float  # all that the guest did, less the simulator's part
    board: dict[str, Any]
    lcd: dict[str, Any]

    @property
    def torn(self) -> int:
        return len(self.torn_ns)

    @property
    def torn_percent(self) -> float:
        return 100 * self.torn / self.scans

    @property
    def bytes_per_frame(self) -> float:
        return float(self.lcd["bytes"] / self.sent)

    @property
    def cpu_per_frame(self) -> float:
        return self.cpu_ns / self.sent

    @property
    def commits_per_s(self) -> float:
        # Skip the first commits, which only fill the queue.
        times = [commit[0] for commit in self.commits[3:]]
        return (len(times) - 1) * 1e9 / (times[-1] - times[0])

    @property
    def flip_intervals_ns(self) -> list[int]:
        """Between flip events, or between frames where there are none."""
        times = [event or call for call, event, _ in self.commits]
        return [later - time for time, later in zip(times, times[1:])]

    @property
    def flips_per_s(self) -> float:
        intervals = self.flip_intervals_ns
        return len(intervals) * 1e9 / sum(intervals)

    @property
    def uneven_percent(self) -> float:
        """The share of those intervals that are over 2 ms from the usual."""
        intervals = self.flip_intervals_ns
        usual = median(intervals)
        return 100 * sum(abs(interval - usual) > UNEVEN_NS
                         for interval in intervals) / len(intervals)

    def __repr__(self) -> str:
        return (f"<{len(self.shown_ns)} of {len(self.commits)} frames whole, "
                f"{self.fps:.2f} a second, {self.torn} of {self.scans} scans "
                f"torn at {1e9 / self.period_ns:.2f} Hz, "
                f"{self.bytes_per_frame:.0f} bytes and "
                f"{self.cpu_per_frame:.0f} instructions a frame>")


def note_cpu(client: Client) -> None:
    client.add("read", f"{BOARD}/state")
    client.add("read /proc/timer_list")


def busy_ns(report: Report) -> list[int]:
    """For each note_cpu(): the time spent neither idle nor simulating."""
    totals, simulator, now = [], 0, 0
    state: list[str] = []
    for line in report.text("read"):
        state.append(line)
        if line.startswith("now at"):
            board = parse_state(state)
            simulator = board["cpu_task_ns"] + board["cpu_irq_ns"]
            now = int(line.split()[2])
        elif ".idle_sleeptime" in line:
            totals.append(now - int(line.split()[-2]) - simulator)
    return totals


def record(screen: Screen,
           queue: Callable[[], None]) -> tuple[Report, float]:
    """Run the commands that @queue gives the client.

    The bus is quiet before and after. Returns the client's report and the CPU
    time, which is NaN on kernels whose timer_list lacks the idle time.
    """
    client = screen.client
    screen.settle()
    screen.clear("scans", "state")
    screen.guest.write(f"{BOARD}/state", "0")
    # Two notes in a row measure the cost of a note itself.
    client.sleep(0.001)
    note_cpu(client)
    note_cpu(client)
    queue()
    client.sleep(0.1)
    note_cpu(client)
    report = client.run()
    screen.settle()
    notes = busy_ns(report)
    if not notes:
        return report, math.nan
    first, start, end = notes[:3]
    return report, end - start - (start - first)


def scan_lines(screen: Screen) -> int:
    """The lines in a refresh period, less the porches if those are unknown."""
    porctrl = screen.state().get("reg_b2", "") \
        if screen.panel.chip == "st7789vw" else ""
    return MEMORY[screen.panel.chip][1] + sum(bytes.fromhex(porctrl)[:2])


def last_row(screen: Screen, old: Picture, new: Picture) -> int:
    """The last row of memory that the beam must scan to show a change."""
    box = pictures.changed(screen.on_glass(old), screen.on_glass(new))
    return screen.panel.offset[1] + box[3] if box else 0


def judge(screen: Screen, frames: Sequence[Picture], report: Report,
          cpu_ns: float) -> Run:
    """Match scans to commits. Commit n shows frames[n + 1], wrapping round."""
    commits = report.numbers("frame")
    names = [screen.hash(frame) for frame in frames]
    lines = scan_lines(screen)
    ends = [last_row(screen, frames[i - 1], frame) / lines
            for i, frame in enumerate(frames)]
    runs = screen.scans()
    # From the first scan that differs, to the first of the last picture
    active = runs[1:-1] if runs[0].hash == names[0] else runs[:-1]
    shown: dict[int, int] = {}
    latency, torn = [], []

    for run in active + runs[-1:]:
        if run.hash not in names:
            torn += [run.start_ns + i * run.period_ns
                     for i in range(run.count)]
            continue
        fits = [n for n, commit in enumerate(commits)
                if names[(n + 1) % len(names)] == run.hash
                and commit[0] < run.start_ns + run.period_ns]
        if fits and fits[-1] not in shown:
            n = fits[-1]
            shown[n] = run.start_ns
            latency.append(run.start_ns - commits[n][0]
                           + round(ends[(n + 1) % len(ends)] * run.period_ns))

    start_ns = (active or runs)[0].start_ns
    span_ns = runs[-1].start_ns - start_ns
    later = sum(time > start_ns for time in shown.values())
    board = screen.guest.read(f"{BOARD}/state").decode().splitlines()
    lcd = screen.state()
    sent = lcd["windows"] if screen.panel.driver == FBTFT else len(commits)
    return Run(commits, shown, latency, torn,
               sum(run.count for run in active) + 1, sent,
               later * 1e9 / span_ns if span_ns else 0, runs[-1].period_ns,
               cpu_ns, parse_state(board), lcd)


def play(screen: Screen, film: Film, format: str = "XRGB8888", mode: int = 0,
         before: Mapping[int, str] | None = None) -> Run:
    """Flip to each frame as soon as the previous flip's event has come.

    fbtft has no events, so the changed area is drawn at 60 Hz instead. @before
    maps the index of a commit to a paint command to run before it.
    """
    screen.close_client()
    client = screen.client
    frames = film.frames[:film.length + 1]
    order = [n % len(frames) for n in range(1, film.length + 1)]
    buffers = [screen.show(frames[0], format, mode)]

    def flip() -> None:
        for n, index in enumerate(order):
            if before and n in before:
                client.add(before[n])
            client.flip(buffers[index], film.clips)

    def draw() -> None:
        for index in order:
            client.add("stamp")
            box = pictures.changed(frames[index - 1], frames[index])
            for rect in film.clips or ([box] if box else []):
                client.load(buffers[0], frames[index], rect)
            client.add("tick", FRAME_60_HZ_NS)

    if screen.panel.driver != FBTFT:
        buffers += [client.buffer(frame, format) for frame in frames[1:]]
        client.run()
    report, cpu_ns = record(screen,
                            draw if screen.panel.driver == FBTFT else flip)
    frames = [pictures.held_as(frame, buffers[0].format) for frame in frames]
    run = judge(screen, frames, report, cpu_ns)
    screen.expect(frames[order[-1]])
    return run
