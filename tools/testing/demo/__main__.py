# SPDX-License-Identifier: GPL-2.0-or-later
"""Boot the simulated board, and save what its glass shows as PNG files."""

import argparse
import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from PIL import Image, ImageOps

from clients import system
from clients.desktops import WESTON, Desktop
from clients.session import Session
from harness import console, pictures
from harness.panel import Panel, board_source
from harness.pictures import Picture
from harness.rig import Rig
from harness.screen import Screen
from vm import host, stock
from vm.machine import Machine

OUT = host.BUILD / "demo"
PANEL = Panel(inverted=True, props={"width-mm": 31, "height-mm": 41})

SESSION = r"""
say() { printf '\033[1;32m#\033[0m %s\n' "$1"; eval "$1"; echo; }
printf '\033[1;37;44m\033[K sitronix-dbi\033[0m\n\n'
say 'uname -srm'
say 'ls /dev/dri'
cd /sys/kernel/debug/dri/0
say 'head -n 4 stats'
say 'grep -e mhz -e bps stats'
printf '\033[1;32m#\033[0m '
"""


def load(path: str) -> Picture:
    """The user's picture, upright, fitted to the glass and on black."""
    try:
        with Image.open(path) as file:
            image = ImageOps.exif_transpose(file)
            if image.mode.startswith("I"):
                # Converting would clip 16-bit grey, not scale it.
                image = Image.fromarray((np.array(image) >> 8).astype("u1"))
            image = image.convert("RGBA")
    except (OSError, ValueError, Image.DecompressionBombError) as error:
        reason = getattr(error, "strerror", None) or error
        raise host.Error(f"cannot show {path}: {reason}") from None

    scale = min(np.divide(PANEL.mode_size, image.size))
    width, height = (max(1, round(side * scale)) for side in image.size)
    image = image.resize((width, height), Image.LANCZOS)
    canvas = Image.new("RGB", PANEL.mode_size)
    canvas.paste(image, ((canvas.width - width) // 2,
                         (canvas.height - height) // 2), image)
    return np.array(canvas)


def photograph(screen: Screen, name: str, expected: Picture) -> None:
    screen.expect(expected)
    path = OUT / f"{name}.png"
    pictures.save(screen.seen(), path)
    print(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd())
          else path)


def show_weston(screen: Screen) -> None:
    screen.close_client()
    session = Session(screen.guest)
    session.run("udevadm settle")
    with Desktop(session, screen, WESTON).running() as desktop:
        desktop.print(session.run("weston --version; uname -srm; echo; "
                                  "head -n 4 /sys/kernel/debug/dri/0/stats"))
        screen.settle(0.5)
        photograph(screen, "weston", desktop.screenshot())


def main() -> None:
    parser = argparse.ArgumentParser("tools/run demo", description=__doc__)
    parser.add_argument("--image", help="a picture to show as well")
    parser.add_argument("--weston", action="store_true",
                        help="show Debian's Weston as well")
    args = parser.parse_args()
    shows = {"test-card": pictures.card(PANEL.mode_size)}
    if args.image:
        shows["image"] = load(os.path.expanduser(args.image))

    # Debian's stock kernel need not be built, so the first picture comes soon.
    boot: Callable[..., Machine] = system.boot
    if not args.weston:
        boot = partial(Machine, stock.unpack())
    with boot(nodes=board_source([PANEL], {}),
              cmdline="fbcon=font:VGA8x16") as guest:
        host.say(f"Booting Linux {guest.kernel.release} with a simulated "
                 "240x320 ST7789VW. Its glass:")
        guest.new_log()
        rig, screen = Rig(guest), Screen(guest, PANEL, 0)
        rig.load("gpio_backlight", "sitronix-dbi")
        guest.run(f"exec > {console.TTY}\n{SESSION}")
        photograph(screen, "console",
                   console.framebuffer(screen, screen.fbdev))
        for name, picture in shows.items():
            screen.show(picture)
            photograph(screen, name, picture)
        if args.weston:
            show_weston(screen)
        rig.finish()


main()
