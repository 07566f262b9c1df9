# SPDX-License-Identifier: GPL-2.0-or-later
"""The panel's node and wiring that another driver's dtoverlay line gives.

Raspberry Pi's general overlays are read by their parameters, which their
README lists. Any other is read from its file.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from . import Error, is_ours, oldpanel, stock
from .configtxt import name_of
from .fdt import Node
from .firmware import Boot, Entry
from .overlay import Overlay
from .parameters import PWM_SETTINGS
from .partition import System
from .usage import gpios

BUSES = [f"spi{bus}-{select}" for bus in range(7) for select in range(3)]
LIGHT = "backlight-gpio", "backlight-pwm", *PWM_SETTINGS, \
    "backlight-def-brightness"
PINS = {"dc_pin": "dc-gpio", "reset_pin": "reset-gpio",
        "led_pin": "backlight-gpio"}
# fbtft's names for displays with one of our chips, and their gamma
DISPLAYS = {"st7789v": (oldpanel.FB_ST7789V, ""),
            "st7735r": (oldpanel.FB_ST7735R, ""),
            "sainsmart18": (oldpanel.FB_ST7735R, ""),
            "adafruit18": (oldpanel.FB_ST7735R, oldpanel.ADAFRUIT_GAMMA)}
USUAL_SPEED = "speed=32000000"


@dataclass
class OldLine:
    node: Node
    wiring: list[str]  # as our parameters; the later of two counts
    known: set[str]  # the parameters of its overlay
    left_out: list[str] = field(default_factory=list)


def node_with(params: list[str], names: dict[str, str],
              defaults: dict[str, int]) -> Node:
    """@names maps the parameters that are numbers to their properties."""
    node, values = Node(""), {**defaults, **stock.numbers(params)}
    for name, prop in names.items():
        if name in values:
            node.props[prop] = (values[name] % (1 << 32)).to_bytes(4, "big")
    return node


def set_strings(node: Node, name: str, *texts: str) -> None:
    node.props[name] = "".join(f"{text}\0" for text in texts).encode("latin-1")


def last_value(params: list[str], name: str) -> str:
    return next((param.partition("=")[2] for param in reversed(params)
                 if name_of(param) == name), "")


def wiring_of(params: list[str], names: dict[str, str]) -> list[str]:
    """@names maps the parameters that are numbers to ours."""
    values = stock.numbers(params)
    return [*filter(BUSES.__contains__, map(name_of, params)), USUAL_SPEED,
            *(name for name in ("cpol", "cpha") if values.get(name)),
            *(ours if ours == "backlight-pwm" else f"{ours}={values[name]}"
              for name, ours in {"speed": "speed", **names}.items()
              if name in values)]


def of_mipi_dbi_spi(params: list[str]) -> OldLine:
    mm = {name: name for name in ("width-mm", "height-mm")}
    glass = {"width": "hactive", "height": "vactive",
             "x-offset": "hback-porch", "y-offset": "vback-porch"}
    same = {name: name for name in ("dc-gpio", "reset-gpio", *LIGHT)}
    node = node_with(params, mm, {})
    node.children = [node_with(params, glass, {"width": 320, "height": 240})]
    node.children[0].name = "panel-timing"
    name = last_value(params, "compatible").partition("\\0")[0] or "panel"
    set_strings(node, "compatible", name, oldpanel.MIPI_DBI)
    if stock.numbers(params).get("write-only"):
        node.props["write-only"] = b""
    return OldLine(node, wiring_of(params, same), {
        *BUSES, *mm, *glass, *same, "speed", "cpol", "cpha", "compatible",
        "write-only", "clock-frequency"})


def of_fbtft(params: list[str]) -> OldLine:
    numbers = {name: name for name in ("width", "height", "rotate", "buswidth",
                                       "regwidth", "startbyte")}
    node = node_with(params, numbers, {})
    for name in filter(DISPLAYS.__contains__, map(name_of, params)):
        set_strings(node, "compatible", DISPLAYS[name][0])
        set_strings(node, "gamma", DISPLAYS[name][1])
    # The spaces in gamma's value have split it into several parameters.
    if match := re.search(r"\bgamma=(([0-9a-fA-F]{1,2}\b|[ ;\"'])*)",
                          " ".join(params).replace("\\n", " ")):
        set_strings(node, "gamma", re.sub("[\"']", "", match[1]))
    if stock.numbers(params).get("bgr"):
        node.props["bgr"] = b""
    return OldLine(node, wiring_of(params, PINS), {
        *BUSES, *numbers, *DISPLAYS, *PINS, *node.text("gamma").split(),
        "speed", "cpol", "cpha", "bgr", "gamma", "fps", "txbuflen", "debug"})


def of_adafruit_st7735r(params: list[str]) -> OldLine:
    node = node_with(params, {"rotate": "rotation"}, {"rotate": 90})
    set_strings(node, "compatible", oldpanel.OKAYA
                if "128x128" in map(name_of, params) else oldpanel.JIANDA)
    pins = ["dc_pin=24", "reset_pin=25", "led_pin=18"]
    return OldLine(node, wiring_of(pins + params, PINS),
                   {*PINS, "128x128", "speed", "rotate"})


BY_NAME: dict[str, Callable[[list[str]], OldLine]] = {
    "mipi-dbi-spi": of_mipi_dbi_spi, "fbtft": of_fbtft,
    "adafruit-st7735r": of_adafruit_st7735r}


def pin_of(overlay: Overlay, node: Node, name: str, ours: str) -> list[str]:
    pins = gpios(overlay, node, name)
    if pins[:1] == [None]:
        raise Error(f"its {name} is not one of the Pi's own pins")
    return [f"{ours}={pin}" for pin in pins[:1]]


def light_of(overlay: Overlay, node: Node) -> list[str]:
    light = overlay.nodes.get(node.cell("backlight"), Node(""))
    for owner, name in (node, "led-gpios"), (light, "gpios"):
        if pin := pin_of(overlay, owner, name, "backlight-gpio"):
            return pin + ["backlight-active-low"] * \
                ((owner.cell(name, 2) or 0) & 1)
    return []


def of_file(overlay: Overlay, params: list[str]) -> OldLine | None:
    for param in params:
        overlay.set(param)
    fragments = overlay.fragments()
    found = [(target, node) for target, body in fragments
             if re.fullmatch(r"spi\d", target) for node in body.children
             if {*node.strings("compatible")} & {*oldpanel.COMPATIBLES}]
    if not found:
        return None

    bus, node = found[0]
    wiring = [f"{bus}-{node.cell('reg') or 0}"]
    if speed := node.cell("spi-max-frequency"):
        wiring.append(f"speed={speed}")
    wiring += [name for name in ("cpol", "cpha")
               if f"spi-{name}" in node.props]
    for name in "dc", "reset", "te":
        wiring += pin_of(overlay, node, f"{name}-gpios", f"{name}-gpio")
    light = light_of(overlay, node)

    used = node, overlay.nodes.get(node.cell("backlight")) if light else None
    others = [child.name for _, body in fragments for child in body.walk()
              if "compatible" in child.props and child not in used]
    return OldLine(node, wiring + light, {*overlay.parameters},
                   [f"its device {name}" for name in others])


def read(system: System, boot: Boot, entry: Entry) -> OldLine | None:
    """None if the line is not for a panel that this driver may run."""
    name = entry.line.overlay
    if name in BY_NAME:
        old = BY_NAME[name](entry.params)
        old.left_out = [param for param in entry.line.params
                        if name_of(param) not in old.known]
        return old
    data = b"" if is_ours(name) else system.overlay_data(boot, name)
    if not any(word.encode() in data for word in oldpanel.COMPATIBLES):
        return None
    try:
        return of_file(Overlay(data), entry.params)
    except ValueError:
        return None
