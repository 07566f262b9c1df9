# SPDX-License-Identifier: GPL-2.0-or-later
"""Raspberry Pi's own overlays and settings, judged by their names.

The bus overlays are always judged here, because the firmware picks their
files by model. Other overlays are only if their files cannot be read.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from fnmatch import fnmatch
from functools import cache

from .configtxt import Line
from .firmware import Boot, Entry
from .models import PI5, Family
from .overlay import number
from .usage import Usage, base_pins

# Overlays that use SPI0 when no parameter names a bus, and their chip selects.
SPI0_USERS = {
    "mipi-dbi-spi": "0", "fbtft": "0", "pitft22": "0", "*minipitft*": "0",
    "*tftbonnet*": "0", "enc28j60": "0", "w5500": "0", "mcp251xfd": "0",
    "mcp2515": "0", "mcp2515-can0": "0", "mcp2515-can1": "1", "ads7846": "1",
    "pitft*-resistive": "01", "pitft*": "0", "piscreen*": "01", "spi-rtc": "0",
    "rpi-display": "01", "hy28*": "01", "waveshare3[25]*": "01",
}
DEFAULT_PINS = {
    "w1-gpio": {"gpiopin": 4}, "pps-gpio": {"gpiopin": 18},
    "gpio-ir": {"gpio_pin": 18}, "gpio-ir-tx": {"gpio_pin": 18},
    "gpio-fan": {"gpiopin": 12}, "gpio-poweroff": {"gpiopin": 26},
    "gpio-shutdown": {"gpio_pin": 3}, "gpio-key": {"gpio": 3},
    "pwm": {"pin": 18}, "pwm-2chan": {"pin": 18, "pin2": 19},
    "pwm-ir-tx": {"gpio_pin": 18}, "pwm-gpio": {"gpio": 4},
    "i2c-gpio": {"i2c_gpio_sda": 23, "i2c_gpio_scl": 24},
}
PIN_PARAMETER = r"(\w+[-_])?(gpio|pin)|gpiopin|pin_[ab]|penirq|interrupt"
I2S_USERS = r"(hifiberry|iqaudio|justboom|allo|googlevoicehat)-.*|" \
    r"i2s-dac|max98357a|wm8960-soundcard"
BASE_PARAMETERS = {"i2c": "i2c1", "i2c1": "i2c1", "i2c_arm": "i2c1",
                   "i2c0": "i2c_vc", "i2c_vc": "i2c_vc", "i2s": "i2s",
                   "uart0": "uart0"}


def numbers(params: Sequence[str]) -> dict[str, int]:
    """The parameters that are flags or numbers. The last of a name counts."""
    found = {}
    for param in params:
        name, equals, value = param.partition("=")
        with suppress(ValueError):
            found[name] = number(value) if equals else 1
    return found


def of_bus_overlay(entry: Entry, family: Family) -> Usage | None:
    """None unless it is one, such as spi1-2cs."""
    name = entry.line.overlay.replace("spi0-cs", "spi0-2cs")
    match = re.fullmatch(r"spi(\d)-([0-3])cs(-pi5)?", name)
    if not match:
        return None

    index, count = int(match[1]), int(match[2])
    bus = family.buses.get(index)
    if not bus or count > len(bus.select_pins) or \
            match[3] and family is not PI5:
        return Usage()

    values = numbers(entry.params)
    return Usage(
        enables={index},
        select_pins={index: [values.get(f"cs{select}_pin", pin) for select, pin
                             in enumerate(bus.select_pins[:count])]},
        data_pins={0: [*bus.data_pins[1:]]}
        if index == 0 and values.get("no_miso") else {},
        spidevs={(index, select) for select in range(count)})


@cache
def of_missing_overlay(name: str, own: tuple[str, ...],
                       params: tuple[str, ...], soc: str) -> Usage:
    """@own are those of @params that are on the overlay's own line."""
    values = numbers(params)
    usage = Usage(pwm=name in ("pwm", "pwm-2chan", "pwm-ir-tx"),
                  uses_pwm=name in ("audremap", "pwm-ir-tx"))

    for param, value in values.items():
        match = re.search(r"spi(\d)[-_](\d)", param)
        if match and value:
            # A name that is only a chip select moves the device there.
            if match[0] == param:
                usage.selects.clear()
            usage.selects.add((int(match[1]), int(match[2])))
    for pattern, selects in SPI0_USERS.items():
        if fnmatch(name, pattern) and not usage.selects:
            usage.selects = {(0, values.get("cs", int(s))) for s in selects}
    usage.enables = {bus for bus, _ in usage.selects if bus == 0}

    defaults = DEFAULT_PINS.get(name, {})
    given = numbers(own)
    usage.pins = {values.get(param, pin) for param, pin in defaults.items()}
    usage.pins.update(values[param] for param in given
                      if re.fullmatch(PIN_PARAMETER, param))
    if name == "audremap":
        pairs = re.findall(r"pins_(\d\d)_(\d\d)", " ".join(values))
        usage.pins.update(map(int, pairs[-1] if pairs else (12, 13)))
    usage.pins |= base_pins("i2s" if re.fullmatch(I2S_USERS, name)
                            else name.removesuffix("-pi5"), soc)
    return usage


def base_settings(boot: Boot) -> dict[str, tuple[Line, int]]:
    """The last value of each dtparam, under one name for each device."""
    return {BASE_PARAMETERS.get(name, name): (line, value)
            for line in boot.lines
            if line.key == "dtparam" or not line.overlay
            for name, value in numbers(line.params).items()}


def of_gpio_setting(line: Line) -> Usage:
    """The pins that gpio= gives to a device. A level or a pull takes none."""
    pins, _, modes = line.value.partition("=")
    if not re.search(r"\ba\d\b", modes):
        return Usage()
    return Usage(pins={
        pin for first, last in re.findall(r"(\d\d?)(?:-(\d\d?))?", pins)
        for pin in range(int(first), int(last or first) + 1)})


def of_settings(boot: Boot, settings: dict[str, tuple[Line, int]]
                ) -> list[tuple[Line, str, Usage]]:
    """What lines other than overlays switch on, each with a short quote."""
    family = boot.model.family
    found = [(line, "gpio=", of_gpio_setting(line)) for line in boot.lines
             if line.key == "gpio"]
    for name, (line, value) in settings.items():
        if name in ("act_led_gpio", "pwr_led_gpio"):
            found.append((line, name, Usage(pins={value})))
        elif name == "spi" and value:
            found.append((line, "spi=on", Usage(enables={0})))
        elif name in BASE_PARAMETERS.values() and value:
            found.append((line, name.replace("i2c1", "i2c_arm"),
                          Usage(pins=base_pins(name, family.soc))))

    # A Pi 5 has a connector of its own for the serial console.
    uart = boot.settings.get("enable_uart")
    if uart and uart.value == "1" and family is not PI5:
        found.append((uart, "enable_uart=1", Usage(pins={14, 15})))
    return found
