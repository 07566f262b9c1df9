# SPDX-License-Identifier: GPL-2.0-or-later
"""Device-tree source for a board: the simulator's nodes and the driver's."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from vm.devicetree import node

OURS, MIPI_DBI, FBTFT = "sitronix-dbi", "panel-mipi-dbi", "fbtft"
MODULES = {OURS: OURS, MIPI_DBI: MIPI_DBI, FBTFT: "fb_st7789v"}

MEMORY = {"st7789vw": (240, 320), "st7787": (240, 320), "st7713": (132, 132),
          "st7781r": (240, 320), "st7687s": (128, 128), "st7735s": (132, 162),
          "st7796s": (320, 480)}
DEPTH = {"r4g4b4": "rgb444", "r5g6b5": "rgb565", "b5g6r5": "rgb565",
         "r6x2g6x2b6x2": "rgb666", "b6x2g6x2r6x2": "rgb666"}
PINS = {"dc": 0, "reset": 1, "te": 2, "backlight": 3, "power": 4,
        "io-power": 5, "cs": 6, "wr": 7, "rd": 8, "enable": 7, "rw": 8,
        "data": 16}
ACTIVE_LOW = ("cs", "wr", "rd")

Members = Mapping[str, object]


@dataclass(frozen=True)
class Panel:
    """A panel, its wiring, and the driver that is to run it.

    @lcd overrides properties of the simulator's node, and @props those of the
    driver's node; a value of None removes the property. @pins moves a wire to
    another GPIO line, or with None leaves it out. The second panel of a board
    has its wires 32 lines higher. The first one's @profile is that of the
    board's SPI controller: "pi4", "pi5" or "no-dma".
    """

    chip: str = "st7789vw"
    bus: str = "spi-4line"
    driver: str = OURS
    hz: int | None = 62_500_000
    size: tuple[int, int] | None = None
    offset: tuple[int, int] = (0, 0)
    rotation: int = 0
    format: str | None = None
    inverted: bool = False
    bgr: bool = False
    mirrored: bool = False
    te: bool = True
    reset: bool = True
    backlight: bool = True
    supplies: bool = False
    pins: Mapping[str, int | None] = field(default_factory=dict)
    lcd: Members = field(default_factory=dict)
    props: Members = field(default_factory=dict)
    profile: str | None = None

    @property
    def on_spi(self) -> bool:
        return self.bus.startswith("spi")

    @property
    def glass_size(self) -> tuple[int, int]:
        return self.size or MEMORY[self.chip]

    @property
    def mode_size(self) -> tuple[int, int]:
        width, height = self.glass_size
        return (height, width) if self.rotation % 180 else (width, height)

    @property
    def depth(self) -> str:
        return DEPTH[self.format or "r5g6b5"]

    def path(self, index: int) -> str:
        """The path of the driver's node, relative to the board's node."""
        return f"spi/panel@{index}" if self.on_spi else f"panel{index}"

    def wires(self, index: int) -> dict[str, int]:
        present = {
            "dc": self.bus == "spi-4line" or not self.on_spi,
            "reset": self.reset, "te": self.te, "backlight": self.backlight,
            "power": self.supplies, "io-power": self.supplies,
            "cs": not self.on_spi, "data": not self.on_spi,
            "wr": "8080" in self.bus, "rd": "8080" in self.bus,
            "enable": "6800" in self.bus, "rw": "6800" in self.bus}
        usual = {name: pin + 32 * index
                 for name, pin in PINS.items() if present[name]}
        return {name: pin for name, pin in (*usual.items(), *self.pins.items())
                if pin is not None and self.pins.get(name, pin) == pin}


def hardware(panel: Panel, index: int) -> Members:
    """The nodes of the simulated panel, its backlight and its supplies."""
    wires = panel.wires(index)
    width, height = panel.glass_size
    lcd: Members = {
        "chip": panel.chip, "bus": panel.bus,
        "cs": index if panel.on_spi else None,
        "width": width, "height": height,
        "x-offset": panel.offset[0], "y-offset": panel.offset[1],
        "inverted": panel.inverted, "bgr": panel.bgr,
        "mirrored": panel.mirrored, "hash-format": panel.depth,
        **{f"{name}-pin": pin for name, pin in wires.items()}}
    nodes: dict[str, object] = {f"lcd{index}": {**lcd, **panel.lcd}}
    if "backlight" in wires:
        nodes[f"light{index}: backlight{index}"] = {
            "compatible": "gpio-backlight",
            "gpios": f"<&gpio {wires['backlight']} 0>"}
    for name, label in ("power", "vdd"), ("io-power", "vddi"):
        if name in wires:
            nodes[f"{label}{index}: supply-{label}{index}"] = {
                "pin": wires[name]}
    return nodes


def wiring(panel: Panel, index: int) -> Members:
    wires = panel.wires(index)
    props: dict[str, object] = {}
    if panel.on_spi:
        props.update({"reg": index, "spi-max-frequency": panel.hz})
    for name, pin in wires.items():
        if name == "backlight":
            props[name] = f"<&light{index}>"
        elif name == "power":
            props["power-supply"] = f"<&vdd{index}>"
        elif name == "io-power":
            props["io-supply"] = f"<&vddi{index}>"
        else:
            count = int(panel.bus[5:]) if name == "data" else 1
            props[f"{name}-gpios"] = ", ".join(
                f"<&gpio {pin + i} {int(name in ACTIVE_LOW)}>"
                for i in range(count))
    return props


def timing(size: tuple[int, int], offset: tuple[int, int]) -> Members:
    unused = ("clock-frequency", "hfront-porch", "hsync-len", "vfront-porch",
              "vsync-len")
    return {"hactive": size[0], "vactive": size[1], "hback-porch": offset[0],
            "vback-porch": offset[1], **dict.fromkeys(unused, 0)}


def fbtft_chip(panel: Panel) -> Members:
    """What makes fbtft's driver for the ST7789 run another DCS chip."""
    command, wait = 0x1000000, 0x2000000
    init = [wait | 120, command | 0x11, wait | 120, command | 0x3a, 0x55,
            command | (0x21 if panel.inverted else 0x20), command | 0x29]
    width, height = MEMORY[panel.chip]
    return {"width": width, "height": height,
            "init": f"<{' '.join(map(str, init))}>"}


