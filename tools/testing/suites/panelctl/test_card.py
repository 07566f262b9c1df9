# SPDX-License-Identifier: GPL-2.0-or-later
"""The test card: it fits, and its advice leads to the right picture."""

import ctypes
import re

import numpy as np
import pytest

from harness.chips import RATED_HZ
from harness.panel import MEMORY, Panel, timing
from install.conftest import card, staged  # noqa: F401
from panelctl.conftest import SOURCE
from panelctl.test_drawing import running
from piconfig import overlay, panel
from vm import host

pytestmark = pytest.mark.long

FONT = {char: np.array([[dot == "#" for dot in row + "."]
                        for row in dots.split()])
        for char, dots in re.findall(r"\['(.)'\] = \"(.*)\"",
                                     (SOURCE / "canvas.c").read_text())}
FONT[" "] = np.zeros_like(FONT["a"])
COLOURS = "black blue green cyan red magenta yellow white".split()
BLACK, WHITE = COLOURS.index("black"), COLOURS.index("white")
FLAGS = {"invert": "inverted", "bgr": "bgr", "mirror": "mirrored"}
TIMING = {"width": "hactive", "height": "vactive", "x-offset": "hback-porch",
          "y-offset": "vback-porch"}


def colours(picture):
    return (picture >> 7).astype(np.uint8) @ np.array([4, 2, 1], np.uint8)


def places(seen, text, scale=1):
    """Each whole and upright @text: its left, its top, and its paper."""
    dots = np.hstack([FONT[char] for char in text])[:, :-1]
    dots = dots[:dots.any(axis=1).nonzero()[0][-1] + 1]
    dots = dots.repeat(scale, 0).repeat(scale, 1)
    rows, columns = np.maximum(np.subtract(seen.shape, dots.shape) + 1, 0)
    ink, paper = np.argwhere(dots)[0], np.argwhere(~dots)[0]
    y, x = np.nonzero(seen[ink[0]:, ink[1]:][:rows, :columns]
                      != seen[paper[0]:, paper[1]:][:rows, :columns])
    for (dy, dx), dot in np.ndenumerate(dots):
        like = ink if dot else paper
        fits = seen[y + dy, x + dx] == seen[y + like[0], x + like[1]]
        y, x = y[fits], x[fits]
        if not len(y):
            break
    return [(left, top, COLOURS[seen[top + paper[0], left + paper[1]]])
            for top, left in zip(y, x)]


def paper_of(seen, text):
    """The colour behind @text, at any scale. None if it is not legible."""
    return next((place[2] for scale in (1, 2, 3, 4)
                 for place in places(seen, text, scale)), None)


def read_ruler(seen, axis):
    """Each legible number: a view of @seen in which the ruler rises to the
    right, the column of its tick there, and its value."""
    for view in (np.rot90(seen, turn) for turn in range(4)):
        for left, top, _ in places(view, axis):
            text, right = "", left + 6
            while digits := [digit for digit in "0123456789" if places(
                    view[top:top + 8, right:right + 5], digit)]:
                text, right = text + digits[0], right + 6
            if not text or left < 2 or right >= view.shape[1]:
                continue
            ink = view[top + 2, left]
            # A number at the edge may have lost a digit.
            is_whole = right + 5 <= view.shape[1] or \
                (view[top:top + 7, right] != ink).all()
            if is_whole and (view[top - 4:top + 6, left - 2] == ink).all():
                yield view, left - 2, int(text)
            elif (view[top - 4:top + 6, right] == ink).all():
                yield view[:, ::-1], view.shape[1] - 1 - right, int(text)


def has_border(seen):
    return all((edge[0] == WHITE).all() and (edge[1, 1:-1] != WHITE).all()
               for edge in (np.rot90(seen, turn) for turn in range(4)))


class Canvas(ctypes.Structure):
    _fields_ = [("origin", ctypes.c_void_p), *((name, ctypes.c_int) for name in
                ("width", "height", "x_step", "y_step"))]


class Settings(ctypes.Structure):
    _fields_ = [*((name, ctypes.c_uint) for name in ("rotation", "x", "y")),
                *((name, ctypes.c_bool) for name in FLAGS.values())]


@pytest.fixture(scope="module")
def draw(tmp_path_factory):
    """card_draw(), built for this machine."""
    library = tmp_path_factory.mktemp("card") / "card.so"
    host.run("gcc", "-shared", "-fPIC", "-D_GNU_SOURCE", "-o", library,
             *(SOURCE / name for name in ("card.c", "canvas.c", "util.c")))

    def draw(width, height, *settings):
        pixels = np.zeros((height, width, 4), np.uint8)
        ctypes.CDLL(library).card_draw(
            ctypes.byref(Canvas(pixels.ctypes.data, width, height, 1, width)),
            ctypes.byref(Settings(*settings)))
        return pixels[..., 2::-1]
    return draw


# Real glass, and both sides of each step in the layout
SIDES = (64, 66, 71, 72, 80, 90, 108, 113, 114, 125, 126, 128, 135, 160, 198,
         210, 240, 320, 480)


@pytest.mark.parametrize("width", SIDES)
def test_nothing_is_clipped(draw, width):
    for index, height in enumerate(SIDES):
        seen = colours(draw(width, height, 0, 100 + index, 100 + index))
        assert has_border(seen), height
        assert paper_of(seen, "red") == "red", height
        for axis in "xy":
            assert any(number >= 100 for _, _, number
                       in read_ruler(seen, axis)), (height, axis)

        if paper_of(seen, "^ up"):
            assert max(width, height) < 126 or min(width, height) < 72
            assert paper_of(seen, "blue") == "blue"
            continue
        for turn in range(4):
            assert paper_of(np.rot90(seen, -turn), f"={turn * 90}"), height
        for text in "bgr=1", "on black", "invert=1":
            assert paper_of(seen, text) == "black", (height, text)
        for text in "can read", "this", "mirror=1":
            assert paper_of(seen[:, ::-1], text), (height, text)


