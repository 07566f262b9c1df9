# SPDX-License-Identifier: GPL-2.0-or-later
"""Find how the glass is turned, and which part of the memory it shows."""

import re
from functools import partial

from .canvas import (BLACK, MEMORY, RED, WHITE, YELLOW, Burst, Canvas, Rect,
                     View, text_size)
from .dialogue import YES_NO
from .viewer import Viewer

# x-offset, y-offset, width and height. Of those alike, the commonest is first.
COMMON = [Rect.at(*glass) for glass in (
    (0, 0, 240, 240), (0, 40, 240, 240), (0, 80, 240, 240), (0, 0, 240, 320),
    (0, 20, 240, 280), (52, 40, 135, 240), (53, 40, 135, 240),
    (34, 0, 172, 320), (35, 0, 170, 320), (82, 18, 76, 284), (0, 0, 320, 480),
    (26, 1, 80, 160), (24, 0, 80, 160), (2, 1, 128, 160), (0, 0, 128, 160),
    (2, 1, 128, 128), (2, 3, 128, 128), (0, 0, 128, 128), (0, 32, 128, 128))]

DIRECTIONS = "up", "right", "down", "left"  # clockwise
EDGES = "left", "top", "right", "bottom"  # as in Rect
TILE = 32

# A ruler's numbers all have two digits, so that a cut one is not misread.
STEP, FIRST_NUMBER, SCALE = 16, 10, 3
NUMBER_SIZE = text_size(2, SCALE)
SLACK = 3  # pixels by which a number may be cut, and still be read
# Two counts of marks find an edge within MARKS * MARKS pixels.
MARKS, MARK_PITCH, MARK_WIDTH, INSET = 6, 7, 4, 7


def arrows(view: View) -> list[Burst]:
    """They point up in @view."""
    canvas = Canvas(view=view)
    for y in range(0, view.size[1], TILE):
        for x in range(TILE // 2, view.size[0], TILE):
            for row in range(1, 12):
                canvas.fill(Rect.at(x - row, y + 3 + row, 2 * row, 1), WHITE)
            canvas.fill(Rect.at(x - 3, y + 15, 6, 11), WHITE)
    return canvas.bursts()


def find_view(viewer: Viewer) -> View:
    viewer.dialogue.tell("Hold the panel the way you will use it.")
    turns = viewer.choose(
        "Which way do the arrows point?",
        {name: index for index, name in enumerate(DIRECTIONS)},
        partial(arrows, View()))
    # These point to the memory's last column.
    mirrored = viewer.choose(
        "Which way do the arrows point now?",
        {DIRECTIONS[(turns + 1) % 4]: False,
         DIRECTIONS[(turns + 3) % 4]: True}, partial(arrows, View(270)))
    return View(90 * turns, mirrored)


def ruler(view: View, axis: int) -> list[Burst]:
    canvas = Canvas(view=view)
    for row in range(view.size[1] // STEP):
        for column in range(row % 2, view.size[0] // STEP, 2):
            canvas.write(column * STEP, row * STEP,
                         str(FIRST_NUMBER + (column, row)[axis]), SCALE,
                         YELLOW if row % 2 else WHITE)
    return canvas.bursts()


def read_ruler(viewer: Viewer, view: View, axis: int) -> tuple[int, int]:
    """Where the first whole number starts, and where the last one ends."""
    last = FIRST_NUMBER + view.size[axis] // STEP - 1

    def parse(answer: str) -> list[int]:
        numbers = sorted(map(int, re.findall("[0-9]{1,9}", answer)))
        if len(numbers) != 2 or numbers[0] < FIRST_NUMBER or numbers[1] > last:
            raise ValueError(f"Give two numbers from {FIRST_NUMBER} to {last}"
                             ", such as '12 20'.")
        return numbers

    low, high = viewer.ask(
        f"The numbers rise {('to the right', 'downwards')[axis]}. Which are "
        "the lowest and the highest that you see whole, in either colour?",
        parse, partial(ruler, view, axis))
    return (low - FIRST_NUMBER) * STEP, \
        (high - FIRST_NUMBER) * STEP + NUMBER_SIZE[axis]


def framed(glass: Rect, view: View = View()) -> Canvas:
    canvas = Canvas(RED, view)
    canvas.fill(glass, WHITE)
    canvas.fill(glass.grown(-1), BLACK)
    return canvas


def marks(view: View, inner: Rect, edge: int, reaches: range) -> list[Burst]:
    """Each comes from outside, and ends that far from the edge of @inner."""
    canvas, axis = Canvas(view=view), edge % 2
    for index, reach in enumerate(reaches):
        start = inner.centre[1 - axis] + (index - MARKS // 2) * MARK_PITCH
        low, high = (0, inner[edge] - reach + 1) if edge < 2 else \
            (inner[edge] + reach - 1, view.size[axis])
        canvas.fill(Rect(start, low, start + MARK_WIDTH, high) if axis else
                    Rect(low, start, high, start + MARK_WIDTH), WHITE)
    return canvas.bursts()


def parse_count(answer: str) -> int:
    if answer not in map(str, range(1, MARKS + 1)):
        raise ValueError(f"Give a number from 1 to {MARKS}.")
    return int(answer)


def find_edge(viewer: Viewer, view: View, inner: Rect, edge: int) -> int:
    reach = 0
    for step in MARKS, 1:
        reaches = range(reach, reach + MARKS * step, step)
        reach = reaches[viewer.ask(
            f"How many white marks are at the {EDGES[edge]} edge? Count even "
            "the thinnest.", parse_count,
            partial(marks, view, inner, edge, reaches)) - 1]
    return inner[edge] + (-reach if edge < 2 else reach)


def find_glass(viewer: Viewer, view: View) -> Rect:
    """In the memory's coordinates"""
    (left, right), (top, bottom) = (read_ruler(viewer, view, axis)
                                    for axis in range(2))
    read = Rect(left, top, right, bottom)
    least, most = (view.to_memory(read.grown(by))
                   for by in (-SLACK, STEP + SLACK))
    question = "Is there a thin white line along all four edges, with no " \
        "red outside it?"
    for glass in COMMON:
        if least.is_within(glass) and glass.is_within(most) and \
                viewer.choose(question, YES_NO,
                              lambda: framed(glass).bursts()):
            return glass

    inner = read.grown(-INSET)
    return view.to_memory(Rect(*(find_edge(viewer, view, inner, edge)
                                 for edge in range(4)))).clipped(MEMORY)
