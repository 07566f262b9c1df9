# SPDX-License-Identifier: GPL-2.0-or-later
"""Wayland compositors, started as the manual says, with a terminal window."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from harness import pictures
from harness.pictures import Picture
from harness.screen import Screen

from .session import Session, recipe

RUNTIME = "/run/user/0"
GRIM = "grim -l 0 shot.png"
BLUE = (16, 32, 96)

Colour = tuple[int, int, int]


@dataclass(frozen=True)
class Compositor:
    """@config goes in /run/config. It leaves out clocks, which would tick."""

    name: str
    options: str
    config: str
    screenshot: str
    off: str
    on: str


WESTON = Compositor(
    "Weston", "--debug --config=/run/config",
    "[core]\nidle-time=120\n"
    "[shell]\nclock-format=none\nlocking=false\nstartup-animation=none\n",
    "weston-screenshooter; mv wayland-screenshot-*.png shot.png",
    off="sleep 125", on="busybox killall -USR1 keyboard")
LABWC = Compositor("labwc", "-c /run/config", "<labwc_config/>\n", GRIM,
                   off="wlopm --off SPI-1", on="wlopm --on SPI-1")
SWAYMSG = f"swaymsg -s {RUNTIME}/sway-ipc.*"
SWAY = Compositor("sway", "-c /run/config", "xwayland disable\n", GRIM,
                  off=f"{SWAYMSG} output SPI-1 power off",
                  on=f"{SWAYMSG} output SPI-1 power on")


class Desktop:
    def __init__(self, session: Session, screen: Screen,
                 compositor: Compositor):
        self.session = session
        self.screen = screen
        self.compositor = compositor
        self._tty = ""

    @staticmethod
    def client(command: str) -> str:
        """The command, with the compositor's socket in its environment."""
        return f"export WAYLAND_DISPLAY=$(ls {RUNTIME}/wayland-?); " \
            f"cd /run; {command}"

    def run(self, command: str) -> str:
        return self.session.run(self.client(command), timeout_s=200)

    def screenshot(self) -> Picture:
        self.run(self.compositor.screenshot)
        return pictures.decode(self.session.read("/run/shot.png"))

    def print(self, text: str) -> None:
        self.session.guest.write(self._tty, text)

    @staticmethod
    def background(colour: Colour) -> str:
        """The text that changes the terminal's colour in one frame."""
        return f"\033]11;#{bytes(colour).hex()}\a"

    def paint(self, colour: Colour) -> None:
        self.print(self.background(colour))
        wait_for_colour(self.session, self.screen, colour)

    @contextmanager
    def running(self, window: str = "--maximized",
                end: str = "TERM") -> Iterator["Desktop"]:
        """@window holds the terminal's options; @end ends the compositor."""
        session, compositor = self.session, self.compositor
        session.run(f"rm -rf {RUNTIME}/* /run/tty")
        session.write("/run/config", compositor.config)
        with session.running(
                f"{recipe(compositor.name)} {compositor.options}", end):
            session.wait("a socket",
                         lambda: session.exists(f"{RUNTIME}/wayland-?"))
            with session.running(self.client(
                    f"foot {window} sh -c 'tty > t; mv t tty; exec cat'")):
                session.wait("a terminal", lambda: session.exists("/run/tty"))
                self._tty = session.read("/run/tty").decode().strip()
                self.paint(BLUE)
                self.screen.settle(0.5)
                yield self


def wait_for_colour(session: Session, screen: Screen, colour: Colour) -> None:
    """Wait until the colour fills a fifth of the glass and the bus is quiet.
    """
    depth = screen.panel.depth
    wanted = pictures.cut(pictures.solid(screen.size, colour), depth)
    session.wait(f"the colour {colour}", lambda: (
        pictures.cut(screen.seen(), depth) == wanted).all(axis=2).mean() > 0.2)
    screen.settle()
