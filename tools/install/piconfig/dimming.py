# SPDX-License-Identifier: GPL-2.0-or-later
"""Make backlight-pwm drive the backlight's own pin, on every model."""

from . import Error, parameters
from .configtxt import Line, name_of
from .edit import PanelLine
from .models import PI5, Family
from .panel import HARD_PWM, Panel
from .parameters import PWM_SETTINGS
from .partition import System, shipped
from .wiring import Wiring, read_panel

PIN, CHANNEL, FUNCTION = PWM_SETTINGS


def is_pwm_setting(param: str) -> bool:
    return name_of(param) in PWM_SETTINGS


def use_software(system: System, line: PanelLine, pin: int, why: str) -> str:
    if not system.has_soft_pwm:
        raise Error(f"the backlight on GPIO {pin} cannot be dimmed: {why}, "
                    "and the kernel has no pwm-gpio to do it in software. "
                    "Leave backlight-pwm out (--reset drops it from the "
                    "line), or use a kernel with CONFIG_PWM_GPIO.")

    new = ["backlight-pwm-soft"]
    overlay, old = line.line.overlay, line.params
    if Panel(shipped(overlay), old + new).light_pin != pin:
        new.insert(0, f"backlight-gpio={pin}")
    line.write(overlay, parameters.merge(old, new),
               lambda param: parameters.is_superseded(param, old, new))
    return f"GPIO {pin} is dimmed by software PWM, because {why}."


def use_hardware(system: System, line: PanelLine, pin: int,
                 families: list[Family], given: set[str]) -> None:
    """Set what is wrong, unless the user has just given it."""
    config, overlay = system.config, line.line.overlay
    families = [family for family in families if pin in family.pwm]
    by_model = config.is_unfiltered(line.line) and CHANNEL not in given
    family = families[0]
    if not by_model and system.model and system.model.family in families:
        family = system.model.family

    panel = Panel(shipped(overlay), [*line.params, "backlight-pwm"])
    values = zip(PWM_SETTINGS, (panel.light_pin, *panel.pwm_setting),
                 (pin, *family.pwm[pin]))
    new = [f"{name}={right}" for name, value, right in values
           if value != right and name not in given]
    kept = [param for param in line.params
            if name_of(param) not in map(name_of, new)]
    line.write(overlay, kept + new, is_pwm_setting)

    if by_model and PI5 in families and PI5.pwm[pin] != family.pwm[pin]:
        config.reread()
        last = [line.line, *PanelLine(config, line.line).joined][-1]
        last.file.insert_after(last, [
            "[pi5]", f"dtparam={CHANNEL}={PI5.pwm[pin][0]}", "[all]"])


def fit(system: System, line: Line, given: list[str]) -> str | None:
    """@given are the user's new parameters. May return a note for the user."""
    boots = {(boot.model.family, *boot.entries[line].dtparams,
              *boot.entries): boot for boot in system.config.reading(line)}
    read = (read_panel(system, boot, boot.entries[line])
            for boot in boots.values())
    if not all(panel and panel.dimming == HARD_PWM for panel in read):
        return None

    wirings = [Wiring(system, boot) for boot in boots.values()]
    panels = {wiring: wiring.panels[line] for wiring in wirings}
    pins = {panel.wired_pin for panel in panels.values()}
    pin = pins.pop()
    # Where filters choose the pin or the dimming, the checks have the say.
    if pins or pin is None:
        return None

    edited = PanelLine(system.config, line)
    families = [*dict.fromkeys(wiring.family for wiring in wirings)]
    if not any(pin in family.pwm for family in families):
        return use_software(system, edited, pin, "that pin has no hardware "
                            "PWM (GPIO 12, 13, 18 and 19 have)")
    if any(other.dimming == HARD_PWM and other.select != panel.select
           for wiring, panel in panels.items()
           for other in wiring.panels.values()):
        return use_software(system, edited, pin, "two backlights cannot both "
                            "use hardware PWM")

    if any((panel.light_pin, panel.pwm_setting)
           != (pin, wiring.family.pwm[pin])
           for wiring, panel in panels.items() if pin in wiring.family.pwm):
        use_hardware(system, edited, pin, families, {*map(name_of, given)})
    return None
