# SPDX-License-Identifier: GPL-2.0-or-later
"""Turn the mirror on and off: its service, the console and HDMI's mode."""

import os
import re
import subprocess
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from . import NAME, Error, console, hdmi
from .configtxt import Line
from .edit import are_one_panel, selects_of
from .panel import Panel
from .partition import System, read_file, write_file
from .usage import Select
from .wiring import read_panel

UNIT = f"{NAME}-mirror.service"
UNIT_FOLDERS = ("etc/systemd/system", "usr/local/lib/systemd/system",
                "usr/lib/systemd/system", "lib/systemd/system")
TOOK_CONSOLE = "# It added no-console to that panel, which --no-mirror undoes."


class Service:
    """The links that systemctl would make, and a drop-in with our choices.

    They are made here so that this also works on a card that is not running.
    """

    def __init__(self, root: Path) -> None:
        self.root, self.folder = root, root / UNIT_FOLDERS[0]
        self.link = self.folder / "multi-user.target.wants" / UNIT
        self.drop_in = self.folder / f"{UNIT}.d/setup.conf"
        text = read_file(self.drop_in).decode("latin-1")
        match = re.search(r"for the panel spi(\d+)\.(\d+)", text)
        self.select = (int(match[1]), int(match[2])) if match else None
        self.took_console = TOOK_CONSOLE in text

    @property
    def is_on(self) -> bool:
        return self.link.is_symlink()

    @property
    def unit(self) -> str | None:
        """Its path, as the running system sees it."""
        return next((f"/{folder}/{UNIT}" for folder in UNIT_FOLDERS
                     if os.path.lexists(self.root / folder / UNIT)), None)

    def check(self) -> None:
        if not self.unit:
            raise Error(f"{UNIT} is not installed. Run 'sudo make install', "
                        f"or install the package {NAME}-dkms.")
        text = read_file(self.root / self.unit[1:]).decode("latin-1")
        match = re.search(r"^ExecStart=/(\S+)", text, re.M)
        if not match:
            raise Error(f"{UNIT} is masked. Run 'sudo systemctl unmask "
                        f"{UNIT}'.")
        if not os.path.lexists(self.root / match[1]):
            raise Error(f"the mirror needs /{match[1]}. Install the package "
                        "panelctl.")
        if match[1].startswith(("home/", "root/")):
            raise Error(f"the mirror's service may not read /{match[1]}. "
                        "Install with a PREFIX outside the home folders.")

    def systemctl(self, *words: str) -> bool:
        """False if it failed, or if systemd does not run this system."""
        return self.root.samefile("/") and \
            os.path.isdir("/run/systemd/system") and \
            not subprocess.run(["systemctl", *words]).returncode

    def enable(self) -> None:
        """Also after the unit has moved to another prefix."""
        if self.unit and not (self.is_on
                              and os.readlink(self.link) == self.unit):
            self.link.parent.mkdir(parents=True, exist_ok=True)
            self.link.unlink(missing_ok=True)
            self.link.symlink_to(self.unit)

    def record(self, among_several: bool) -> None:
        if not self.select:
            return
        device = "spi{}.{}".format(*self.select)
        lines = [f"# {NAME}-setup --mirror wrote this, for the panel {device}",
                 *[TOOK_CONSOLE] * self.took_console, "[Service]",
                 *[f"Environment=MIRROR_PANEL=--device={device}"]
                 * among_several]
        data = "".join(f"{line}\n" for line in lines).encode()
        if data != read_file(self.drop_in):
            self.drop_in.parent.mkdir(parents=True, exist_ok=True)
            write_file(self.drop_in, data)
            self.systemctl("daemon-reload")

    def disable(self) -> bool:
        """Return whether it was on."""
        was_on = self.is_on
        for path in self.link, self.drop_in:
            if os.path.lexists(path):
                path.unlink()
        with suppress(OSError):
            self.drop_in.parent.rmdir()
        if was_on:
            self.systemctl("stop", UNIT)
            self.systemctl("daemon-reload")
        return was_on


def lines_of(system: System, select: Select | None) -> list[Line]:
    """Those of the panel that mirrors. By itself, it takes the first."""
    lines = system.config.panel_lines()
    if are_one_panel(system.config, lines):
        return lines
    selects = {line: selects_of(system, line) for line in lines}
    known = sorted(set().union(*selects.values()))
    chosen = select if select in known or not known else known[0]
    return [line for line in lines if chosen in selects[line]]


def panel_of(system: System, lines: list[Line]) -> Panel | None:
    """As the running Pi reads it, if it does."""
    readers = [(boot, line) for line in lines
               for boot in system.config.reading(line)]
    readers.sort(key=lambda pair: pair[0].model is not system.model)
    return next((read_panel(system, boot, boot.entries[line])
                 for boot, line in readers), None)


def follow(system: System, service: Service) -> bool:
    """After any change to the panels. Return whether HDMI's mode changed."""
    panel = panel_of(system, lines_of(system, service.select)) \
        if service.is_on else None
    if not panel:
        return False
    service.enable()
    service.select = panel.select
    service.record(not are_one_panel(system.config,
                                     system.config.panel_lines()))
    return hdmi.follow(system, panel)


def plan(system: System, service: Service, lines: list[Line],
         on: bool | None, console_is_given: bool) -> None:
    """Edit in memory. @lines are those of the panel that is being set up.

    The console must be on the main display, or there is none in the mirror.
    """
    old = lines_of(system, service.select) if service.took_console else []
    is_same = bool({*old} & {*lines})
    if is_same and console_is_given:
        service.took_console = False
    elif on is False or on and not is_same:
        console.switch(system.config, old, True)
        service.took_console = False

    if on and (panel := panel_of(system, lines)):
        service.select = panel.select
        if not console_is_given and \
                not console.is_kept_off(system.config, lines):
            console.switch(system.config, lines, False)
            service.took_console = True


def turn_on(system: System | None, service: Service,
            needs_reboot: bool) -> bool:
    """Return whether it still needs a reboot."""
    print("The mirror is on already." if service.is_on else
          f"Turned the mirror on, as {UNIT}.")
    service.enable()
    panel = system and panel_of(system, lines_of(system, service.select))
    if system and panel:
        needs_reboot |= hdmi.force(system, panel)
        follow(system, service)
    else:
        print("Note: no line of config.txt sets a panel up, so the console "
              "and HDMI's mode are as they were; see \"The mirror\" in "
              "Documentation/install.md.")
    if service.took_console:
        print("The parameter no-console sends the console to the main "
              "display, where the mirror sees it.")
    return needs_reboot or not (service.systemctl("daemon-reload")
                                and service.systemctl("start", UNIT))


def turn_off(system: System | None, service: Service) -> bool:
    """Return whether that needs a reboot."""
    if service.disable():
        print("Turned the mirror off.")
    return bool(system and hdmi.release(system))


def diagnose(system: System) -> Iterator[tuple[str, str]]:
    service = Service(system.root)
    lines = lines_of(system, service.select) if service.is_on else []
    if lines or not service.is_on:
        yield from hdmi.check(system, panel_of(system, lines))
