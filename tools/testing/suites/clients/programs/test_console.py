# SPDX-License-Identifier: GPL-2.0-or-later
"""fbcon, compared with text that the host renders in the same font."""

import gzip

import numpy as np
import pytest

from clients.session import recipe
from harness import console, pictures, workloads

GREY = 0xaa


def glyphs(session, name):
    """The bitmaps of a PSF font, whose first 128 are ASCII."""
    font = gzip.decompress(
        session.read(f"/usr/share/consolefonts/{name}.psf.gz"))
    start, _, _, _, height, width = \
        (4, 0, 0, 0, font[3], 8) if font[0] == 0x36 \
        else np.frombuffer(font, "<u4", 6, 8)
    data = np.frombuffer(font, "u1", 128 * height * -(-int(width) // 8), start)
    return np.unpackbits(data.reshape(128, height, -1), axis=2)[..., :width]


def check_scrolling(screen, font):
    height, width = font.shape[1:]
    columns, rows = screen.size[0] // width, screen.size[1] // height
    lines = workloads.text_lines(columns, rows + 5)
    screen.guest.write(console.TTY, console.CLEAR + "".join(lines[:rows]))
    for top in range(5):
        page = np.block([[font[ord(letter)] for letter in line]
                         for line in lines[top:top + rows]])
        picture = pictures.solid(screen.size)
        picture[:rows * height, :columns * width] = page[..., None] * GREY
        screen.expect(picture)
        screen.guest.write(console.TTY, lines[top + rows])


@pytest.mark.parametrize("rotation", [0, 90])
def test_text_scrolling_and_a_font_change(plug, session, keep, rotation):
    screen = plug(rotation=rotation)
    session.run(recipe("Console"))
    check_scrolling(screen, glyphs(session, "Lat15-Terminus12x6"))
    keep(screen)
    session.run(f"setfont -C {console.TTY} Lat15-VGA16")
    check_scrolling(screen, glyphs(session, "Lat15-VGA16"))


def test_blanking(plug, session):
    """The console blanks after a minute without output, until it is woken."""
    screen = plug()
    session.run(recipe("Console"))
    screen.guest.write(console.TTY, "text\033[9;1]")
    text = console.framebuffer(screen, screen.fbdev)
    assert text.any()
    screen.expect(text)

    screen.guest.sleep(65)
    assert not screen.state()["backlight"] and not screen.state()["awake"]
    screen.guest.write(console.TTY, "\033[9;0]\033[13]")
    screen.expect(text)
    assert screen.state()["backlight"]
