# SPDX-License-Identifier: GPL-2.0-or-later
"""Workloads on the kernel's own console."""

import numpy as np

from . import timing, workloads
from .pictures import Picture
from .screen import Screen

TTY = "/dev/tty1"
CLEAR = "\033[H\033[2J"
SHOW_CURSOR, HIDE_CURSOR = "\033[?25h", "\033[?25l"
BLINK_S = 0.2


def framebuffer(screen: Screen, fbdev: str) -> Picture:
    """What the fbdev device holds."""
    folder = fbdev.replace("/dev", "/sys/class/graphics")
    pitch, bits = (int(screen.guest.read(f"{folder}/{name}"))
                   for name in ("stride", "bits_per_pixel"))
    width, height = screen.size
    rows = np.frombuffer(screen.guest.read(fbdev), np.uint8, height * pitch) \
        .reshape(height, pitch)[:, :width * bits // 8]
    if bits == 32:
        return np.array(rows.reshape(height, width, 4)[..., 2::-1])
    words = rows.copy().view("<u2")
    channels = [words >> 8 & 0xf8, words >> 3 & 0xfc, words << 3 & 0xf8]
    return np.array(np.dstack(channels), np.uint8)


def scroll(screen: Screen, length: int = 60) -> timing.Run:
    """Print a full line at the foot of a full console, 60 times a second."""
    guest, fbdev = screen.guest, screen.fbdev
    client = screen.open_client(fbdev)
    rows, columns = map(int, guest.run(f"stty size < {TTY}").split())
    lines = workloads.text_lines(columns, rows + length)
    page = CLEAR + "\r\n".join(lines[:rows])

    # A first, untimed pass records the pictures that the console shows.
    frames = []
    for text in [page, *lines[rows:]]:
        guest.write(TTY, text)
        frames.append(framebuffer(screen, fbdev))
    guest.write(TTY, page)

    def queue() -> None:
        for line in lines[rows:]:
            client.add("stamp")
            client.add("write", TTY, line)
            client.add("tick", timing.FRAME_60_HZ_NS)

    run = timing.judge(screen, frames, *timing.record(screen, queue))
    screen.expect(frames[-1])
    return run


def cursor(screen: Screen, blinks: int = 20) -> tuple[float, float]:
    """The bytes and the CPU time of one blink."""
    client = screen.open_client(screen.fbdev)

    def queue() -> None:
        client.add("write", TTY, SHOW_CURSOR)
        client.sleep(BLINK_S * blinks)
        client.add("write", TTY, HIDE_CURSOR)

    _, cpu_ns = timing.record(screen, queue)
    changes = len(screen.scans()) - 1
    assert changes >= blinks * 0.9, "the cursor does not blink"
    return screen.state()["bytes"] / blinks, cpu_ns / blinks


def still(screen: Screen, seconds: int = 60) -> tuple[float, float]:
    """The bytes and the CPU time of a second in which nothing is drawn."""
    client = screen.open_client(screen.fbdev)
    # The kernel is still tidying up after the last client.
    screen.settle(20)
    _, cpu_ns = timing.record(screen, lambda: client.sleep(seconds))
    return screen.state()["bytes"] / seconds, cpu_ns / seconds
