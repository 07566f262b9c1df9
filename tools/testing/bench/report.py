# SPDX-License-Identifier: GPL-2.0-or-later
"""The benchmark's tables and plot."""

from collections.abc import Sequence
from pathlib import Path

from harness.panel import FBTFT, MIPI_DBI, OURS

from .measure import (CLOCKS_HZ, FRAME_BITS, FULL_RUNS, LARGE_HZ, WIRINGS,
                      WORKLOADS, Row)

COLOURS = {OURS: "#0072b2", MIPI_DBI: "#d55e00", FBTFT: "#009e73"}
STYLES = {"TE": "o-", "MISO": "s--", "none": "^:"}


def markdown(head: Sequence[str], body: Sequence[Sequence[str]],
             labels: int) -> str:
    """A table with @labels columns of text, and then numbers."""
    widths = [max(map(len, column)) for column in zip(head, *body)]
    rule = ["-" * (width - 1) + ("-" if i < labels else ":")
            for i, width in enumerate(widths)]
    return "".join(
        "| " + " | ".join(
            cell.ljust(width) if i < labels else cell.rjust(width)
            for i, (cell, width) in enumerate(zip(line, widths))) + " |\n"
        for line in (head, rule, *body))


def number(value: float | None, decimals: int = 0) -> str:
    return "" if value is None else f"{value:,.{decimals}f}"


def posture(rotation: int) -> str:
    return f"Rotated by {rotation}°" if rotation else "Upright"


def workload_table(rows: Sequence[Row], hz: int, rotation: int) -> str:
    body = [[row.workload, row.setup.driver, row.setup.wire,
             number(row.fps, 1), number(row.torn_percent),
             number(row.flips, 1), number(row.uneven_percent),
             number(row.bytes),
             number(row.latency_ms, 1), number(row.instructions / 1000),
             number(row.limit_percent)]
            for name in WORKLOADS for row in rows if row.workload == name
            and (row.setup.hz, row.setup.rotation) == (hz, rotation)]
    return markdown(["Workload", "Driver", "Wire", "Whole fps", "Torn %",
                     "Flips", "Uneven %", "Bytes", "To glass, ms", "CPU, k",
                     "% of limit"], body, 3)


def video(rows: Sequence[Row], driver: str, wire: str,
          rotation: int) -> list[Row]:
    return [row for row in rows if row.workload == "video"
            and (row.setup.driver, row.setup.wire, row.setup.rotation)
            == (driver, wire, rotation)]


def clock_table(rows: Sequence[Row]) -> str:
    body = [["the bus's limit", "", "",
             *(number(hz / FRAME_BITS, 1) for hz in CLOCKS_HZ)]]
    body += [[driver, wire, f"{rotation}°",
              *(f"{number(row.fps, 1)} ({number(row.torn_percent)})"
                for row in video(rows, driver, wire, rotation))]
             for rotation in (0, 90) for driver, wire in WIRINGS]
    return markdown(["Driver", "Wire", "Rotation",
                     *(f"{hz / 1e6:g} MHz" for hz in CLOCKS_HZ)], body, 3)


def tables(rows: Sequence[Row]) -> str:
    return "".join(
        f"### {posture(rotation)}, at {hz / 1e6:g} MHz\n\n"
        f"{workload_table(rows, hz, rotation)}\n" for hz, rotation in FULL_RUNS
    ) + ("### Video by clock: whole frames a second (% of scans torn)\n\n"
         + clock_table(rows))


def large_table(rows: Sequence[Row]) -> str:
    return f"### 320x480 on an ST7796S, rotated, at {LARGE_HZ / 1e6:g} MHz" \
        f"\n\n{workload_table(rows, LARGE_HZ, 90)}"


def plot(rows: Sequence[Row], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 6.5), layout="constrained")
    grid = figure.subplots(2, 2, sharex=True, sharey="row",
                           height_ratios=(2, 1))
    mhz = [hz / 1e6 for hz in CLOCKS_HZ]
    for (top, bottom), rotation in zip(grid.T, (0, 90)):
        top.plot(mhz, [hz / FRAME_BITS for hz in CLOCKS_HZ], color="0.6",
                 label="the bus's limit")
        for driver, wire in WIRINGS:
            line = video(rows, driver, wire, rotation)
            label = f"{driver}, {wire.replace('none', 'no wire')}"
            top.plot(mhz, [row.fps for row in line], STYLES[wire],
                     color=COLOURS[driver], label=label)
            bottom.plot(mhz, [row.torn_percent for row in line], STYLES[wire],
                        color=COLOURS[driver])
        top.set_title(posture(rotation))
        bottom.set_xlabel("SPI clock, MHz")
        bottom.set_xticks(mhz, [f"{clock:g}" for clock in mhz], rotation=60)
    for axes in grid.flat:
        axes.grid(alpha=0.3)
    grid[0, 0].set_ylabel("Whole frames a second")
    grid[1, 0].set_ylabel("Torn scans, %")
    grid[0, 0].legend(fontsize="small")
    figure.suptitle("Video on a simulated 240x320 ST7789VW, RGB565")
    figure.savefig(path, dpi=90)
