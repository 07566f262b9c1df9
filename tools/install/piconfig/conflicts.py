# SPDX-License-Identifier: GPL-2.0-or-later
"""Check a panel against all else that one boot loads: buses, pins and PWM."""

from collections.abc import Iterator

from .findings import Finding, Level
from .panel import HARD_PWM, SIGNALS, SOFT_PWM, Panel
from .usage import select_name
from .wiring import User, Wiring


def check_model(wiring: Wiring, panel: Panel) -> Iterator[Finding]:
    bus = wiring.family.buses.get(panel.bus)
    if not bus:
        yield Finding(Level.LIMIT, f"there is no SPI{panel.bus} for a panel. "
                      "Choose another bus, such as spi0-0.")
    elif panel.select[1] >= len(bus.select_pins):
        yield Finding(Level.LIMIT, f"SPI{panel.bus} has no chip select "
                      f"{panel.select[1]}. Choose a lower one.")
    if bus and "spi-cpha" in panel.node.props and not bus.has_cpha:
        yield Finding(Level.LIMIT, f"SPI{panel.bus} cannot do cpha, which a "
                      "module without a CS pin needs. Use SPI0.")
    if bus and "spi-3wire" in panel.node.props and not bus.has_3wire:
        yield Finding(Level.LIMIT, f"SPI{panel.bus} cannot do spi-3wire. "
                      "Give spi-3wire=0.")

    for name, pin in panel.pins.items():
        if pin >= wiring.boot.model.wired_gpios:
            yield Finding(
                Level.LIMIT if pin >= wiring.family.gpios else Level.WARNING,
                f"{name}-gpio={pin} is not a pin of the header, which has "
                "GPIO 0 to 27. Give the GPIO number, not the position.")


def check_select(wiring: Wiring, panel: Panel) -> Iterator[Finding]:
    bus, select = panel.select
    pins, chooser = wiring.selects_of(bus)
    needed = f"dtoverlay=spi{bus}-{select + 1}cs"
    if chooser and select >= len(pins) and (bus or not panel.may_lack_cs):
        yield Finding(Level.ERROR, f"{chooser} leaves SPI{bus} without chip "
                      f"select {select}. Change it to {needed}.")
    elif bus and not wiring.provider(panel):
        yield Finding(Level.ERROR, "nothing provides "
                      f"{select_name(panel.select)}. Put the line {needed} in "
                      f"{wiring.system.config.main.path}, above any line of "
                      "the panel.")
    elif wiring.is_too_early(panel):
        yield Finding(Level.ERROR, f"{wiring.provider(panel)} provides "
                      f"{select_name(panel.select)} only after the panel's "
                      "line. Move it above that line.")

    line, on = wiring.settings.get("spi", (None, 1))
    order = wiring.boot.lines
    if line and panel.line and not on and not bus and \
            order.index(line) > order.index(panel.line):
        yield Finding(Level.DOUBT, f"{line.place} has spi=off, which can "
                      "turn the panel's bus off again. Remove it.")


def check_neighbour(panel: Panel, user: User) -> Iterator[Finding]:
    """@user has a device on the panel's bus."""
    level = Level.CLASH if user.panel else Level.WARNING
    if panel.select in user.usage.selects:
        cure = "give one of them another chip select, such as spi0-1" \
            if user.panel else "put a # before the other"
        yield Finding(level, f"{user} already uses chip select "
                      f"{select_name(panel.select)}. Only one of the two can "
                      f"work: {cure}.")
        return

    for module in panel, user.panel:
        if module and module.may_lack_cs:
            # One that was given the mode may have a CS pin all the same.
            yield Finding(Level.DOUBT if "cpha" in module.names else level,
                          f"{user} also uses SPI{panel.bus}, which a module "
                          "without a CS pin cannot share. Move one of them to "
                          "another bus.")
    if panel.data_pins and not user.panel:
        yield Finding(Level.WARNING, f"{user} can read nothing without MISO, "
                      "and the panel takes that pin, GPIO 9, from SPI0. Move "
                      "one of them to another bus.")


def signal(name: str) -> str:
    return SIGNALS.get(name, name)


def bus_pin_cure(wiring: Wiring, bus: int, role: str, name: str) -> str:
    move = f"give {name}-gpio another pin"
    if (bus, role) == (0, "MISO"):
        return f"Add no-miso,write-only, or {move}."
    if not role.startswith("CS"):
        return move.capitalize() + "."
    if chooser := wiring.selects_of(bus)[1]:
        return f"Give {chooser} another {role.lower()}_pin, or {move}."
    return f"Add dtoverlay=spi0-2cs with another {role.lower()}_pin, " \
        f"or {move}."


def clashes(panel: Panel, name: str, other: Panel) -> list[str]:
    """The other panel's signals that must not be on the pin of @name.

    Any two panels may share reset, and two on one bus may share DC.
    """
    shared = name == "reset" or name == "dc" and panel.bus == other.bus
    return [rival for rival, pin in other.pins.items()
            if pin == panel.pins[name] and not (shared and rival == name)]


