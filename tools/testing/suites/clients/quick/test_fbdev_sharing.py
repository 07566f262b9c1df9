# SPDX-License-Identifier: GPL-2.0-or-later
"""Several programs use /dev/fbN at once, and none holds up another."""

import pytest

from harness import console, mapped, pictures, workloads
from harness.client import Client
from vm import host, programs

SMALL = {"size": (240, 64)}


@pytest.fixture
def meddle(rig):
    rig.guest.install(programs.build(host.TOP / "tools/testing/suites/faults"
                                     / "meddle"))


def draw(screen, client, buffer, seed):
    picture = pictures.noise(screen.size, seed)
    client.load(buffer, picture)
    client.run()
    screen.expect(picture)
    return picture


def test_mappings_through_two_nodes(rig):
    screen = rig.screen(**SMALL)
    first = screen.open_client(screen.fbdev)
    buffer = first.fbdev()
    draw(screen, first, buffer, 0)

    rig.guest.run(f"mknod /dev/fb-copy c 29 {screen.fbdev[7:]}")
    second = Client(rig.guest, "/dev/fb-copy")
    rig.guest.run("rm /dev/fb-copy")
    second.fbdev()
    for seed, client in enumerate([second, first, first, second, second], 1):
        draw(screen, client, buffer, seed)

    # This frees the second node.
    second.close()
    for seed in 6, 7:
        draw(screen, first, buffer, seed)


def test_a_write_that_waits_for_its_source(rig, meddle):
    screen = rig.screen(**SMALL)
    client = screen.open_client(screen.fbdev)
    buffer = client.fbdev()
    rig.guest.run(f"modprobe stall; meddle copy /dev/stall {screen.fbdev} & "
                  "usleep 50000")

    rig.guest.write(console.TTY, "text")
    text = console.framebuffer(screen, screen.fbdev)
    assert text.any()
    screen.expect(text)
    client.add("pan 0 0")
    client.pwrite(0, bytes(buffer.pitch))
    picture = draw(screen, client, buffer, 1)

    rig.guest.run("pidof meddle; sleep 3")
    picture[0, :128] = 0xff
    screen.expect(picture)


def test_a_write_from_the_device_itself(rig, meddle):
    screen = rig.screen(**SMALL)
    client = screen.open_client(screen.fbdev)
    picture = draw(screen, client, client.fbdev(), 1)
    rig.guest.run(f"meddle copy {screen.fbdev} {screen.fbdev}")
    screen.expect(picture)


@pytest.mark.parametrize("call", ["fsync", "vsync", "pan 0 0"])
def test_frames_beside_a_program_that_waits_for_vsync(rig, call):
    screen = rig.screen(**SMALL)
    other = Client(rig.guest, screen.fbdev)
    for _ in range(120):
        other.add("vsync")
    other.start()

    run = mapped.play(screen, workloads.video(screen.size, 20), None,
                      after=[call])
    assert len(run.shown_ns) == 20 and run.torn == 0 and run.fps > 55, run
    other.finish()
    other.close()


@pytest.mark.parametrize("ending", ["echo 4 > graphics/fb*/blank",
                                    "basename $PWD > driver/unbind"])
def test_the_display_goes_off_during_a_wait_for_vsync(rig, ending):
    screen = rig.screen(**SMALL)
    client = screen.open_client(screen.fbdev)
    for _ in range(30):
        client.add("vsync")
    client.start()
    rig.guest.run(f"usleep 100000; cd {screen.device}; "
                  + ending.replace("fb*", screen.fbdev[5:]))
    try:
        client.finish()
    except OSError:
        assert not screen.bound
    assert screen.state()["backlight"] == 0


def test_beside_a_commit_that_waits_for_its_fence(rig):
    """That commit holds the modeset locks, and a pan holds the console's."""
    screen = rig.screen(**SMALL)
    other = Client(rig.guest, screen.fbdev)
    memory = other.fbdev()
    picture = pictures.noise(screen.size)
    screen.client.add("in-fence")
    screen.client.add("mode 0")
    screen.client.view(screen.size)
    screen.client.flip(screen.client.buffer(picture))
    screen.client.start()
    rig.guest.sleep(0.1)

    other.load(memory, picture)
    other.add("pan 0 0")
    with pytest.raises(OSError, match="busy"):
        other.run(timeout_s=30)
    other.close()
    rig.guest.run(f"kill -KILL {screen.client.pid}")
    with pytest.raises(host.Error, match="paint has died"):
        screen.client.finish()
    screen.close_client()
