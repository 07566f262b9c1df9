# SPDX-License-Identifier: GPL-2.0-or-later
"""The sysfs files format and dither act on a running panel."""

import numpy as np
import pytest

from harness import chips, pictures, timing, workloads
from harness.chips import RGB444, RGB565, RGB666, SMALL_GLASS
from harness.panel import DEPTH


def write(screen, name, text):
    screen.guest.write(f"{screen.device}/{name}", f"{text}\n")


def read(screen, name):
    return screen.guest.read(f"{screen.device}/{name}").decode().strip()


def expect(screen, picture, format):
    """The glass has the picture at this depth, and no deeper."""
    screen.settle()
    seen = screen.seen()
    assert not pictures.changed(*(pictures.cut(p, DEPTH[format])
                                  for p in (seen, picture)))
    levels = {RGB444: 16, RGB565: 32, RGB666: 64}[format]
    assert len(np.unique(seen[..., 0])) == levels


@pytest.mark.parametrize("chip, bus", [
    ("st7789vw", "spi-4line"), ("st7735s", "spi-4line"),
    *(pytest.param(*case, marks=pytest.mark.long) for case in [
        ("st7789vw", "spi-3line-packed"), ("st7789vw", "8080-16"),
        ("st7713", "6800-8"), ("st7787", "spi-3line")])])
def test_the_picture_is_shown_again_in_each_format(rig, chip, bus):
    screen = chips.plug(rig, chip, bus, rotation=90, **SMALL_GLASS)
    picture = pictures.noise(screen.size)
    screen.check(picture)
    assert read(screen, "format") == RGB565
    for format in RGB444, RGB666, RGB565:
        write(screen, "format", format)
        assert read(screen, "format") == format
        expect(screen, picture, format)


@pytest.mark.parametrize("te", [True, False])
def test_no_scan_between_is_wrong(rig, te):
    """These colours are the same at every depth."""
    screen = rig.screen(size=(64, 320), te=te, props={"write-only": True})
    frames = [(frame >> 7) * 255
              for frame in workloads.corners(screen.size).frames]
    changes = [f"format {RGB444}", "dither 1", f"format {RGB666}", "dither 0"]
    run = timing.play(screen, workloads.Film([frames[0]] * 2, 12), before={
        3 * n: f"write {screen.device}/{change}"
        for n, change in enumerate(changes)})
    assert {(scans.hash, scans.flags) for scans in screen.scans()} \
        == {(screen.hash(frames[0]), "DL-")}, run


def test_a_format_lasts_through_blanking_and_partial_mode(rig):
    screen = chips.plug(rig, "st7735s", **SMALL_GLASS)
    picture = pictures.noise(screen.size)
    screen.client.add("off")
    screen.client.run()
    write(screen, "format", RGB444)
    screen.show(picture)
    expect(screen, picture, RGB444)

    write(screen, "partial_area", "5 20")
    write(screen, "format", RGB666)
    write(screen, "partial_area", "off")
    expect(screen, picture, RGB666)


def test_dither(rig):
    screen = rig.screen(format=RGB444, **SMALL_GLASS)
    screen.check(pictures.solid(screen.size, (40, 40, 40)))
    for value, shades in ("1", 2), ("0", 1):
        write(screen, "dither", value)
        screen.settle()
        assert read(screen, "dither") == value
        assert len(np.unique(screen.seen())) == shades


def test_a_format_that_the_chip_lacks_is_refused(rig):
    screen = chips.plug(rig, "st7796s", **SMALL_GLASS)
    for name, text in ("format", RGB444), ("format", "16"), ("dither", "2"):
        with pytest.raises(OSError):
            write(screen, name, text)
    assert (read(screen, "format"), read(screen, "dither")) == (RGB565, "0")
    screen.check()
