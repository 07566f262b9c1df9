# SPDX-License-Identifier: GPL-2.0-or-later
"""A device with two pages, and with 32 bits a pixel, as the recipes say."""

import errno
from itertools import groupby

import pytest

from clients.session import recipe
from harness import pictures
from vm.machine import Machine

WIDTH, HEIGHT = 240, 320


def boot_with_the_recipes(kernel=None):
    return Machine(kernel, cmdline=" ".join(
        recipe("Programs on the framebuffer", block) for block in (0, 1)))


@pytest.fixture(scope="session")
def boot():
    return boot_with_the_recipes


@pytest.fixture(params=["fb0", "fb1"])
def screen(request, rig):
    if request.param == "fb1":
        rig.guest.run("modprobe vkms")
    screen = rig.screen()
    assert screen.fbdev == f"/dev/{request.param}"
    screen.open_client(screen.fbdev)
    yield screen
    rig.guest.attempt("rmmod vkms")


def test_every_page_can_be_drawn_on_and_shown(screen):
    client = screen.client
    buffer = client.fbdev()
    assert buffer.format == "XRGB8888"
    client.add("graphics 1")
    client.add("var")
    assert client.run().numbers("var") \
        == [[WIDTH, HEIGHT, WIDTH, 2 * HEIGHT, 0, 0, 32]]

    def expect(top):
        client.run()
        screen.expect(pages[top:top + HEIGHT])

    pages = pictures.noise((WIDTH, 2 * HEIGHT))
    client.load(buffer, pages, (0, 0, WIDTH, 2 * HEIGHT))
    for top in HEIGHT, 0, 101:
        client.add("pan 0", top)
        expect(top)

    client.add("var", WIDTH, HEIGHT, WIDTH, 2 * HEIGHT, 0, HEIGHT, 32)
    expect(HEIGHT)

    # Changes to the second page show without another pan.
    pages[400:500] ^= 0xff
    client.load(buffer, pages, (0, 400, WIDTH, 500))
    expect(HEIGHT)
    pages[-1] ^= 0xff
    client.pwrite((2 * HEIGHT - 1) * buffer.pitch,
                  pictures.encode(pages[-1:], buffer.format).tobytes())
    expect(HEIGHT)

    client.add("pan 0", HEIGHT + 1)
    with pytest.raises(OSError) as refusal:
        client.run()
    assert refusal.value.errno == errno.EINVAL
    client.add("pan 0 0")
    expect(0)
    client.add("graphics 0")
    client.run()


def test_double_buffering_shows_each_frame_whole(screen):
    client = screen.client
    buffer = client.fbdev()
    frames = [pictures.noise((WIDTH, 2 * HEIGHT), n) for n in range(6)]
    screen.settle()
    screen.clear("scans")
    wanted = []
    for n, frame in enumerate(frames, 1):
        top = n % 2 * HEIGHT
        client.load(buffer, frame, (0, top, WIDTH, top + 100))
        client.sleep(0.02)
        client.load(buffer, frame, (0, top + 100, WIDTH, top + HEIGHT))
        client.add("pan 0", top)
        wanted.append(screen.hash(frame[top:top + HEIGHT]))
    client.run()
    screen.settle()
    # A change of the refresh rate splits a run of equal scans in two.
    shown = [name for name, _ in groupby(run.hash for run in screen.scans())]
    assert shown[1:] == wanted
