# SPDX-License-Identifier: GPL-2.0-or-later
"""Keep a panel as it is when a new release brings another preset for it.

The overlay on the boot partition shows what the panel has had so far. Where
the new one differs, parameters on the panel's line restore the old values.
"""

from collections.abc import Iterator

from . import NAME
from .configtxt import Line
from .edit import PanelLine
from .panel import Panel
from .partition import System
from .wiring import panel_of, panel_params, read_panel

# By parameter, the property that it sets
FLAGS = {"mirror": "sitronix,mirrored", "invert": "sitronix,inverted",
         "bgr": "sitronix,bgr", "cpol": "spi-cpol", "cpha": "spi-cpha"}
NUMBERS = {"rotation": "rotation", "speed": "spi-max-frequency",
           "width-mm": "width-mm", "height-mm": "height-mm"}
TIMING = {"width": "hactive", "height": "vactive", "x-offset": "hback-porch",
          "y-offset": "vback-porch"}
PINS = "dc", "reset", "te", "backlight"
TUNING = "sitronix,init-commands"
KEPT = {*FLAGS.values(), *NUMBERS.values(), *(f"{pin}-gpios" for pin in PINS),
        "backlight", "compatible", "reg", "phandle"}


def settings(panel: Panel) -> dict[str, str]:
    """What the user sees or has wired, each as the parameter that sets it."""
    node, timing = panel.node, panel.node.child("panel-timing")
    values: dict[str, object] = {"chip": panel.chip}
    values.update({name: node.cell(prop) or 0
                   for name, prop in NUMBERS.items()
                   if name != "speed" or prop in node.props})
    values.update({name: timing.cell(prop)
                   for name, prop in TIMING.items() if timing})
    values.update({name: int(prop in node.props)
                   for name, prop in FLAGS.items()})
    return {"bus": "spi{}-{}".format(*panel.select),
            **{name: f"{name}={value}" for name, value in values.items()},
            **{pin: f"{pin}-gpio={panel.pins[pin]}" if pin in panel.pins
               else f"no-{pin}" for pin in PINS}}


def versions(system: System, line: Line) -> Iterator[tuple[Panel, Panel]]:
    """The panel under the copy that the firmware has, and under ours."""
    boots = sorted(system.config.reading(line),
                   key=lambda boot: boot.model is not system.model)
    for boot in {system.prefix(boot): boot for boot in boots[::-1]}.values():
        data = system.copy_of(boot, line.overlay)
        entry = boot.entries[line]
        if data != system.overlay_data(boot, line.overlay):
            old = panel_of(data, panel_params(entry))
            new = read_panel(system, boot, entry)
            if old and new:
                yield old, new


def keep_line(line: PanelLine, old: Panel, new: Panel) -> Iterator[str]:
    had, has = settings(old), settings(new)
    differing = [key for key in had if had[key] != has.get(key)]
    overlay, place = line.line.overlay, line.line.place
    if differing:
        kept = [had[key] for key in differing]
        # In front, because backlight-gpio would switch dimming off.
        line.write(overlay, kept + line.params, lambda _: False)
        yield (f"The overlay {overlay} now has "
               f"{','.join(has[key] for key in differing if key in has)}. "
               f"Added '{','.join(kept)}' to {place}, so that your panel "
               "stays as it was; delete that for the new values.")
    others = {prop for prop in {*old.node.props, *new.node.props} - KEPT
              if old.node.props.get(prop) != new.node.props.get(prop)}
    if TUNING in others and "firmware-name" not in new.node.props:
        yield (f"The overlay {overlay} has new voltages and gamma, which "
               "change the shades. The parameter no-tuning leaves them out.")
    if others := others - {TUNING}:
        yield (f"The overlay {overlay} now sets {', '.join(sorted(others))} "
               f"differently; see changes.md in {NAME}'s documentation.")


def keep(system: System, lines: list[Line]) -> list[str]:
    """Edit @lines in memory. Return what to tell the user."""
    stale = [(PanelLine(system.config, line), *pair) for line in lines
             for pair in [*versions(system, line)][:1]]
    said = [text for found in stale for text in keep_line(*found)]
    if said:
        system.config.reread()
    return [*dict.fromkeys(said)]
