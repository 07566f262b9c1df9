# SPDX-License-Identifier: GPL-2.0-or-later
"""Tell the chips apart, by their IDs or else by the size of their memory."""

from .. import Error
from .canvas import BLUE, GREEN, RED, Burst, Canvas, Rect, View, text_size
from .dialogue import YES_NO
from .glass import framed
from .start import CHIPS, memory_of
from .viewer import Viewer

# Mask and value. A module's maker can change the rest of an ST7735S's ID, and
# an ST7796S has none of its own.
IDS = {"st7789vw": [(0xffffff, 0x858552), (0xffffff, 0x8181b3)],
       "st7735s": [(0xff8000, 0x7c8000)]}
SCALE = 4


def write_centred(canvas: Canvas, glass: Rect, digits: str) -> Rect:
    """Returns the part of the memory that the digits take."""
    width, height = text_size(len(digits), SCALE)
    x, y = canvas.view.from_memory(glass).centre
    box = Rect.at(x - width // 2, y - height // 2, width, height)
    canvas.write(box.left, box.top, digits, SCALE)
    return canvas.view.to_memory(box).clipped(glass)


def numbers(view: View, glass: Rect, chips: list[str]) -> list[Burst]:
    """Each chip's number is in the middle if the memory is that chip's."""
    bursts = Canvas().bursts()
    for number, chip in reversed([*enumerate(chips, 1)]):
        canvas = Canvas(view=view)
        bursts.append(canvas.burst(write_centred(canvas, glass, str(number)),
                                   memory_of(chip)[1]))
    return bursts


def find_chip(viewer: Viewer, view: View, glass: Rect,
              given: str | None) -> str:
    chips = [chip for chip in ([given] if given else CHIPS)
             if glass.is_within(Rect(0, 0, *memory_of(chip)))]
    if not chips:
        raise Error(f"the glass reaches to {glass.right}x{glass.bottom}, "
                    f"beyond the memory of chip={given}. Leave that out.")
    if not chips[1:]:
        return chips[0]

    ids = viewer.link.ids_of(viewer.wires)
    for chip in chips:
        if any(read & mask == value for read in ids
               for mask, value in IDS.get(chip, ())):
            return chip
    # An ST7735S may be strapped to use less of its memory.
    return viewer.choose(
        "Which number is nearest to the middle of the screen?",
        {**{f"number {index}": chip for index, chip in enumerate(chips, 1)},
         "none, the screen is black": chips[0]},
        lambda: numbers(view, glass, chips))


def proof(view: View, glass: Rect, chip: str) -> list[Burst]:
    box = view.from_memory(glass)
    canvas, height = framed(box, view), box.size[1] // 6
    for index, colour in enumerate((RED, GREEN, BLUE)):
        canvas.fill(Rect.at(box.left + 4, box.top + 4 + index * height // 2,
                            box.size[0] - 8, height // 2), colour)
    write_centred(canvas, glass, "123")
    if chip not in CHIPS[1:]:
        return canvas.bursts()
    # On another chip than this, it comes out shifted.
    return [*Canvas(RED).bursts(), canvas.burst(glass, memory_of(chip)[1])]


def is_right(viewer: Viewer, view: View, glass: Rect, chip: str) -> bool:
    return viewer.choose(
        "Do you see all of this?\n  - a thin white line along all four edges"
        "\n  - a red, a green and a blue bar, from the top down"
        "\n  - '123' in the middle, upright and not reflected", YES_NO,
        lambda: proof(view, glass, chip))
