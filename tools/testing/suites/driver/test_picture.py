# SPDX-License-Identifier: GPL-2.0-or-later
"""The glass of an ST7789VW equals the framebuffer."""

import itertools

import pytest

from harness import console, pictures
from harness.client import CMA_HEAP
from harness.damage import Scribbler
from harness.panel import Panel, board_source
from harness.rig import Rig
from harness.screen import Screen
from vm.machine import Machine

GLASSES = {(240, 320): (0, 0), (240, 240): (0, 0), (240, 280): (0, 20),
           (172, 320): (34, 0), (170, 320): (35, 0), (135, 240): (52, 40)}
ROTATIONS = [0, 90, 180, 270]


@pytest.mark.parametrize("rotation", ROTATIONS)
@pytest.mark.parametrize("size", GLASSES, ids="{0[0]}x{0[1]}".format)
def test_glass_at_each_rotation(rig, size, rotation):
    screen = rig.screen(size=size, offset=GLASSES[size], rotation=rotation)
    mode = screen.client.modes()[0]
    assert (mode.width, mode.height) == screen.size
    Scribbler(screen, seed=sum(size) + rotation).run(8)


@pytest.mark.parametrize("size, rotation, te, count", [
    ((240, 320), 0, True, 200), ((135, 240), 90, False, 200),
    *(pytest.param(size, rotation, rotation < 180, 500, marks=pytest.mark.long)
      for size, rotation in zip(GLASSES, itertools.cycle(ROTATIONS[::-1])))])
def test_long_random_damage(rig, size, rotation, te, count):
    screen = rig.screen(size=size, offset=GLASSES[size], rotation=rotation,
                        te=te)
    scribbler = Scribbler(screen, seed=count + rotation)
    for _ in range(count // 50):
        scribbler.run(50)


@pytest.mark.parametrize("rotation", [0, 270])
@pytest.mark.parametrize("format", ["XRGB8888", "RGB565"])
def test_larger_offset_and_padded_framebuffer(rig, format, rotation):
    screen = rig.screen(rotation=rotation)
    Scribbler(screen, 1, format, margin=(13, 7), padding=36,
              offset=4100).run(12)


def test_panning(rig):
    screen = rig.screen()
    picture = pictures.noise((300, 400))
    buffer = screen.show(picture)
    for x, y in (60, 80), (1, 80), (1, 3):
        screen.client.view(screen.size, (x, y))
        screen.client.flip(buffer, [(0, 0, 1, 1)])
        screen.client.run()
        screen.expect(picture[y:y + 320, x:x + 240])


def test_prime_import(rig):
    Scribbler(rig.screen(), 2, source=CMA_HEAP).run(12)


@pytest.mark.parametrize("inverted, bgr", [(True, False), (False, True),
                                           (True, True)])
def test_inversion_and_colour_order(rig, inverted, bgr):
    rig.screen(inverted=inverted, bgr=bgr).check()


def test_a_wrong_colour_setting_shows(rig):
    picture = pictures.noise((240, 320))
    for name, seen in ("inverted", ~picture), ("bgr", picture[..., ::-1]):
        screen = rig.screen(lcd={name: True})
        screen.show(picture)
        screen.expect(seen)


@pytest.mark.parametrize("rotation", [0, 90])
def test_console(rig, rotation):
    screen = rig.screen(rotation=rotation)
    rig.guest.run(r"{ seq 70; printf '\033[31mred \033[44mon blue'; }"
                  f" > {console.TTY}")
    text = console.framebuffer(screen, screen.fbdev)
    assert (text[..., 0] > text[..., 2]).any(), "no red text"
    screen.expect(text)


def test_fbdev_mapping(rig):
    screen = rig.screen()
    client = screen.open_client(screen.fbdev)
    picture = pictures.noise(screen.size)
    client.load(client.fbdev(), picture)
    client.run()
    screen.expect(picture)


def test_panel_in_the_boot_device_tree():
    """The module is loaded by its alias, and unloading it unbinds the panel.
    """
    panel = Panel(supplies=True)
    with Machine(nodes=board_source([panel], {})) as guest:
        guest.new_log()
        rig, screen = Rig(guest), Screen(guest, panel, 0)
        rig.load()
        guest.run(f"modprobe $(cat {screen.device}/modalias)")
        screen.check()
        screen.close_client()
        guest.run("rmmod sitronix-dbi")
        rig.finish()
