# SPDX-License-Identifier: GPL-2.0-or-later
"""A guest that takes one board at a time, and the checks that end a test."""

import re
from typing import Any

from vm import devicetree
from vm.machine import LogLine, Machine

from .panel import (FBTFT, MIPI_DBI, MODULES, Members, Panel, board_source,
                    mipi_dbi_init_file)
from .screen import BOARD, SIM, Part, Screen

KERN_WARNING = 4
ALARMING = r"WARNING|BUG|Oops|Call trace|timed out|timeout"
HARMLESS = ("loading out-of-tree module taints kernel",
            "module is from the staging directory",
            "fb_st7789v has no spi_device_id",
            "vkms: .* blend mode not setup",
            "not found, using dummy regulator")


class Rig:
    def __init__(self, guest: Machine):
        self.guest = guest
        self.board = Part(guest, BOARD)
        self.screens: list[Screen] = []
        self._log: list[LogLine] = []
        self._allowed_log = list(HARMLESS)
        self._allowed_breaches: set[str] = set()
        self._firmware: list[str] = []

    def plug(self, *panels: Panel, settings: Members | None = None,
             probes: bool | None = True) -> list[Screen]:
        """Replace the board.

        If @probes is true each driver must bind, if false none may, and if
        None either is accepted.
        """
        self.unplug()
        for index, panel in enumerate(panels):
            if panel.driver == MIPI_DBI:
                self.firmware(f"peer{index}.bin", mipi_dbi_init_file(panel))
            if panel.driver == FBTFT:
                # It keeps an earlier board's size and TE in its module.
                self.guest.attempt(f"rmmod {MODULES[FBTFT]}")
        self.load(*(MODULES[panel.driver] for panel in panels))
        self.apply(board_source(panels, settings or {}))

        self.screens = [Screen(self.guest, panel, index)
                        for index, panel in enumerate(panels)]
        for screen in self.screens:
            assert probes in (None, screen.bound), \
                f"probe {'failed' if probes else 'passed'}:\n{self.log()}"
            if screen.panel.driver == MIPI_DBI:
                # That driver sends a frame before it initialises the chip.
                screen.clear("breaches")
        return self.screens

    def screen(self, **panel: Any) -> Screen:
        """Plug in a board with one Panel(**panel)."""
        return self.plug(Panel(**panel))[0]

    def load(self, *modules: str) -> None:
        self.guest.run(f"modprobe -a dbi-sim {' '.join(modules)}")

    def apply(self, nodes: str) -> None:
        """Add device-tree source to the root, until unplug()."""
        self.guest.write(f"{SIM}/overlay", devicetree.overlay(nodes))

    def firmware(self, name: str, data: bytes) -> None:
        self._firmware.append(name)
        self.guest.write(f"/lib/firmware/{name}", data)

    def log(self) -> str:
        """What the kernel has logged during this test."""
        self._log += self.guest.new_log()
        return "\n".join(map(str, self._log))

    def allow_log(self, pattern: str) -> None:
        self._allowed_log.append(pattern)

    def expect_log(self, pattern: str) -> list[str]:
        """Assert that lines match, allow them, and return them."""
        self.allow_log(pattern)
        log = self.log()
        lines = [line for line in log.splitlines() if re.search(pattern, line)]
        assert lines, f"no /{pattern}/ in:\n{log}"
        return lines

    def allow_breach(self, *kinds: str) -> None:
        self._allowed_breaches.update(kinds)

    def unplug(self) -> None:
        """Unbind the drivers, look for breaches and remove the board."""
        for screen in self.screens:
            screen.close_client()
            self.guest.run(f"cd {screen.device} && [ -e driver ] || exit 0; "
                           "basename $PWD > driver/unbind")
        self.screens = []
        # The logs of every panel, also on boards that came through apply()
        breaches = self.guest.run(
            f"cat {SIM}/*/*/breaches 2>&-; "
            f"[ ! -e {SIM} ] || echo 0 > {SIM}/remove").splitlines()
        unexpected = [line for line in breaches
                      if line.split()[2] not in self._allowed_breaches]
        assert not unexpected, "datasheet breach:\n" + "\n".join(unexpected)

    def finish(self) -> None:
        """Restore the guest, and fail on any breach or kernel warning."""
        self.unplug()
        # Unblank the console: neither a reset nor a new display does that.
        self.guest.run(r"printf '\033c\033[13]' > /dev/tty1; "
                       f"cd /lib/firmware; rm -f {' '.join(self._firmware)}")
        log = self.log()
        complaints = [
            str(line) for line in self._log
            if (line.level <= KERN_WARNING or re.search(ALARMING, line.text))
            and not any(re.search(p, str(line)) for p in self._allowed_log)]
        assert not complaints, \
            f"the kernel complained: {complaints[0]}\n\n{log[-8000:]}"
