# SPDX-License-Identifier: GPL-2.0-or-later
"""The buses, chip selects and pins that an overlay provides or uses."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from .fdt import Node
from .overlay import Overlay

Select = tuple[int, int]  # bus, chip select

# The pins of the base tree's devices and pin groups, by label.
BASE_PINS = {
    "i2c1|i2c_arm": range(2, 4), r"i2s(_clk_\w+)?": range(18, 22),
    "dpi_gpio0": range(28), "dpi_18bit_gpio0": range(22),
    "dpi_18bit_gpio2": range(2, 22), "dpi_16bit_gpio0": range(20),
    "dpi_16bit_gpio2": range(2, 20),
}
# A Pi 5 numbers its UARTs from the header's first pin, a Pi 4 from 2.
UART_PINS = {"bcm2711": {2: 0, 3: 4, 4: 8, 5: 12},
             "bcm2712": {0: 14, 1: 0, 2: 4, 3: 8, 4: 12}}


def select_name(select: Select) -> str:
    return f"spi{select[0]}-{select[1]}"


@dataclass
class Usage:
    enables: set[int] = field(default_factory=set)  # buses
    # By bus. A chip select without a GPIO is None.
    select_pins: dict[int, list[int | None]] = field(default_factory=dict)
    data_pins: dict[int, list[int]] = field(default_factory=dict)
    spidevs: set[Select] = field(default_factory=set)  # nodes that it adds
    selects: set[Select] = field(default_factory=set)  # of its devices
    pins: set[int] = field(default_factory=set)
    pwm: bool = False  # it routes the PWM controller, to @pins


def is_enabled(node: Node) -> bool:
    return node.text("status") in ("", "okay", "ok", "on", "1", "y", "yes",
                                   "true")


def enabled_nodes(node: Node) -> Iterator[Node]:
    if is_enabled(node):
        yield node
        for child in node.children:
            yield from enabled_nodes(child)


def base_pins(label: str, soc: str) -> set[int]:
    if match := re.fullmatch(r"uart(\d)", label):
        first = UART_PINS.get(soc, {}).get(int(match[1]))
        return set() if first is None else {first, first + 1}
    return {pin for pattern, pins in BASE_PINS.items()
            if re.fullmatch(pattern, label) for pin in pins}


def gpios(overlay: Overlay, node: Node, name: str) -> list[int | None]:
    """The pins of a GPIO list. One that is not the Pi's own is None."""
    cells, pins = node.cells(name), []
    while cells:
        ours = overlay.labels.get(cells[0]) in ("gpio", "rp1_gpio")
        pins.append(cells[1] if ours and cells[1:] else None)
        cells = cells[3:] if cells[0] else cells[1:]
    return pins


def group_pins(overlay: Overlay, node: Node, soc: str) -> set[int]:
    pins: set[int] = set()
    for phandle in node.cells("pinctrl-0"):
        group = overlay.nodes.get(phandle, Node(""))
        pins.update(group.cells("brcm,pins"),
                    base_pins(overlay.labels.get(phandle, ""), soc))
        # Without a function, these are the pins of a GPIO expander.
        if "function" in group.props:
            pins.update(map(int, re.findall(r"gpio(\d+)",
                                            " ".join(group.strings("pins")))))
    return pins


def add_pins(usage: Usage, overlay: Overlay, top: Node, soc: str) -> None:
    for node in enabled_nodes(top):
        usage.pins |= group_pins(overlay, node, soc)
        if overlay.labels.get(node.cell("interrupt-parent")) == "gpio":
            usage.pins.update(node.cells("interrupts")[::2])
        if "gpio-hog" in node.props:
            usage.pins.update(node.cells("gpios")[::2])
        for name in node.props:
            if re.search(r"(^|-)gpios?$", name):
                usage.pins.update(pin for pin in gpios(overlay, node, name)
                                  if pin is not None)


def add_bus(usage: Usage, overlay: Overlay, bus: int, body: Node,
            soc: str) -> None:
    if body.text("status") == "okay":
        usage.enables.add(bus)
    if "cs-gpios" in body.props:
        usage.select_pins[bus] = gpios(overlay, body, "cs-gpios")
    for device in body.children:
        select = device.cell("reg")
        if select is not None and device.name.startswith("spidev@"):
            usage.spidevs.add((bus, select))
        elif select is not None and is_enabled(device):
            usage.selects.add((bus, select))
        add_pins(usage, overlay, device, soc)


def of_overlay(overlay: Overlay, soc: str) -> Usage:
    usage, freed = Usage(), set()
    for target, body in overlay.fragments():
        if match := re.fullmatch(r"spi(\d)", target):
            add_bus(usage, overlay, int(match[1]), body, soc)
        elif match := re.fullmatch(r"spi(\d)_pins", target):
            if "brcm,pins" in body.props:
                usage.data_pins[int(match[1])] = body.cells("brcm,pins")
        elif match := re.fullmatch(r"(?:spi(\d)/spidev@|spidev)(\d)", target):
            freed.add((int(match[1] or 0), int(match[2])))
        else:
            add_pins(usage, overlay, body, soc)
            usage.pwm |= target in ("pwm", "pwm0") and \
                "pinctrl-0" in body.props
            if body.text("status") == "okay" and "pinctrl-0" not in body.props:
                usage.pins |= base_pins(target, soc)

    # Changing a spidev node is the only sign of a device that replaces it.
    if not usage.selects and not usage.select_pins:
        usage.selects = freed
    return usage
