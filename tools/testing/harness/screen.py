# SPDX-License-Identifier: GPL-2.0-or-later
"""One panel of a running board: its glass, its controller and its driver."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from vm import host
from vm.machine import Machine

from . import pictures
from .client import Buffer, Client
from .panel import FBTFT, Panel
from .pictures import Picture

SIM = "/sys/kernel/debug/dbi-sim"
BOARD = f"{SIM}/board0"

# Longer than a wait for the beam and two scans, at any chip's slowest rate
QUIET_S = 0.1


def parse_state(lines: Iterable[str]) -> dict[str, Any]:
    """Lines of "key: value", with decimal numbers converted."""
    pairs = (line.partition(": ") for line in lines)
    return {key: int(value) if re.fullmatch(r"-?\d+", value)
            and not key.startswith(("hash", "reg_")) else value
            for key, _, value in pairs}


class Part:
    """The simulator's debugfs files for a board or for a panel."""

    def __init__(self, guest: Machine, folder: str):
        self.guest = guest
        self.folder = folder

    def lines(self, name: str) -> list[str]:
        return self.guest.read(f"{self.folder}/{name}").decode().splitlines()

    def clear(self, *names: str) -> None:
        """Empty logs, or zero the counters of "state"."""
        for name in names:
            self.guest.write(f"{self.folder}/{name}", "0")

    def state(self) -> dict[str, Any]:
        return parse_state(self.lines("state"))

    def control(self, settings: str) -> None:
        """Change settings, given as "name=value name=value"."""
        self.guest.write(f"{self.folder}/control", settings)


@dataclass(frozen=True)
class Scans:
    """Consecutive scans that showed the same picture."""

    start_ns: int
    count: int
    period_ns: int
    hash: int
    flags: str


class Screen(Part):
    """A panel under test.

    Pictures are oriented as a client draws them. Only glass() and on_glass()
    return them at rotation 0.
    """

    def __init__(self, guest: Machine, panel: Panel, index: int):
        super().__init__(guest, f"{BOARD}/lcd{index}")
        self.panel = panel
        self.size = panel.mode_size
        self._node = f"/board0/{panel.path(index)}"
        self._client: Client | None = None

    @cached_property
    def device(self) -> str:
        """The panel's folder in sysfs."""
        return self.guest.run(
            f"grep -lx OF_FULLNAME={self._node} /sys/bus/spi/devices/*/uevent "
            "/sys/bus/platform/devices/*/uevent 2>&- || true"
        ).strip().removesuffix("/uevent")

    @property
    def bound(self) -> bool:
        return not self.guest.attempt(f"[ -e {self.device}/driver ]").status

    @property
    def card(self) -> str:
        return "/dev/dri/" + self.guest.run(f"ls {self.device}/drm").split()[0]

    @property
    def fbdev(self) -> str:
        return "/dev/" + self.guest.run(f"ls {self.device}/graphics").strip()

    def stats(self) -> dict[str, Any]:
        """The driver's own statistics."""
        minor = self.card.removeprefix("/dev/dri/card")
        text = self.guest.read(f"/sys/kernel/debug/dri/{minor}/stats").decode()
        return parse_state(text.splitlines())

    @property
    def client(self) -> Client:
        """A client that holds the device until close_client()."""
        return self._client or self.open_client(
            self.fbdev if self.panel.driver == FBTFT else self.card)

    def open_client(self, device: str) -> Client:
        self.close_client()
        self._client = Client(self.guest, device)
        return self._client

    def close_client(self) -> None:
        if self._client:
            self._client.close()
            self._client = None

    def show(self, picture: Picture, format: str = "XRGB8888",
             mode: int = 0) -> Buffer:
        """Set a mode and put a picture up."""
        if self.panel.driver == FBTFT:
            buffer = self.client.fbdev()
            self.client.load(buffer, picture)
        else:
            buffer = self.client.buffer(picture, format)
            self.client.add("mode", mode)
            self.client.view(self.size)
            self.client.flip(buffer)
        self.client.run()
        return buffer

    def settle(self, quiet_s: float = QUIET_S) -> None:
        """Wait until the bus has been quiet for a few scans."""
        for _ in range(100):
            self.guest.sleep(quiet_s)
            state = self.state()
            if state["now_ns"] - state["last_traffic_ns"] >= quiet_s * 1e9:
                return
        raise AssertionError("the bus does not go quiet")

    def glass(self) -> Picture:
        return pictures.decode(self.guest.read(f"{self.folder}/picture"))

    def on_glass(self, picture: Picture) -> Picture:
        return np.rot90(picture, self.panel.rotation // 90)

    def seen(self) -> Picture:
        """The glass, rotated to the orientation in which the user sees it."""
        return np.rot90(self.glass(), -self.panel.rotation // 90)

    def hash(self, picture: Picture) -> int:
        return pictures.scan_hash(self.on_glass(picture), self.panel.depth)

    def expect(self, picture: Picture) -> None:
        """Assert that the glass comes to show exactly this picture."""
        self.settle()
        seen, wanted = (pictures.cut(p, self.panel.depth)
                        for p in (self.seen(), picture))
        assert seen.shape == wanted.shape, (seen.shape, wanted.shape)
        box = pictures.changed(seen, wanted)
        if box:
            wrong = (seen != wanted).any(axis=2, keepdims=True)
            marks = (wrong * np.array([255, 0, 255])).astype(np.uint8)
            path = host.BUILD / "failures" / f"{self.hash(seen):016x}.png"
            pictures.save(np.hstack([wanted, seen, marks]), path)
            raise AssertionError(f"{wrong.sum()} pixels in {box} are wrong; "
                                 f"wanted, seen and difference: {path}")

    def check(self, picture: Picture | None = None,
              format: str = "XRGB8888") -> None:
        """Show a picture, by default noise, and expect it on the glass."""
        if picture is None:
            picture = pictures.noise(self.size, self.state()["now_ns"])
        self.show(picture, format)
        self.expect(pictures.held_as(picture, format))

    def scans(self) -> list[Scans]:
        return [Scans(int(start), int(count), int(period), int(name, 16), flag)
                for start, count, period, name, flag
                in map(str.split, self.lines("scans"))]

    def events(self) -> list[tuple[int, str]]:
        return [(int(time), name)
                for time, name in map(str.split, self.lines("events"))]
