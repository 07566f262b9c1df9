# SPDX-License-Identifier: GPL-2.0-or-later
"""/dev/fbN shows what it is given, wherever the console is."""

import errno
import random

import pytest

from harness import console, pictures
from harness.panel import Panel


@pytest.fixture(params=["other-first", "panel-first"])
def screen(request, rig):
    """The console goes to the display that probes first."""
    if request.param == "other-first":
        rig.guest.run("modprobe vkms")
    screen = rig.screen(size=(135, 240), offset=(52, 40))
    rig.guest.run("modprobe vkms")
    assert screen.fbdev == f"/dev/fb{int(request.param == 'other-first')}"
    yield screen
    rig.guest.run("rmmod vkms")


def raw(picture):
    return pictures.encode(picture, "RGB565").tobytes()


def write(screen, seed):
    picture = pictures.noise(screen.size, seed)
    screen.guest.write(screen.fbdev, raw(picture))
    return picture


def test_write_needs_no_modeset(screen):
    screen.expect(write(screen, 1))
    assert screen.state()["backlight"] == 1

    # It also works after a KMS client has left the output off.
    screen.check()
    screen.client.add("off")
    screen.client.run()
    screen.close_client()
    screen.expect(write(screen, 2))
    assert screen.state()["backlight"] == 1


def test_mmap_needs_no_modeset(screen):
    client = screen.open_client(screen.fbdev)
    buffer = client.fbdev()
    for seed in 1, 2:
        picture = pictures.noise(screen.size, seed)
        client.load(buffer, picture)
        client.run()
        screen.expect(picture)
    assert screen.state()["backlight"] == 1


def test_each_of_two_panels(rig):
    screens = rig.plug(Panel(), Panel(rotation=90))
    written = [write(screen, seed) for seed, screen in enumerate(screens)]
    for screen, picture in zip(screens, written):
        screen.expect(picture)


def error_of(client, *command):
    client.add(*command)
    with pytest.raises(OSError) as refusal:
        client.run()
    return refusal.value.errno


@pytest.mark.parametrize("size, rotation, block", [
    ((240, 320), 0, 480), ((170, 320), 0, 65536), ((172, 320), 90, 77),
    ((135, 240), 0, 270)])
def test_a_raw_picture_has_no_padding(rig, size, rotation, block):
    screen = rig.screen(size=size, rotation=rotation)
    picture = pictures.noise(screen.size)
    rig.guest.write("/tmp/picture.raw", raw(picture))
    rig.guest.run(f"dd if=/tmp/picture.raw of={screen.fbdev} bs={block}")
    screen.expect(picture)
    assert rig.guest.read(screen.fbdev) == raw(picture)
    assert int(rig.guest.run(f"cat {screen.device}/graphics/*/stride")) \
        == 2 * screen.size[0]


def test_closing_does_not_wait_for_the_bus(rig):
    screen = rig.screen(size=(240, 40), te=False, props={"write-only": True})
    picture = pictures.noise(screen.size)
    rig.guest.write("/tmp/picture.raw", raw(picture))
    start_ns = screen.state()["now_ns"]
    rig.guest.run("for y in $(seq 0 39); do dd if=/tmp/picture.raw "
                  f"of={screen.fbdev} bs=480 count=1 skip=$y seek=$y "
                  "conv=notrunc; done")
    state = screen.state()
    assert state["now_ns"] - start_ns < 10 * state["period_ns"]
    screen.expect(picture)


def test_writes_of_any_size_at_any_offset(screen):
    memory = bytearray(raw(write(screen, 1)))
    client = screen.open_client(screen.fbdev)
    pitch, end = 2 * screen.size[0], len(memory)
    for offset, count in [(0, 1), (5 * pitch, pitch), (8 * pitch - 2, 2),
                          (10 * pitch - 1, 2), (4001, 9000), (end - 1, 1)]:
        data = random.Random(offset).randbytes(count)
        memory[offset:offset + count] = data
        client.pwrite(offset, data)
        assert client.run().numbers("written") == [[count]]
        assert screen.guest.read(screen.fbdev) == memory
        screen.expect(console.framebuffer(screen, screen.fbdev))

    client.pwrite(end - 2, bytes(10))
    assert client.run().numbers("written") == [[2]]
    client.pwrite(end, bytes(2))
    assert error_of(client, "stamp") == errno.ENOSPC


