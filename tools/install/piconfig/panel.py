# SPDX-License-Identifier: GPL-2.0-or-later
"""A panel, as one of our overlays describes it once its parameters are set."""

import re
from collections.abc import Sequence
from functools import cached_property

from . import usage
from .configtxt import Line, name_of
from .fdt import Node
from .overlay import Overlay

GPIO, HARD_PWM, SOFT_PWM = "gpio-backlight", "hardware PWM", "software PWM"
SIGNALS = {"dc": "DC", "reset": "reset", "te": "TE"}


class Panel:
    """Raises ValueError if the overlay has no panel."""

    def __init__(self, overlay: Overlay, params: Sequence[str]) -> None:
        self.overlay = overlay
        self.line: Line | None = None
        self.names = {*map(name_of, params)} & overlay.overrides.props.keys()
        self.skipped = [param for param in params if not overlay.set(param)]

        self.fragments = fragments = overlay.fragments()
        self.data_pins = usage.data_pins(fragments)
        panels = [(int(target[3:]), node) for target, body in fragments
                  if re.fullmatch(r"spi\d", target) for node in body.children
                  if node.text("compatible").startswith("sitronix,")]
        if not panels:
            raise ValueError("no panel")
        self.bus, self.node = panels[0]
        self.select = self.bus, self.node.cell("reg") or 0
        self.chip = self.node.text("compatible").removeprefix("sitronix,")

        self.light = overlay.nodes.get(self.node.cell("backlight"), Node(""))
        provider = overlay.nodes.get(self.light.cell("pwms"))
        self.dimming: str | None = None
        self.light_pin: int | None = None
        if provider:
            self.dimming, self.light_pin = SOFT_PWM, provider.cell("gpios", 1)
        elif "pwms" in self.light.props:
            self.dimming = HARD_PWM
            self.light_pin = self.pwm_group.cell("brcm,pins")
        else:
            self.light_pin = self.light.cell("gpios", 1)

    @property
    def pwm_group(self) -> Node:
        return next((node for node in self.overlay.root.walk()
                     if node.name == "backlight-pwm-pins"), Node(""))

    @property
    def pwm_setting(self) -> tuple[int | None, int | None]:
        """Channel and function, as in Family.pwm."""
        return self.light.cell("pwms", 1), self.pwm_group.cell("brcm,function")

    @property
    def wired_pin(self) -> int | None:
        """Where the parameters, or else the preset, put the backlight."""
        if self.dimming == HARD_PWM and "backlight-pwm-gpio" in self.names:
            return self.light_pin
        return next((node.cell("gpios", 1) for node in self.overlay.root.walk()
                     if node.text("compatible") == GPIO), None)

    @cached_property
    def pins(self) -> dict[str, int]:
        """By the signal's name in the parameters."""
        pins = {name: self.node.cell(f"{name}-gpios", 1) for name in SIGNALS}
        pins["backlight"] = self.light_pin
        return {name: pin for name, pin in pins.items() if pin is not None}

    @property
    def screen_size(self) -> tuple[int, int]:
        """The glass's width and height, after rotation."""
        timing = self.node.child("panel-timing")
        width, height = (timing.cell("hactive"), timing.cell("vactive")) \
            if timing else \
            self.overlay.section(f"limits/{self.chip}").cells("memory")
        size = width or 0, height or 0
        return size[::-1] if (self.node.cell("rotation") or 0) % 180 else size

    @property
    def may_lack_cs(self) -> bool:
        """A module without a CS pin needs SPI mode 3."""
        return {"spi-cpol", "spi-cpha"} <= {*self.node.props}

    @cached_property
    def bus_usage(self) -> usage.Usage:
        """What it does to its bus. Its own pins are in @pins."""
        return usage.Usage(enables={self.bus}, selects={self.select},
                           data_pins=self.data_pins)
