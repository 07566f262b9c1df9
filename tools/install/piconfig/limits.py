# SPDX-License-Identifier: GPL-2.0-or-later
"""Check a panel's values against the chip's limits in its overlay."""

from collections.abc import Iterator
from functools import cache

from . import NAME
from .fdt import Node
from .findings import Finding, Level
from .panel import Panel
from .partition import shipped

MIN_SIDE = 2
MAX_SCALE, MAX_VIRTUAL_SIDE = 8, 2048
RATE, LEAST_RATE = "sitronix,refresh-hz", "sitronix,min-refresh-hz"
AXES = (("width", "hactive", "x-offset", "hback-porch"),
        ("height", "vactive", "y-offset", "vback-porch"))
# The ST7687S divides its drive voltage by the bias ratio, and the result has
# limits. A module's trim can move the voltage, and the cold raises it.
DEFAULT_VOP_UV, DEFAULT_BIAS = 12_000_000, 9
MIN_STEP_UV, MAX_STEP_UV, TRIM_UV = 900_000, 1_700_000, 600_000
VOP_RESOLUTION_UV, MAX_WARM_VOP_UV = 40_000, 16_430_000


@cache
def parameter_for(prop: str) -> str:
    overlay = shipped(NAME)
    return next((name for name in overlay.parameters
                 if prop.encode() in overlay.overrides.props[name]
                 and overlay.targets(name)[0].name == prop), prop)


def limited_as(prop: str) -> str:
    """Its name in the limits. The lowest rate has those of a fixed rate."""
    return RATE if prop == LEAST_RATE else prop


def check_value(panel: Panel, row: Node, prop: str) -> Iterator[str]:
    name, limit = parameter_for(prop), row.props[limited_as(prop)]
    if limit[:1].isalpha():
        if panel.node.text(prop) not in row.strings(prop):
            yield (f"an {panel.chip.upper()} has no {name}="
                   f"{panel.node.text(prop)}. Give one of "
                   f"{', '.join(row.strings(prop))}.")
    elif limit:
        low, high = row.cells(limited_as(prop))
        value = panel.node.cell(prop) or 0
        if value < low and name == "speed":
            yield f"speed={value} is too low. Give it in Hz, at least {low}."
        elif not low <= value <= high:
            yield (f"{name}={value} is out of range for an "
                   f"{panel.chip.upper()}. Give {low} to {high}.")


def check_properties(panel: Panel, limits: Node, row: Node) -> Iterator[str]:
    restricted = set().union(*(other.props for other in limits.children))
    for prop in panel.node.props:
        if limited_as(prop) in row.props:
            yield from check_value(panel, row, prop)
        elif prop in limits.props:
            yield from check_value(panel, limits, prop)
        elif prop == "dc-gpios" and prop in restricted:
            yield (f"an {panel.chip.upper()} has no DC pin on SPI. Leave "
                   "dc-gpio out, or add no-dc.")
        elif limited_as(prop) in restricted:
            yield (f"an {panel.chip.upper()} does not take "
                   f"{parameter_for(prop)}. Leave it out.")


def check_rates(panel: Panel) -> Iterator[str]:
    fixed, least = panel.node.cell(RATE), panel.node.cell(LEAST_RATE)
    if fixed and least and fixed < least:
        yield (f"min-refresh-hz={least} is above refresh-hz={fixed}. Leave "
               "one of them out.")
    for prop in RATE, LEAST_RATE:
        if {prop, "sitronix,keep-timing"} <= {*panel.node.props}:
            yield ("keep-timing leaves the refresh rate alone, so it cannot "
                   f"go with {parameter_for(prop)}. Leave one of them "
                   "out.")


