# SPDX-License-Identifier: GPL-2.0-or-later
"""Ask how the module is wired, and list what to check if nothing shows."""

import re
from functools import cached_property
from pathlib import Path

from .. import Error
from ..parameters import names_bus
from . import bus, gpio
from .device import Device, driver_of, is_free, spi_devices
from .dialogue import Dialogue
from .gpio import Pin
from .link import Link, Wires
from .start import Start

# The pin of a Pi's header for each GPIO, from 0
HEADER = (27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33, 8, 10, 36, 11,
          12, 35, 38, 40, 15, 16, 18, 22, 37, 13)
USUAL = {"dc": 25, "reset": 27, "backlight": 18}
LABELS = {"dc": "DC (or RS, A0)", "reset": "RST (or RES)",
          "backlight": "BL (or BLK, LED)", "te": "TE"}


def on_header(line: int) -> str:
    place = f" (pin {HEADER[line]})" if line < len(HEADER) else ""
    return f"GPIO {line}{place}"


class Pins:
    def __init__(self, start: Start, dialogue: Dialogue, link: Link) -> None:
        self.start, self.dialogue, self.link = start, dialogue, link
        self.is_pi = bool(start.system)

    @cached_property
    def controllers(self) -> list[gpio.Controller]:
        """First the one that a number alone refers to."""
        found = sorted(gpio.controllers(self.start.root), key=lambda c: (
            not c.label.startswith(("pinctrl-bcm2", "pinctrl-rp1")), -c.lines))
        if not found:
            raise Error("the kernel offers no GPIOs (CONFIG_GPIO_CDEV).")
        return found

    def name(self, pin: Pin) -> str:
        return on_header(pin.line) if self.is_pi else \
            f"{pin.controller.path.name}:{pin.line}"

    def _device(self, has_cs: bool) -> Path:
        start, devices = self.start, spi_devices(self.start.root)
        number, select = start.panel.select
        is_given = names_bus(start.given)
        if start.system and has_cs and not is_given:
            select = self.dialogue.choose("Where is CS wired?", {
                f"CE{index}, {on_header(line)}": index
                for index, line in enumerate(start.bus.select_pins)}) or 0
        start.check_select((number, select))
        device = start.root / f"sys/bus/spi/devices/spi{number}.{select}"

        if not start.system and not is_given:
            free = {path.name: path for path in filter(is_free, devices)}
            if not free:
                raise Error("no SPI device is free. Give the panel a node in "
                            "the device tree, or enable your board's spidev "
                            "overlay; then reboot.")
            device = self.dialogue.choose("Which SPI device is the module?",
                                          free) or device
        if device not in devices and start.system:
            bus.bring_up(start.system, (number, select), self.dialogue)
        if device not in devices:
            raise Error(f"there is no SPI device {device.name}.")
        if not is_free(device):
            raise Error(f"{device.name} is meant for another driver "
                        f"({driver_of(device) or 'not loaded'}). If that is "
                        "for this panel, use --migrate, or take its line out "
                        "and reboot.")
        return device

    def _parse(self, answer: str) -> Pin:
        if self.is_pi and (match := re.fullmatch(r"pin *(\d{1,3})", answer)):
            if int(match[1]) not in HEADER:
                raise ValueError(f"Pin {match[1]} of the header is no GPIO.")
            return Pin(self.controllers[0], HEADER.index(int(match[1])))
        if match := re.fullmatch(r"(?:gpio|bcm)? *(\d{1,4})", answer):
            return Pin(self.controllers[0], int(match[1]))
        name, _, line = answer.partition(":")
        for controller in self.controllers[:0 if self.is_pi else None]:
            if name == controller.path.name and re.fullmatch(r"\d{1,4}", line):
                return Pin(controller, int(line))
        raise ValueError("Give a GPIO, such as " + (
            "25, or a pin of the header, such as 'pin 22'." if self.is_pi
            else f"{self.name(Pin(self.controllers[0], 5))}."))

    def _check(self, pin: Pin, taken: dict[str, Pin | None]) -> Pin:
        name, model = self.name(pin), self.start.model
        count = model.wired_gpios if model else pin.controller.lines
        if pin.line >= count:
            raise ValueError(f"There is no {name}. The last is {count - 1}.")
        if self.is_pi and pin.line in self.start.bus.data_pins[1:]:
            raise ValueError(f"{name} is the bus's MOSI or SCLK.")
        for signal, other in taken.items():
            if pin == other:
                raise ValueError(f"{name} is {LABELS[signal].split()[0]} "
                                 "already.")
        if pin != self.link.light_pin and (holder := pin.holder()):
            raise ValueError(f"{name} is in use by '{holder}'.")
        return pin

    def _offer(self, signal: str, device: Device) -> Pin | None:
        start = self.start
        if not self.is_pi and f"{signal}-gpio" not in start.names:
            return self.link.light_pin if signal == "backlight" else \
                gpio.pin_of(device.node, f"{signal}-gpios", self.controllers)
        line = start.panel.wired_pin if signal == "backlight" else \
            start.panel.pins.get(signal)
        if line is None and start.old is None:
            line = USUAL.get(signal)
        return None if line is None else Pin(self.controllers[0], line)

    def _pin(self, signal: str, device: Device,
             taken: dict[str, Pin | None]) -> Pin | None:
        offer = self._offer(signal, device)

        def parse(answer: str) -> Pin | None:
            pin = self._parse(answer) if answer not in ("", "none") else \
                None if answer else offer
            if not pin and signal == "dc":
                raise ValueError("--find needs the DC pin. A module that has "
                                 "none is set up with 'generic no-dc'.")
            return pin and self._check(pin, taken)

        if f"no-{signal}" in self.start.names:
            return None
        if f"{signal}-gpio" in self.start.names:
            try:
                return parse("")
            except ValueError as error:
                raise Error(f"{signal}-gpio: {error}") from None
        return self.dialogue.ask(
            f"Where is {LABELS[signal]} wired?"
            + " Say 'none' if it is on no GPIO." * (signal != "dc")
            + f"\n  Enter  {self.name(offer) if offer else 'none'}"
            * bool(offer or signal != "dc"), parse)

    def _light_pin(self, device: Device) -> Pin | None:
        """A PWM's node names no pin, but a Pi's line does."""
        if not device.light:
            return None
        line = self.start.panel.wired_pin
        if self.start.panel.dimming and line is not None:
            return Pin(self.controllers[0], line)
        return gpio.pin_of(device.light.node, "gpios", self.controllers)

    def ask(self) -> Wires:
        start, dialogue = self.start, self.dialogue
        has_cs = not start.panel.may_lack_cs if "cpol" in start.names else \
            names_bus(start.given) or \
            dialogue.agrees("Does the module have a pin CS?")
        device = self.link.borrow(self._device(has_cs))
        self.link.light_pin = self._light_pin(device)
        props = {*start.panel.node.props,
                 *(() if self.is_pi else device.node.props)}
        on_chip = "sitronix,on-chip-backlight" in props

        dialogue.tell("Name each pin by its GPIO, such as 25, or by its place "
                      "on the header, such as 'pin 22'." if self.is_pi else
                      "Name each pin by its controller and line, such as "
                      f"{self.name(Pin(self.controllers[0], 5))}." + "".join(
                          f"\n  {c.path.name}: {c.label}, {c.lines} lines"
                          for c in self.controllers))
        pins: dict[str, Pin | None] = {}
        is_lit = on_chip or device.light and not self.link.light_pin
        for signal in LABELS:
            pins[signal] = None if signal == "backlight" and is_lit else \
                self._pin(signal, device, pins)

        miso = Pin(self.controllers[0], start.bus.data_pins[0]) \
            if self.is_pi else False
        has_miso = has_cs and miso not in pins.values() and \
            not start.names & {"write-only", "no-miso"} and \
            dialogue.agrees("Is the module's MISO (or SDO) wired? Most small "
                            "modules have none.")
        assert pins["dc"]
        return Wires(device.folder, has_cs, has_miso, pins["dc"],
                     pins["reset"], pins["backlight"], pins["te"], on_chip)

    def check_list(self, wires: Wires) -> str:
        select = int(wires.device.name.rpartition(".")[2])
        power, ground = "3.3 V", "ground"
        mosi, clock, cs = (f"{name} of {wires.device.name}"
                           for name in ("MOSI", "SCLK", "the chip select"))
        if self.is_pi:
            power, ground = "3.3 V (pin 1 or 17)", "ground (pin 6, 9 or 25)"
            mosi, clock = map(on_header, self.start.bus.data_pins[1:])
            cs = on_header(self.start.bus.select_pins[select])
        rows = {"VCC": power, "GND": ground, "DIN (or SDA, MOSI)": mosi,
                "CLK (or SCL, SCK)": clock, **({"CS": cs} if wires.has_cs
                                               else {})}
        for signal, pin in (("dc", wires.dc), ("reset", wires.reset),
                            ("backlight", wires.light)):
            rows[LABELS[signal]] = self.name(pin) if pin else \
                "no GPIO; if the module has it, it needs 3.3 V"
        return "Check each wire, with the power off:\n" + "".join(
            f"\n  {label:20}{where}" for label, where in rows.items()) + (
            "\n\nSDA and SCL go to the SPI pins, not to those of I2C. "
            + "Pin 1 is the corner pin of the inner row that is nearest to "
            "the SD card, and the odd pins are in that row. " * self.is_pi
            + "If the screen does not even glow in the dark, the fault is in "
            "VCC, GND or BL.")
