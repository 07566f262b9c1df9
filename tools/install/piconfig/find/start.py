# SPDX-License-Identifier: GPL-2.0-or-later
"""What is known before the first question."""

from pathlib import Path

from .. import NAME, Error, edit, limits, parameters
from ..change import refuse
from ..configtxt import name_of
from ..models import OLDER, Bus
from ..panel import Panel
from ..partition import System, shipped
from ..request import Request
from ..usage import Select, select_name

# Those that can be told apart, the smallest memory first
CHIPS = "st7735s", "st7789vw", "st7796s"


def memory_of(chip: str) -> list[int]:
    return shipped(NAME).section(f"limits/{chip}").cells("memory")


class Start:
    """@given are the user's parameters, and @old those of the panel's line."""

    def __init__(self, root: Path, given: list[str], add: bool) -> None:
        self.root, self.given, self.add = root, given, add
        self.names = {*map(name_of, given)}
        self.system = system = System.find(root)
        self.model = system.model if system else None
        self.request = Request("generic", given, add)
        self._check(self.request.panel)

        self.old: list[str] | None = None
        if system and not add and system.config.panel_lines():
            self.request = edit.request_for_present(system, given, False)
            line = edit.choose_lines(system, self.request)[0]
            self.old = edit.PanelLine(system.config, line).params
        # As it would be if nothing were found
        self.panel = Panel(shipped(self.request.overlay),
                           parameters.merge(self.old or [], given))
        self.chip = self.panel.chip if "chip" in self.names else None

    def _check(self, panel: Panel) -> None:
        if "no-dc" in self.names or panel.chip not in (*CHIPS, "st7713"):
            raise Error("--find needs a module with a DC pin, and an "
                        "ST7789VW, ST7735S, ST7796S or ST7713. Set any other "
                        "up with 'generic', and correct it with 'panelctl "
                        "test'.")
        # The other limits depend on the chip and the glass.
        refuse([*limits.check_value(panel, panel.overlay.section("limits"),
                                    "spi-max-frequency")]
               if "speed" in self.names else [])

    def check_select(self, select: Select) -> None:
        system = self.system
        if system and self.add and any(
                select in edit.selects_of(system, line)
                for line in system.config.panel_lines()):
            raise Error(f"{select_name(select)} already has a panel. To "
                        "correct that one, leave --add out.")

    def chip_changes(self, chip: str) -> bool:
        return chip != Panel(shipped(self.request.overlay),
                             self.old or []).chip

    @property
    def is_lit_by_low(self) -> bool:
        light = self.panel.light
        return "backlight-active-low" in self.names or \
            bool(light.cell("gpios", 2) or light.cell("pwms", 3))

    @property
    def bus(self) -> Bus:
        """On a Pi"""
        family = self.model.family if self.model else OLDER
        if self.panel.bus not in family.buses:
            raise Error(f"a {family.name} has no SPI{self.panel.bus}.")
        return family.buses[self.panel.bus]