@pytest.mark.parametrize("rotate", [0, 1])
def test_the_console_on_rows_that_are_not_whole_words(rig, rotate):
    """It draws the same as on rows that are one pixel longer."""
    seen = []
    for width in 134, 133:
        screen = rig.screen(size=(width, 240))
        rig.guest.run(f"echo {rotate} > /sys/class/graphics/fbcon/rotate; "
                      r"{ printf '\033c'; seq -f 'line %g' 40; "
                      r"printf '\033[44mblue\033[K'; } > " + console.TTY)
        text = console.framebuffer(screen, screen.fbdev)
        screen.expect(text)
        seen.append(text[:, -128:] if rotate else text[:, :128])
        rig.guest.run("echo 0 > /sys/class/graphics/fbcon/rotate")
    assert seen[0].any() and (seen[0] == seen[1]).all()


def test_what_it_cannot_do_is_refused(screen):
    width, height = screen.size
    client = screen.open_client(screen.fbdev)
    for command in (("var", width, height, width, 2 * height, 0, 0, 16),
                    ("var", width + 8, height, width + 8, height, 0, 0, 16),
                    ("var", width, height, width, height, 0, 0, 32),
                    ("var", width, height // 2, width, height, 0, 8, 16),
                    ("pan", 0, 1), ("pan", 1, 0)):
        assert error_of(client, *command) == errno.EINVAL, command

    # A smaller size is rounded up, and the program is told.
    client.add("var", width - 4, height - 4, width - 4, height - 4, 0, 0, 16)
    assert client.run().numbers("var") \
        == [[width, height, width, height, 0, 0, 16]]
    screen.expect(write(screen, 1))


@pytest.mark.parametrize("level", [1, 4], ids=["normal", "powerdown"])
def test_blanking(screen, level):
    client = screen.open_client(screen.fbdev)
    buffer = client.fbdev()
    client.add("blank", level)
    client.add("vsync")
    client.load(buffer, pictures.noise(screen.size, 1))
    client.add("fsync")
    client.run()
    screen.settle()
    assert screen.state()["backlight"] == 0

    # The console redraws itself if it is on this display.
    client.add("blank 0")
    client.run()
    screen.expect(console.framebuffer(screen, screen.fbdev)
                  if screen.fbdev == "/dev/fb0"
                  else pictures.noise(screen.size, 1))
    assert screen.state()["backlight"] == 1
    client.load(buffer, pictures.noise(screen.size, 2))
    client.run()
    screen.expect(pictures.noise(screen.size, 2))


def test_waiting_for_the_vblank(screen):
    client = screen.open_client(screen.fbdev)
    for _ in range(12):
        client.add("vsync")
        client.add("stamp")
    times = [time for time, _, _ in client.run().numbers("frame")]
    assert (times[-1] - times[1]) / 10 \
        == pytest.approx(screen.state()["period_ns"], rel=0.02)


def test_a_kms_client_keeps_the_display(screen):
    screen.check(pictures.card(screen.size))
    picture = write(screen, 1)
    screen.expect(pictures.card(screen.size))
    screen.close_client()
    screen.expect(picture)


def test_a_mapping_outlives_the_driver(rig):
    screen = rig.screen(size=(135, 240))
    client = screen.open_client(screen.fbdev)
    buffer = client.fbdev()
    for seed in range(20):
        client.load(buffer, pictures.noise(screen.size, seed))
        client.sleep(0.01)
    client.add("fsync")
    client.start()
    rig.guest.run(f"cd {screen.device}; basename $PWD > driver/unbind")
    client.finish()
    assert screen.state()["backlight"] == 0
    assert rig.guest.attempt("rmmod sitronix-dbi").status
    screen.close_client()
    assert "sdbi" not in rig.guest.run("cat /proc/[0-9]*/comm")