def description(panel: Panel, index: int) -> Members:
    """The properties that each driver needs besides the wiring.

    For the other drivers, the glass always covers the whole memory.
    """
    if panel.driver == FBTFT:
        # fbtft's best settings: the shortest deferral, and one transfer a
        # frame
        width, height = MEMORY[panel.chip]
        return {"compatible": "sitronix,st7789v", "buswidth": 8, "fps": 250,
                "txbuflen": width * height * 2, "rotate": panel.rotation,
                "backlight": None,
                "reset-gpios": f"<&gpio {panel.wires(index)['reset']} 1>",
                **({} if panel.chip == "st7789vw" else fbtft_chip(panel))}
    if panel.driver == MIPI_DBI:
        return {"compatible": f'"peer{index}", "panel-mipi-dbi-spi"',
                "write-only": True, "width-mm": 0, "height-mm": 0,
                "panel-timing": timing(panel.mode_size, (0, 0))}
    return {"compatible": f"sitronix,{panel.chip}",
            "rotation": panel.rotation or None, "format": panel.format,
            "sitronix,inverted": panel.inverted, "sitronix,bgr": panel.bgr,
            "sitronix,mirrored": panel.mirrored,
            "panel-timing": panel.size and timing(panel.size, panel.offset)}


def mipi_dbi_init_file(panel: Panel) -> bytes:
    """The least that panel-mipi-dbi needs to start a DCS chip."""
    madctl = {0: 0x00, 90: 0xa0, 180: 0xc0, 270: 0x60}[panel.rotation]
    wait_120_ms = [0x00, 1, 120]
    five_bits = [level << 1 | level >> 4 for level in range(32)]
    table = [0x2d, 128, *five_bits, *range(64), *five_bits]
    return b"MIPI DBI" + bytes(7) + bytes([
        1, *wait_120_ms, 0x11, 0, *wait_120_ms, 0x3a, 1, 0x55, 0x36, 1, madctl,
        *(table if panel.chip == "st7735s" else []),
        0x21 if panel.inverted else 0x20, 0, 0x29, 0])


def board_source(panels: Sequence[Panel], settings: Members) -> str:
    """The source of the node board0. @settings adds properties or nodes."""
    spi: dict[str, object] = {"#address-cells": 1, "#size-cells": 0}
    board: dict[str, object] = {
        "compatible": "dbi-sim,board",
        "profile": panels[0].profile if panels else None,
        "gpio: gpio": {"gpio-controller": True, "#gpio-cells": 2}}
    for index, panel in enumerate(panels):
        board.update(hardware(panel, index))
        parent = spi if panel.on_spi else board
        parent[panel.path(index).removeprefix("spi/")] = {
            **wiring(panel, index), **description(panel, index), **panel.props}
    return node("board0", {**board, "spi": spi, **settings})