class User:
    """Sees the glass and what panelctl prints, and follows that advice."""

    def __init__(self, glass, said):
        self.seen, self.said = colours(glass), said

    def advice(self, symptom):
        return [re.search(rf"{symptom} +(\w+=\d+)", self.said)[1]]

    def edges(self, axis, offset, size):
        (now, most) = (tuple(map(int, pair)) for pair in re.findall(
            rf"{axis} from (\d+) to (\d+)", self.said))
        view, at, number = next(read_ruler(self.seen, axis))
        ends = []
        for outwards, step in (view[:, at::-1], -1), (view[:, at:], 1):
            # The card's own edge is a white line with a black one inside.
            is_line = ((outwards[:, :-1] == BLACK)
                       & (outwards[:, 1:] == WHITE)).mean(axis=0) > 0.6
            if is_line[-1:].any():
                ends.append(now[len(ends)])
            elif is_line.any():
                ends.append(most[len(ends)])
            else:
                ends.append(number + step * (outwards.shape[1] - 1))
        return [f"{offset}={ends[0]}", f"{size}={ends[1] - ends[0] + 1}"]

    def next_step(self):
        """The parameters for the first thing that is wrong."""
        turns = [np.rot90(self.seen, -turn) for turn in range(4)]
        if np.bincount(self.seen.ravel()).argmax() == WHITE:
            return self.advice("background is white")
        if not [*read_ruler(self.seen, "x")]:
            return self.advice("numbers are reflected")
        if not has_border(self.seen):
            return self.edges("x", "x-offset", "width") + \
                self.edges("y", "y-offset", "height")
        if any(paper_of(view, "red") == "blue" for view in turns):
            return self.advice("red is on blue")
        for view, symptom in zip(turns[1:], ("to the left", "upside down",
                                             "to the right")):
            if paper_of(view, "red"):
                return self.advice(symptom)
        return []


def properties(card):  # noqa: F811
    """Those that the line in config.txt gives the panel."""
    node = panel.Panel(overlay.Overlay(
        (card.boot / "overlays/sitronix-dbi.dtbo").read_bytes()),
        card.panel_params()).node
    glass = node.child("panel-timing")
    cells = glass and [*map(glass.cell, TIMING.values())]
    return {"rotation": node.cell("rotation"),
            "panel-timing": cells and timing(cells[:2], cells[2:]),
            **{f"sitronix,{flag}": f"sitronix,{flag}" in node.props
               for flag in FLAGS.values()}}


# The glass and how it is mounted, then the parameters that were tried first
CASES = {
    "240x280": (Panel(size=(240, 280), offset=(0, 20), inverted=True), ""),
    "135x240": (Panel(size=(135, 240), offset=(52, 40), rotation=90,
                      inverted=True, bgr=True), ""),
    "shifted": (Panel(size=(240, 240), offset=(0, 80), rotation=270),
                "width=240 height=240 y-offset=40 rotation=180"),
    "too-small": (Panel(rotation=180), "width=200 height=280 x-offset=17"),
    "80x160": (Panel("st7735s", size=(80, 160), offset=(26, 1), rotation=90,
                     bgr=True), "width=80 height=160 x-offset=24 rotation=90"),
    "reflected": (Panel("st7796s", size=(222, 480), offset=(41, 0),
                        mirrored=True), "rotation=270"),
    "not-reflected": (Panel(size=(172, 320), offset=(31, 0), rotation=270),
                      "mirror bgr invert"),
    "64x64": (Panel("st7713", size=(64, 64), offset=(33, 30), rotation=90,
                    inverted=True), "")}


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
@pytest.mark.parametrize("size, flags", [
    ((240, 240), {}), ((80, 160), dict.fromkeys(FLAGS.values(), True))])
def test_the_glass_names_the_same_cures(rig, guest, rotation, size, flags):
    screen = rig.screen(size=size, rotation=rotation, **flags)
    with running(guest, "test"):
        seen, glass = colours(screen.seen()), colours(screen.glass())
    for name in FLAGS:
        assert paper_of(seen[:, ::-1] if name == "mirror" else seen,
                        f"{name}={int(not flags)}")
        assert f" {name}={int(not flags)}" in guest.read("/tmp/said").decode()
    for wanted in 0, 90, 180, 270:
        assert paper_of(np.rot90(glass, -wanted // 90), f"={wanted}")


@pytest.mark.parametrize("case", CASES)
def test_following_the_advice(rig, guest, card, case):  # noqa: F811
    real, first_try = CASES[case]
    card.setup("generic", f"chip={real.chip}", "dc-gpio=25", first_try)
    for _ in range(8):
        screen, = rig.plug(Panel(**{**vars(real), "hz": RATED_HZ[real.chip],
                                    "props": properties(card)}))
        with running(guest, "test"):
            seen = screen.seen()
        params = User(seen, guest.read("/tmp/said").decode()).next_step()
        if not params:
            break
        card.setup(*params)

    assert not params, f"still wrong: {params}"
    screen.check()


def test_each_chip_has_its_memory():
    rows = re.findall(r'"sitronix,(\w+)", (\d+), (\d+)',
                      (SOURCE / "test.c").read_text())
    assert MEMORY == {chip: (int(x), int(y)) for chip, x, y in rows}
