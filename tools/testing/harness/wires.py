# SPDX-License-Identifier: GPL-2.0-or-later
"""A panel with no driver, whose wires a test drives through spidev."""

from collections.abc import Sequence
from typing import Any

from vm import host, programs
from vm.devicetree import node

from .panel import Members, Panel, hardware
from .rig import Rig
from .screen import Screen

POKE = host.TOP / "tools/testing/suites/simulator/poke"
RUN_POKE = ("poke /dev/spidev* "
            "/dev/$(basename /sys/bus/platform/devices/board0/gpiochip*)")
SPIDEV = "rohm,dh2228fv"  # a name that spidev binds to


def packed(words: Sequence[int]) -> bytes:
    """Words of 9 bits, with zeros up to the end of the last byte."""
    bits = "".join(f"{word:09b}" for word in words)
    bits += "0" * (-len(bits) % 8)
    return int(bits, 2).to_bytes(len(bits) // 8, "big")


class Wires(Screen):
    """Queues steps, which are lines of a poke script, until run()."""

    def __init__(self, rig: Rig, board: Members | None = None,
                 bank: str = "gpio", **fields: Any):
        super().__init__(rig.guest, Panel(**fields), 0)
        self.pins = self.panel.wires(0)
        self.steps: list[str] = []
        rig.load("spidev")
        rig.apply(node("board0", {
            "compatible": "dbi-sim,board",
            f"gpio: {bank}": {"gpio-controller": True, "#gpio-cells": 2},
            **{name: members for name, members
               in hardware(self.panel, 0).items() if name == "lcd0"},
            "spi": {"#address-cells": 1, "#size-cells": 0,
                    "raw@0": {"compatible": SPIDEV, "reg": 0}},
            **(board or {})}))
        if self.guest.attempt("which poke").status:
            self.guest.install(programs.build(POKE, flags=[]))

    def add(self, *steps: str) -> None:
        self.steps += steps

    def set(self, wire: str, level: int) -> None:
        self.add(f"set {self.pins[wire]} {level}")

    def _strobe(self, data: int, payload: bytes) -> None:
        self.set("cs", 0)
        self.set("dc", data)
        for byte in payload:
            self.add(*(f"set {self.pins['data'] + bit} {byte >> bit & 1}"
                       for bit in range(8)))
            self.set("wr", 0)
            self.set("wr", 1)

    def _send(self, data: int, payload: bytes) -> None:
        if self.panel.bus == "spi-4line":
            self.set("dc", data)
        elif self.panel.bus == "spi-3line":
            payload = packed([data << 8 | byte for byte in payload])
        elif self.panel.bus == "spi-start-byte":
            payload = bytes([0x70 | data << 1]) + payload
        else:
            return self._strobe(data, payload)
        self.add(f"send {payload.hex()}")

    def commands(self, text: str) -> None:
        """Queue commands in hex and other steps: "11; sleep 5000; 3a 55"."""
        for step in filter(None, map(str.strip, text.split(";"))):
            opcode, _, parameters = step.partition(" ")
            if len(opcode) != 2 or opcode == "hz":
                self.add(step.format(**self.pins))
                continue
            index = "00" if self.panel.chip == "st7781r" else ""
            self._send(0, bytes.fromhex(index + opcode))
            if parameters:
                self._send(1, bytes.fromhex(parameters))

    def run(self, text: str = "", timeout_s: int = 120) -> list[str]:
        """Queue commands, carry out the queue and return what it printed."""
        self.commands(text)
        self.guest.write("/tmp/steps", "".join(f"{s}\n" for s in self.steps))
        self.steps = []
        return self.guest.run(f"{RUN_POKE} < /tmp/steps",
                              timeout_s).splitlines()

    def breaches(self) -> list[str]:
        """Return the breaches, each as "KIND TEXT", and empty their log."""
        lines = self.lines("breaches")
        self.clear("breaches")
        return [line.split(maxsplit=2)[2] for line in lines]