def check_virtual_size(panel: Panel) -> Iterator[str]:
    given = {"virtual-width", "virtual-height"} & panel.names
    size = panel.node.cells("sitronix,virtual-size")
    if len(given) == 1:
        yield "virtual-width and virtual-height go together. Give both."
    if len(given) < 2 or len(size) < 2:
        return

    glass = panel.screen_size
    least = [-(-side // MAX_SCALE) for side in glass]
    for axis, value, side in zip(AXES, size, glass):
        most = min(side * MAX_SCALE, MAX_VIRTUAL_SIDE)
        if not MAX_SCALE <= value <= most:
            yield (f"virtual-{axis[0]}={value} is out of range for this "
                   f"glass. Give {MAX_SCALE} to {most}.")
    if size[0] < least[0] and size[1] < least[1]:
        yield (f"a virtual size of {size[0]}x{size[1]} is over {MAX_SCALE} "
               f"times smaller than the glass. Make it at least {least[0]} "
               f"wide or {least[1]} high.")


def check_size(panel: Panel, row: Node) -> Iterator[str]:
    timing, memory = panel.node.child("panel-timing"), row.cells("memory")
    if not timing:
        return
    for (side, size_prop, shift, shift_prop), most in zip(AXES, memory):
        size = timing.cell(size_prop) or 0
        offset = timing.cell(shift_prop) or 0
        if size < MIN_SIDE:
            yield f"{side}={size} is too small. Give at least {MIN_SIDE}."
        elif size + offset > most:
            if size > most:
                cure = ("Give width, height and offsets at rotation 0, and "
                        "use rotation=90 for landscape.")
            elif most - offset >= MIN_SIDE:
                cure = (f"Lower {side} to at most {most - offset}, or {shift} "
                        f"to at most {most - size}.")
            else:
                cure = f"Lower {shift} to at most {most - size}."
            yield (f"{side}={size} with {shift}={offset} does not fit the "
                   f"{panel.chip.upper()}'s memory of {memory[0]}x{memory[1]}"
                   f". {cure}")


def check_drive(panel: Panel, row: Node) -> Iterator[str]:
    """An init file can set both values, and then only the driver knows."""
    if "sitronix,bias-ratio" not in row.props or \
            "firmware-name" in panel.node.props:
        return
    vop = panel.node.cell("sitronix,vop-microvolt") or DEFAULT_VOP_UV
    bias = panel.node.cell("sitronix,bias-ratio") or DEFAULT_BIAS
    low = bias * MIN_STEP_UV + TRIM_UV
    high = min(bias * MAX_STEP_UV, MAX_WARM_VOP_UV)
    if not low <= vop - vop % VOP_RESOLUTION_UV <= high:
        yield (f"vop-microvolt={vop} does not suit bias-ratio={bias}. Give "
               f"{low} to {high}, or another ratio.")


def check_brightness(panel: Panel) -> Iterator[str]:
    level = panel.light.cell("default-brightness-level")
    top = len(panel.light.cells("brightness-levels")) - 1
    if level and level > top:
        yield (f"backlight-def-brightness={level} is out of range. Give 0 to "
               f"{top}.")


def check(panel: Panel) -> Iterator[Finding]:
    limits = panel.overlay.section("limits")
    row = limits.child(panel.chip)
    if not row:
        return

    errors = [*check_properties(panel, limits, row)] or \
        [*check_drive(panel, row)]
    errors += [*check_size(panel, row)] or check_virtual_size(panel)
    for text in *errors, *check_rates(panel), *check_brightness(panel):
        yield Finding(Level.ERROR, text)

    speed, rated = panel.node.cell("spi-max-frequency"), row.cell("rated-hz")
    if speed and rated and speed > rated:
        yield Finding(Level.NOTE, f"speed={speed} is above the "
                      f"{panel.chip.upper()}'s rated {rated} Hz. Lower it if "
                      "the picture has speckles.")
    if "dc-gpios" in row.props and "dc" not in panel.pins and \
            "no-dc" not in panel.names:
        yield Finding(Level.DOUBT, "without dc-gpio the bus is 3-line. A "
                      "module with a DC pin needs dc-gpio=N; for one without, "
                      "add no-dc.")
