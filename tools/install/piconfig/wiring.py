# SPDX-License-Identifier: GPL-2.0-or-later
"""The panels, buses and other users of hardware that one boot sets up."""

from copy import copy
from dataclasses import dataclass
from functools import cache, lru_cache

from . import MAINLINE, is_ours, stock, usage
from .configtxt import Line, name_of
from .firmware import Boot, Entry
from .overlay import Overlay
from .panel import Panel
from .partition import System, our_parameters
from .usage import Usage

DATA_SIGNALS = "MISO", "MOSI", "SCLK"


@dataclass
class User:
    """A line that uses hardware."""

    line: Line
    quote: str
    usage: Usage
    panel: Panel | None = None

    def __str__(self) -> str:
        # Another overlay's parameters may be private, so they are left out.
        return f"{self.line.place}, '{self.quote}',"


@lru_cache(maxsize=2048)
def panel_of(data: bytes, params: tuple[str, ...]) -> Panel | None:
    try:
        return Panel(Overlay(data), params)
    except ValueError:
        return None


@cache
def usage_of(data: bytes, params: tuple[str, ...], soc: str) -> Usage:
    overlay = Overlay(data)
    # The firmware skips an overlay that is for another SoC.
    socs = {name.removeprefix("brcm,")
            for name in overlay.root.strings("compatible")}
    if socs and socs <= {"bcm2711", "bcm2712"} - {soc}:
        return Usage()
    for param in params:
        overlay.set(param)
    return usage.of_overlay(overlay, soc)


def panel_params(entry: Entry) -> tuple[str, ...]:
    return (*entry.line.params,
            *(param for line in entry.dtparams for param in line.params
              if name_of(param) in our_parameters()))


def read_panel(system: System, boot: Boot, entry: Entry) -> Panel | None:
    """None if the overlay's file is missing or damaged."""
    return panel_of(system.overlay_data(boot, entry.line.overlay),
                    panel_params(entry))


def read_user(system: System, boot: Boot, entry: Entry) -> User:
    family, name = boot.model.family, entry.line.overlay
    quote = f"dtoverlay={name}"
    if is_ours(name) and (shared := read_panel(system, boot, entry)):
        used, panel = shared.bus_usage, copy(shared)
        panel.line = entry.line
        return User(entry.line, quote, used, panel)
    if bus := stock.of_bus_overlay(entry, family):
        return User(entry.line, quote, bus)

    try:
        used = usage_of(system.overlay_data(boot, name), tuple(entry.params),
                        family.soc)
    except ValueError:
        used = stock.of_missing_overlay(name, tuple(entry.line.params),
                                        tuple(entry.params), family.soc)
    return User(entry.line, quote, used)


class Wiring:
    def __init__(self, system: System, boot: Boot) -> None:
        self.system, self.boot, self.family = system, boot, boot.model.family
        self.users = [read_user(system, boot, entry)
                      for line, entry in boot.entries.items()
                      if line.overlay not in ("", *MAINLINE)]
        self.settings = stock.base_settings(boot)
        self.users += [User(*found)
                       for found in stock.of_settings(boot, self.settings)]
        self.panels = {user.line: user.panel for user in self.users
                       if user.panel}
        # The pins of each bus that is on, with their roles
        self.buses = {bus: self.bus_pins(bus) for bus in sorted(
            {bus for user in self.users for bus in user.usage.enables
             if bus in self.family.buses})}

    def selects_of(self, bus: int) -> tuple[list[int | None], User | None]:
        """The pins of its chip selects, and the line that chose them."""
        for user in reversed(self.users):
            if bus in user.usage.select_pins:
                return user.usage.select_pins[bus], user
        return [*self.family.buses[0].select_pins] if bus == 0 else [], None

    def bus_pins(self, bus: int) -> list[tuple[int, str]]:
        usual = self.family.buses[bus].data_pins
        pins = [*usual]
        for user in self.users:
            pins = user.usage.data_pins.get(bus, pins)
        names = dict(zip(usual, DATA_SIGNALS))
        return [(pin, names.get(pin, "data pin")) for pin in pins] + [
            (pin, f"CS{select}")
            for select, pin in enumerate(self.selects_of(bus)[0])
            if pin is not None]

    def others(self, panel: Panel) -> list[User]:
        return [user for user in self.users if user.panel is not panel]

    def provider(self, panel: Panel) -> User | None:
        """The line that adds the spidev node which the panel disables."""
        return next((user for user in self.users
                     if panel.select in user.usage.spidevs), None)

    def is_too_early(self, panel: Panel) -> bool:
        provider = self.provider(panel)
        order = [user.panel or user for user in self.users]
        return bool(panel.bus and provider
                    and order.index(provider) > order.index(panel))
