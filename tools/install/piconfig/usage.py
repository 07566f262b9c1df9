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
    "i2c_vc": range(2), "i2c1_pins": range(2, 4), "i2s_pins": range(18, 22),
    "dpi_gpio0": range(28), "dpi_18bit_gpio0": range(22),
    "dpi_18bit_gpio2": range(2, 22), "dpi_16bit_gpio0": range(20),
    "dpi_16bit_gpio2": range(2, 20),
}
# How many pins a group such as pcm_gpio18 has, from the one in its label
GROUP_SIZES = {r"pwm\d(_\d)?|gpclk\d": 1, r"i2c\d|uart\d(_ctsrts)?": 2,
               "pcm": 4}
# The base tree's groups that are in use without an overlay's asking
LIVE_GROUPS = r"audio_pins|uart[01]_pins"
PWM_LABELS = "pwm", "pwm0"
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
    uses_pwm: bool = False  # it has a use of its own for that, such as sound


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
    for pattern, size in GROUP_SIZES.items():
        if match := re.fullmatch(rf"(?:{pattern})_gpio(?P<pin>\d+)", label):
            return {int(match["pin"]) + index for index in range(size)}
    if match := re.fullmatch(r"rp1_(?!spi)(\w+?)_(\d+)_(\d+)", label):
        first, last = int(match[2]), int(match[3])
        return {*range(first, last + 1)} if "i2s" in match[1] else \
            {first, last}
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


def pins_of_group(group: Node) -> set[int]:
    pins = {*group.cells("brcm,pins")}
    # Without a function, these are the pins of a GPIO expander.
    if "function" in group.props:
        pins |= named_pins(group)
    return pins.union(*map(pins_of_group, group.children))


def named_pins(group: Node) -> set[int]:
    return {*map(int, re.findall(r"gpio(\d+)",
                                 " ".join(group.strings("pins"))))}


def group_pins(overlay: Overlay, node: Node, soc: str) -> set[int]:
    pins: set[int] = set()
    for phandle in node.cells("pinctrl-0"):
        pins |= pins_of_group(overlay.nodes.get(phandle, Node("")))
        pins |= base_pins(overlay.labels.get(phandle, ""), soc)
    return pins


def add_base_groups(usage: Usage, target: str, body: Node) -> None:
    """A pin group of the base tree that an overlay moves to other pins."""
    groups = {child.name: child for child in body.children
              if re.fullmatch(LIVE_GROUPS, child.name.replace("-", "_"))}
    if {"brcm,pins", "pins"} & {*body.props} and "_cs_" not in target:
        groups[target] = body
    for name, group in groups.items():
        usage.pins.update(group.cells("brcm,pins"), named_pins(group))
        usage.uses_pwm |= "audio" in name


def data_pins(fragments: list[tuple[str, Node]]) -> dict[int, list[int]]:
    return {int(target[3]): body.cells("brcm,pins")
            for target, body in fragments
            if re.fullmatch(r"spi\d_pins", target)
            and "brcm,pins" in body.props}


def add_pins(usage: Usage, overlay: Overlay, top: Node, soc: str) -> None:
    for node in enabled_nodes(top):
        usage.pins |= group_pins(overlay, node, soc)
        if overlay.labels.get(node.cell("interrupt-parent")) == "gpio":
            usage.pins.update(node.cells("interrupts")[::2])
        usage.uses_pwm |= overlay.labels.get(node.cell("pwms")) in PWM_LABELS
        if overlay.labels.get(node.cell("interrupts-extended")) == "gpio":
            usage.pins.update(node.cells("interrupts-extended")[1:2])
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
    fragments = overlay.fragments()
    usage, freed = Usage(data_pins=data_pins(fragments)), set()
    for target, body in fragments:
        if match := re.fullmatch(r"spi(\d)", target):
            add_bus(usage, overlay, int(match[1]), body, soc)
        elif match := re.fullmatch(r"(?:spi(\d)/spidev@|spidev)(\d)", target):
            freed.add((int(match[1] or 0), int(match[2])))
        elif not re.fullmatch(r"spi\d_pins", target):
            add_pins(usage, overlay, body, soc)
            add_base_groups(usage, target, body)
            usage.pwm |= target in PWM_LABELS and "pinctrl-0" in body.props
            if body.text("status") == "okay" and "pinctrl-0" not in body.props:
                usage.pins |= base_pins(target, soc)

    # Changing a spidev node is the only sign of a device that replaces it.
    if not usage.selects and not usage.select_pins:
        usage.selects = freed
    return usage
