# SPDX-License-Identifier: GPL-2.0-or-later
"""Turn what was found into a line of config.txt, or into properties."""

from dataclasses import dataclass
from pathlib import Path

from .. import NAME, parameters
from ..configtxt import name_of
from ..fdt import Node
from ..panel import Panel
from ..partition import shipped
from ..request import Request
from .canvas import Rect, View
from .device import CPHA, CPOL
from .gpio import BANK_LINES, Pin
from .link import Colours, Wires
from .livetree import reference
from .start import Start

# The ST7789VW's rated clock, which is the default, is too fast for long wires.
UNTRIED_HZ = {"st7789vw": 32_000_000}
# These say how a panel is used, so they hold for any chip and glass.
OF_USE = ("virtual-width", "virtual-height", "dither", "plain", "no-console",
          "backlight-def-brightness", "backlight-on-chip", *parameters.DIMMERS)
STRINGS = "compatible", "format", "firmware-name"


@dataclass
class Found:
    wires: Wires
    colours: Colours
    view: View
    glass: Rect
    chip: str
    hz: int | None = None
    least_refresh_hz: int | None = None

    @property
    def pins(self) -> dict[str, Pin | None]:
        return {"dc": self.wires.dc, "reset": self.wires.reset,
                "te": self.wires.te, "backlight": self.wires.light}

    def params(self, start: Start) -> list[str]:
        """One for every setting, also where it is the default."""
        wires, glass = self.wires, self.glass
        params = [f"chip={self.chip}"]
        if start.system:
            params.append(wires.device.name.replace(".", "-"))
        params += [f"{signal}-gpio={pin.line}" if pin else f"no-{signal}"
                   for signal, pin in self.pins.items()
                   if signal != "backlight" or not wires.is_lit_by_chip]
        params += ["backlight-active-low"] * wires.is_lit_by_low
        if start.system and not start.panel.bus and any(
                pin and pin.line == start.bus.data_pins[0]
                for pin in self.pins.values()):
            params.append("no-miso")
        numbers = {"speed": self.hz, "width": glass.size[0],
                   "height": glass.size[1], "x-offset": glass.left,
                   "y-offset": glass.top, "rotation": self.view.rotation,
                   "min-refresh-hz": self.least_refresh_hz}
        flags = {"mirror": self.view.mirrored, "invert": self.colours.inverted,
                 "bgr": self.colours.bgr, "cpol": wires.mode & CPOL,
                 "cpha": wires.mode & CPHA}
        if "spi-3wire" not in start.panel.node.props:
            flags["write-only"] = not wires.has_miso
        return params + [f"{name}={value}" for name, value in numbers.items()
                         if value is not None] + [
            name if value else f"{name}=0" for name, value in flags.items()]


def effect(overlay: str, params: list[str]) -> object:
    return [(target, [(node.name, node.props) for node in body.walk()])
            for target, body in Panel(shipped(overlay), params).fragments]


def keeps_line(start: Start, found: Found) -> bool:
    """A preset's voltages suit only its own glass, and no parameter undoes
    backlight-active-low."""
    panel, width, height = start.panel, *found.glass.size
    return start.old is not None and not start.chip_changes(found.chip) and \
        (start.request.board == "generic"
         or sorted(panel.screen_size) == sorted((width, height))) and \
        (found.wires.is_lit_by_low or not start.is_lit_by_low)


def corrections(start: Start, found: Found) -> list[str]:
    """The parameters that change something on the panel's line."""
    overlay, panel = start.request.overlay, start.panel
    same_light = f"backlight-gpio={panel.wired_pin}" * bool(panel.light.props)
    needed: list[str] = []
    for param in found.params(start)[1:]:
        # The backlight's pin would also end its dimming.
        if param == same_light:
            continue
        before = parameters.merge(start.old or [], needed)
        if effect(overlay, before) != \
                effect(overlay, parameters.merge(before, [param])):
            needed.append(param)
    return needed


def request(start: Start, found: Found) -> Request:
    if keeps_line(start, found):
        return Request(start.request.board, parameters.merge(
            corrections(start, found), start.given), start.add)

    params = [param for param in found.params(start) if not (
        param.endswith("=0") and "-gpio" not in param
        or param in ("no-reset", "no-te", "no-backlight"))]
    if not found.hz and found.chip in UNTRIED_HZ:
        params.append(f"speed={UNTRIED_HZ[found.chip]}")
    params += [param for param in start.old or [] if name_of(param) in OF_USE
               and (found.wires.light or name_of(param)
                    not in parameters.DIMMERS)]
    return Request("generic", parameters.merge(params, start.given), start.add,
                   reset=start.old is not None)


def source(node: Node, indent: str) -> list[str]:
    lines = []
    for name, value in node.props.items():
        cells = " ".join(map(str, node.cells(name)))
        lines.append(indent + name + (
            f' = "{node.text(name)}";' if name in STRINGS else
            f" = <{cells}>;" if value else ";"))
    return lines


def specifier(root: Path, pin: Pin, is_low: bool) -> str:
    line = "{} {}".format(*divmod(pin.line, BANK_LINES)) \
        if pin.controller.has_banks else pin.line
    return f"<{reference(root, pin.controller.node)} {line} {int(is_low)}>"


def device_tree(start: Start, found: Found, has_light: bool) -> str:
    """@has_light: the node names a backlight that is not a plain GPIO."""
    root, wires = start.root, found.wires
    node = Panel(shipped(NAME), request(start, found).params).node
    timing = node.child("panel-timing") or Node("")
    for name in "reg", "backlight", "phandle", "dc-gpios", "reset-gpios", \
            "te-gpios":
        node.props.pop(name, None)
    timing.props.pop("phandle", None)

    folder = (wires.device / "of_node").resolve()
    lines = ["In the device tree, give the node "
             f"{reference(root, folder)} these properties, and keep its reg"
             + " and backlight" * has_light + ":", "", *source(node, "\t")]
    lines += [f"\t{signal}-gpios = {specifier(root, pin, signal == 'reset')};"
              for signal, pin in found.pins.items()
              if pin and signal != "backlight"]
    lines += ["\tbacklight = <&panel_light>;"] * bool(wires.light)
    lines += ["", "\tpanel-timing {", *source(timing, "\t\t"), "\t};"]
    if wires.light:
        lines += ["", "The root node needs this child:", "",
                  "\tpanel_light: panel-backlight {",
                  '\t\tcompatible = "gpio-backlight";', "\t\tgpios = "
                  f"{specifier(root, wires.light, wires.is_lit_by_low)};",
                  "\t};"]
    return "\n".join(lines)
