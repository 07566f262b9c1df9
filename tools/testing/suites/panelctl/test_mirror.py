# SPDX-License-Identifier: GPL-2.0-or-later
"""panelctl mirror follows a second display, which is vkms."""

import re

import numpy as np
import pytest

from harness import console, mirror, pictures, timing, video, workloads
from harness.mirror import CARD, CONNECTOR, running, set_mode, twice
from harness.panel import Panel

GLASS = (320, 240)
long = pytest.mark.long


@pytest.fixture(scope="session")
def boot():
    return mirror.boot


@pytest.fixture
def screen(rig):
    return rig.screen(rotation=90)


@pytest.fixture
def source(screen):
    return screen.open_client(CARD)


def show(source, picture, format="XRGB8888"):
    buffer = source.buffer(picture, format)
    set_mode(source, buffer)
    return buffer


def expect_console(screen):
    screen.guest.sleep(0.5)
    text = mirror.console(screen.guest)
    assert text.any()
    video.expect_like(screen, video.scaled(text, GLASS), 45)


def is_off(screen):
    screen.guest.sleep(0.5)
    return not screen.state()["backlight"] and not screen.state()["awake"]


def shared_buffers(guest):
    """Those that the panel has imported, and the mirror's own hold on any"""
    return int(guest.run(
        "(grep -x '.spi0.0' /sys/kernel/debug/dma_buf/bufinfo; "
        "ls -l /proc/$(pidof panelctl)/fd | grep dmabuf) | wc -l"))


def test_the_console_a_program_and_the_console_again(screen):
    """The program starts after the mirror, and ends without tidying up."""
    guest = screen.guest
    guest.write(console.TTY, console.CLEAR + "The console\r\n")
    with running(guest) as program:
        expect_console(screen)
        guest.write(console.TTY, "\033[33mgoes on.")
        expect_console(screen)
        before = shared_buffers(guest)

        source = screen.open_client(CARD)
        for seed in range(3):
            show(source, twice(pictures.noise(GLASS, seed)))
            screen.expect(pictures.noise(GLASS, seed))

        screen.close_client()
        expect_console(screen)
        assert shared_buffers(guest) == before
        assert program.output() == "Mirroring card0-Virtual-1, 640x480.\n"


def test_drawing_into_the_shown_buffer(screen, source):
    picture = pictures.noise(GLASS)
    buffer = show(source, twice(picture))
    with running(screen.guest):
        screen.expect(picture)
        for x, y in (0, 0), (319, 239), (100, 77):
            picture[y, x] ^= 0xff
            screen.clear("state")
            source.load(buffer, twice(picture),
                        (2 * x, 2 * y, 2 * x + 2, 2 * y + 2))
            source.run()
            screen.expect(picture)
            assert screen.state()["bytes"] < 5000


@pytest.mark.parametrize("options, src, dst", [
    ("", (0, 0, 800, 400), (0, 40, 320, 160)),
    pytest.param("--fit cover", (133, 0, 533, 400), (0, 0, 320, 240),
                 marks=long),
    pytest.param("--fit stretch", (0, 0, 800, 400), (0, 0, 320, 240),
                 marks=long),
    ("--crop 120x120+501+33", (501, 33, 120, 120), (40, 0, 240, 240)),
    pytest.param("--crop 400x400+600+100 --fit stretch",
                 (600, 100, 200, 300), (0, 0, 320, 240), marks=long),
    pytest.param("--crop 200x300+10+20 --fit cover", (10, 95, 200, 150),
                 (0, 0, 320, 240), marks=long)])
def test_fit_and_crop(screen, source, options, src, dst):
    picture = video.photograph((800, 400))
    show(source, picture)
    with running(screen.guest, options):
        video.expect_like(screen, video.pasted(
            pictures.solid(GLASS), video.scaled(picture, dst[2:], src),
            *dst[:2]), 42)


@long
def test_a_crop_of_the_size_of_the_glass_is_exact(screen, source):
    picture = pictures.noise(mirror.SIZE)
    show(source, picture, "RGB565")
    with running(screen.guest, "--crop 320x240+161+121"):
        screen.expect(picture[121:361, 161:481])


@long
def test_a_crop_outside_the_mode(screen, source):
    show(source, pictures.noise(mirror.SIZE))
    picture = pictures.noise((1024, 768))
    with running(screen.guest, "--crop 320x240+700+0") as program:
        assert is_off(screen)
        assert "--crop lies outside card0-Virtual-1, 640x480" \
            in program.output()
        show(source, picture)
        screen.guest.sleep(0.5)
        screen.expect(picture[:240, 700:1020])