def check_pin(wiring: Wiring, panel: Panel, name: str) -> Iterator[Finding]:
    pin = panel.pins[name]
    both = f"GPIO {pin} is both the panel's {signal(name)} and"
    for other, other_pin in panel.pins.items():
        if other_pin == pin and other > name:
            yield Finding(Level.ERROR, f"{both} its {signal(other)}. Give "
                          f"{name}-gpio or {other}-gpio another pin.")

    for bus, pins in wiring.buses.items():
        for bus_pin, role in pins:
            if bus_pin == pin:
                yield Finding(Level.ERROR, f"{both} {role} of SPI{bus}. "
                              + bus_pin_cure(wiring, bus, role, name))

    for user in wiring.others(panel):
        if panel.select in user.usage.selects:
            continue
        if user.panel:
            for other in clashes(panel, name, user.panel):
                yield Finding(Level.CLASH, f"{both} the {signal(other)} of "
                              f"the panel on {select_name(user.panel.select)}"
                              f". Give {name}-gpio another pin, or add "
                              f"no-{name}.")
        elif pin in user.usage.pins and not (
                name == "backlight" and user.usage.pwm
                and panel.dimming == HARD_PWM):
            yield Finding(Level.WARNING, f"{user} also uses GPIO {pin}, the "
                          f"panel's {signal(name)}. Only one of the two can "
                          f"work: change that line, or give {name}-gpio "
                          "another pin.")


def check_bus_pins(wiring: Wiring, panel: Panel) -> Iterator[Finding]:
    """A bus does not start if any of its pins is taken."""
    claims = [(pin, f"{role} of SPI{bus}")
              for bus, pins in wiring.buses.items() for pin, role in pins]
    others = wiring.others(panel)
    for pin, role in wiring.buses[panel.bus]:
        mine = f"{role} of SPI{panel.bus}"
        for other_pin, other in claims:
            if other_pin == pin and other != mine:
                first, second = sorted((mine, other))
                yield Finding(Level.WARNING, f"GPIO {pin} is both {first} and "
                              f"{second}. Move a chip select with its "
                              "overlay's csN_pin, or use another bus.")
        for user in others:
            taken = user.panel.pins.values() if user.panel else user.usage.pins
            if pin in taken and panel.select not in user.usage.selects:
                yield Finding(Level.WARNING, f"{user} uses GPIO {pin}, which "
                              f"is {mine}, the panel's bus. Change that line, "
                              "or use another bus.")


def check_hard_pwm(wiring: Wiring, panel: Panel) -> Iterator[Finding]:
    pin, pwm = panel.wired_pin, wiring.family.pwm
    if pin not in pwm:
        yield Finding(Level.LIMIT, f"the backlight is on GPIO {pin}, which has"
                      " no hardware PWM. Use backlight-pwm-soft, or wire it "
                      "to GPIO 12, 13, 18 or 19.")
    elif (panel.light_pin, panel.pwm_setting) != (pin, pwm[pin]):
        yield Finding(Level.ERROR, f"PWM does not reach the backlight on GPIO "
                      f"{pin}. It needs backlight-pwm-gpio={pin},"
                      f"backlight-pwm-chan={pwm[pin][0]},"
                      f"backlight-pwm-func={pwm[pin][1]}.")

    for user in wiring.others(panel):
        if user.panel and user.panel.dimming == HARD_PWM and \
                user.panel.select != panel.select:
            yield Finding(Level.CLASH, "two backlights cannot both use "
                          f"hardware PWM, and the panel on "
                          f"{select_name(user.panel.select)} does. Give the "
                          f"one on GPIO {pin} backlight-pwm-soft instead.")
        elif user.usage.uses_pwm and panel.select not in user.usage.selects:
            yield Finding(Level.WARNING, f"{user} also needs hardware PWM, so "
                          "it or the backlight will fail. Remove that line, "
                          f"or dim GPIO {pin} with backlight-pwm-soft.")
        elif user.usage.pwm and user.usage.pins != {pin}:
            yield Finding(Level.WARNING, f"{user} also routes hardware PWM, "
                          "and only the later line's pins get it. Remove that "
                          f"line, or dim GPIO {pin} with backlight-pwm-soft.")


def check_dimming(wiring: Wiring, panel: Panel) -> Iterator[Finding]:
    if panel.dimming == HARD_PWM:
        yield from check_hard_pwm(wiring, panel)
    elif panel.dimming == SOFT_PWM and not wiring.system.has_soft_pwm:
        yield Finding(Level.ERROR, f"the backlight on GPIO {panel.light_pin} "
                      "needs software PWM, but the kernel has no pwm-gpio. "
                      "Use a kernel with CONFIG_PWM_GPIO, or do not dim it.")
    elif not panel.dimming and panel.light_pin is not None and any(
            name.startswith("backlight-pwm") for name in panel.names):
        yield Finding(Level.WARNING, f"the backlight on GPIO {panel.light_pin}"
                      " is not dimmed. For that, put backlight-pwm after any "
                      "backlight-gpio.")


def check(wiring: Wiring, panel: Panel) -> Iterator[Finding]:
    yield from check_model(wiring, panel)
    bus = wiring.family.buses.get(panel.bus)
    if bus and panel.select[1] < len(bus.select_pins):
        yield from check_select(wiring, panel)
        yield from check_bus_pins(wiring, panel)
        for user in wiring.others(panel):
            if any(index == panel.bus for index, _ in user.usage.selects):
                yield from check_neighbour(panel, user)
    for name in panel.pins:
        yield from check_pin(wiring, panel, name)
    yield from check_dimming(wiring, panel)