@long
@pytest.mark.parametrize("panel, dst", [
    (dict(chip="st7735s", size=(128, 128), hz=15_000_000), (0, 28, 128, 72)),
    (dict(rotation=90, props={"sitronix,virtual-size": "<640 640>"}),
     (0, 30, 320, 180))], ids=["128x128", "virtual-size"])
def test_1080p(rig, panel, dst):
    """A look cannot afford every row of it, yet one row's change must show."""
    screen = rig.screen(**panel)
    source = screen.open_client(CARD)
    picture = video.photograph((1920, 1080)).copy()
    buffer = show(source, picture)
    with running(rig.guest):
        video.expect_like(screen, video.pasted(
            pictures.solid(screen.size), video.scaled(picture, dst[2:]),
            *dst[:2]), 33)
        _, cpu_ns = timing.record(screen, lambda: source.sleep(2))
        assert cpu_ns < 0.02 * 2e9

        # These rows are the middle ones of a row of the glass.
        shrink = 1080 // dst[3]
        for y in (n * shrink + shrink // 2 for n in (1, 20, 43)):
            before = screen.seen()
            picture[y] ^= 0x80
            source.load(buffer, picture, (0, y, 1920, y + 1))
            source.sleep(0.4)
            source.run()
            box = pictures.changed(before, screen.seen())
            assert box and box[1] == dst[1] + y // shrink


def test_modes_blanking_and_unplugging(rig, screen, source):
    rig.allow_log("vkms: .* User-defined mode not supported")
    guest, picture = screen.guest, pictures.noise(GLASS)
    with running(guest):
        show(source, picture)
        screen.expect(picture)

        source.add("off")
        source.run()
        assert is_off(screen) and not shared_buffers(guest)
        show(source, twice(picture[::-1]))
        guest.sleep(0.5)
        screen.expect(picture[::-1])

        guest.write(f"{CONNECTOR}/status", "off")
        assert is_off(screen)
        guest.write(f"{CONNECTOR}/status", "detect")
        assert not is_off(screen)
        screen.expect(picture[::-1])


@long
def test_console_switches_and_blanking(screen):
    guest = screen.guest
    guest.write("/dev/tty2", console.CLEAR + "\033[32mThe second console")
    guest.write(console.TTY, console.CLEAR + "The first")
    with running(guest):
        for number in 2, 1:
            before = screen.seen()
            guest.run(f"chvt {number}")
            expect_console(screen)
            assert pictures.changed(before, screen.seen())
        guest.write("/sys/class/graphics/fb0/blank", "4")
        assert is_off(screen)
        guest.write("/sys/class/graphics/fb0/blank", "0")
        expect_console(screen)


@long
def test_a_program_can_always_become_master(screen):
    """Also while the source is off, and as soon as another has ended."""
    guest = screen.guest
    with running(guest):
        for n in range(12):
            source = screen.open_client(CARD)
            show(source, pictures.solid((64, 48)))
            if n % 2:
                source.add("off")
                source.run()
            guest.sleep(0.013 * n)
        clients = guest.read("/sys/kernel/debug/dri/0/clients").decode()
        assert re.findall(r"panelctl +\d+ +\d+ +([yn]) ", clients) == ["n"]


def test_the_panel_is_unbound(screen, source):
    guest, picture = screen.guest, pictures.noise(GLASS)
    show(source, twice(picture))
    name = screen.device.split("/")[-1]
    driver = "/sys/bus/spi/drivers/sitronix-dbi"
    with running(guest) as program:
        for _ in range(2):
            guest.write(f"{driver}/unbind", name)
            guest.sleep(0.3)
            assert not shared_buffers(guest)
            guest.write(f"{driver}/bind", name)
            guest.sleep(0.6)
            screen.expect(picture)
        assert f"Waiting for the panel {name} to come back" in program.output()


@long
def test_a_swap_chain_is_read_before_it_is_drawn_in_again(screen, source):
    """The program wipes each buffer as soon as that has left the screen."""
    frames = workloads.video(GLASS).frames[:5]
    buffers = [show(source, twice(frames[0])) for _ in range(2)]
    wiped = pictures.solid(mirror.SIZE)
    with running(screen.guest):
        screen.expect(frames[0])
        screen.clear("scans")
        for n in range(30):
            source.load(buffers[n % 2], wiped, (0, 0, 640, 100))
            source.sleep(0.008)
            source.load(buffers[n % 2], twice(frames[n % 5]))
            source.flip(buffers[n % 2])
        source.run()
        screen.expect(frames[-1])
        whole = [run.hash in map(screen.hash, frames)
                 for run in screen.scans()]
        assert len(whole) > 15 and all(whole)


def flip_for_a_while(screen, source, buffers, flips, blocking=False):
    """Returns how many pictures the glass shows meanwhile."""
    screen.clear("scans")
    for n in range(flips):
        if blocking:
            source.add("attach", buffers[n % len(buffers)].id)
            source.add("commit")
            source.sleep(0.0005)
        else:
            source.flip(buffers[n % len(buffers)])
    source.run()
    return len(screen.scans())


def dots(count):
    frames = [pictures.solid(mirror.SIZE) for _ in range(count)]
    for n, frame in enumerate(frames):
        frame[:8, 16 * n:16 * n + 8] = 255
    return frames


@long
@pytest.mark.parametrize("options, blocking, least, most", [
    ("--fps 5", False, 9, 12), ("--fps 30", False, 54, 62),
    ("", False, 110, 121), ("", True, 110, 121)])
def test_rate(screen, source, options, blocking, least, most):
    """A program that makes blocking commits has its card locked meanwhile."""
    buffers = [show(source, frame) for frame in dots(7)]
    with running(screen.guest, options):
        assert least <= flip_for_a_while(screen, source, buffers, 120,
                                         blocking) <= most


@long
def test_buffers_are_shown_with_no_copy_and_then_let_go(screen, source):
    guest = screen.guest
    buffers = [show(source, frame) for frame in dots(20)]

    def usage():
        flip_for_a_while(screen, source, buffers, 100)
        assert shared_buffers(guest) <= 2 * 9
        guest.sleep(1)
        # The source's buffer, and the copy of it
        assert shared_buffers(guest) == 2 * 2
        return guest.run(f"cd /proc/{program.pid}; ls fd | wc -l; wc -l maps; "
                         "grep -E 'RssAnon|VmSize' status")

    with running(guest) as program:
        for n in range(30):
            source.flip(buffers[n % 2])
        source.add("read /sys/kernel/debug/dma_buf/bufinfo")
        listing = "\n".join(source.run().text("read"))
        assert len(re.findall(r"\tdrm\t.*\n.*Attached.*\n\tspi0.0",
                              listing)) == 2, listing

        first = usage()
        assert [usage(), usage()] == [first, first]


def planes_of(source, with_video):
    """A desktop, perhaps a video, and a pointer. Returns how to move that."""
    desktop, film = pictures.noise(GLASS, 1), pictures.noise((100, 80), 2)
    arrow = np.dstack([pictures.noise((16, 16), 3),
                       np.tri(16, dtype=np.uint8) * 255])
    arrow[arrow[..., 3] == 0] = 0
    show(source, twice(desktop))
    if with_video:
        source.overlay(1, source.buffer(twice(film)), (60, 40, 200, 160))
        desktop = video.pasted(desktop, film, 30, 20)
    pointer = video.buffer(source, twice(arrow), "ARGB8888")

    def move(x, y):
        source.overlay(2, pointer, (2 * x, 2 * y, 32, 32))
        source.commit()
        over = video.pasted(desktop, arrow[..., :3], x, y)
        mask = video.pasted(pictures.solid(GLASS), arrow[..., [3] * 3], x, y)
        return np.where(mask, over, desktop)

    return move


@pytest.mark.parametrize("with_video", [pytest.param(False, marks=long), True])
def test_the_pointer_and_a_video(screen, source, with_video):
    move = planes_of(source, with_video)
    with running(screen.guest):
        for place in (200, 150), (120, 90), (-5, -7), (310, 230):
            screen.expect(move(*place))
    # Nothing of the mirror's is left in the properties of the planes.
    screen.close_client()
    screen.show(pictures.solid(GLASS))
    picture = pictures.noise(GLASS)
    screen.client.overlay(1, screen.client.buffer(picture))
    screen.client.commit()
    screen.expect(picture)


@long
def test_planes_stay_inside_the_crop(screen, source):
    move = planes_of(source, True)
    with running(screen.guest, "--crop 480x480+80+0"):
        for place in (35, 50), (272, 100), (0, 0):
            wanted = move(*place)
            wanted[:, :40] = wanted[:, 280:] = 0
            screen.expect(wanted)


@pytest.fixture
def panels(rig):
    """Unlike vkms, a second panel has planes for YUV that scale."""
    screen, other = rig.plug(Panel(rotation=90), Panel(rotation=90, props={
        "sitronix,virtual-size": "<640 480>"}))
    return screen, other, f"-d {screen.card} --from {other.card}"


@long
@pytest.mark.parametrize("format, properties", [
    ("NV12", dict(COLOR_ENCODING=video.BT709, COLOR_RANGE=video.FULL)),
    ("YUV420", dict(rotation=2)),
    ("YUYV", dict(rotation=8 | 16, alpha=0x8000)),
    ("RGB565", dict(rotation=4, zpos=2))])
def test_video_is_as_the_source_shows_it(panels, format, properties):
    screen, other, options = panels
    source = other.client
    show(source, video.text(mirror.SIZE, 2))
    film = video.buffer(source, video.photograph((321, 201)), format, 8)
    source.overlay(1, film, (-60, 100, 500, 420), (10, 6, 300, 190),
                   **properties)
    veil = np.dstack([pictures.solid((40, 40), (0, 255, 0)),
                      np.full((40, 40), 100, np.uint8)])
    source.overlay(2, video.buffer(source, veil, "ARGB8888"),
                   (300, 60, 200, 120), pixel_blend_mode=video.COVERAGE,
                   zpos=1)
    source.commit()
    with running(screen.guest, options):
        video.expect_like(screen, other.seen(), 34, f"mirror-{format}")


@long
def test_the_source_is_unbound(panels):
    screen, other, options = panels
    guest, picture = screen.guest, pictures.noise(GLASS)
    name = other.device.split("/")[-1]
    driver = "/sys/bus/spi/drivers/sitronix-dbi"
    with running(guest, options):
        show(other.client, twice(picture))
        guest.sleep(0.5)
        screen.expect(picture)
        guest.write(f"{driver}/unbind", name)
        other.close_client()
        assert is_off(screen) and not shared_buffers(guest)

        guest.write(f"{driver}/bind", name)
        show(other.client, twice(picture[::-1]))
        guest.sleep(0.5)
        screen.expect(picture[::-1])


@long
def test_without_the_heap(screen, source):
    picture = pictures.noise(GLASS)
    show(source, twice(picture))
    screen.guest.run("mv /dev/dma_heap /dev/elsewhere")
    with running(screen.guest):
        screen.expect(picture)
    screen.guest.run("mv /dev/elsewhere /dev/dma_heap")


@long
@pytest.mark.parametrize("name", ["Virtual-1", "card0", CARD,
                                  "card0-Virtual-1"])
def test_from(screen, name):
    assert screen.guest.run(f"panelctl mirror -s 0.1 --from {name}") \
        == "Mirroring card0-Virtual-1, 640x480.\n"


def test_refusals(screen):
    def refused(command, status):
        result = screen.guest.attempt(command)
        assert result.status == status, result
        return result.output

    assert "'HDMI-A-1' is no card or connector; the other displays are: " \
        "card0-Virtual-1\n" in refused("panelctl mirror --from HDMI-A-1", 1)
    assert "is the panel itself" \
        in refused(f"panelctl mirror --from {screen.card}", 1)
    assert "enlarges at most 8 times" \
        in refused("panelctl mirror --crop 20x20+0+0", 2)

    screen.guest.run("mkdir -p /etc; echo pi:x:1000:1000::/: > /etc/passwd; "
                     "echo pi:x:1000: > /etc/group")
    as_user = "su pi -c '/usr/local/bin/panelctl mirror'"
    assert "sudo" in refused(as_user, 1)
    screen.guest.run(f"chmod a+rw {screen.card}")
    assert "sudo" in refused(as_user, 1)
    screen.guest.run(f"chmod a+rw {CARD}")
    assert "needs root; use sudo" in refused(as_user, 1)
    screen.guest.run(f"chmod 600 {CARD}")

    screen.check()
    assert "another program holds" in refused("panelctl mirror", 4)


@pytest.mark.parametrize("option, values", [
    ("--fit", ["", "fill"]),
    ("--fps", ["", "0", "-1", "nan", "30fps", "1e9"]),
    ("--crop", ["", "320x240", "320x240+1", "0x240+0+0", "320x240+-1+0",
                "320x240+0+0+0", "320x240+0+0 ", "99999999999x1+0+0"])])
def test_bad_values(host_panelctl, option, values):
    for value in values:
        result = host_panelctl("mirror", option, value, text=True)
        assert result.returncode == 2
        assert f"{option} takes" in result.stderr
        assert f"not '{value}'" in result.stderr
