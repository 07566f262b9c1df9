# SPDX-License-Identifier: GPL-2.0-or-later
"""Small panels, which keep the checking kernel quick, on every bus."""

from typing import Any

from harness import chips
from harness.pictures import Picture
from harness.rig import Rig
from harness.screen import Screen

SERIAL = [("st7789vw", "spi-4line"), ("st7789vw", "spi-3line-packed"),
          ("st7789vw", "spi-3line"), ("st7787", "spi-3line-packed"),
          ("st7713", "spi-4line"), ("st7687s", "spi-4line"),
          ("st7735s", "spi-4line"), ("st7796s", "spi-4line"),
          ("st7781r", "spi-start-byte")]
PARALLEL = [("st7789vw", "8080-8"), ("st7787", "6800-16"),
            ("st7713", "8080-16"), ("st7687s", "6800-8"),
            ("st7735s", "6800-8"), ("st7796s", "8080-16"),
            ("st7781r", "8080-8")]

# The first and the last column are each only half of a pixel pair.
GLASS: dict[str, Any] = {"size": (24, 32), "offset": (3, 5)}
ON_CHIP_LIGHT = {"backlight": False, "lcd": {"on-chip-backlight": True},
                 "props": {"sitronix,on-chip-backlight": True}}

# What the SPI core says of a failed transfer, and what the driver does
SPI_CORE_LOG = "transfer failed|failed to transfer one message"
BUS_FAULT_LOG = f"{SPI_CORE_LOG}|cannot reach the panel"

# Longer than the pause after a brief outage, and an init after it
RECOVERY_S = 2


def plug(rig: Rig, chip: str = "st7789vw", bus: str | None = None,
         board: dict[str, object] | None = None, **fields: Any) -> Screen:
    """One small panel, on a controller that maps its buffers for DMA."""
    return chips.plug(rig, chip, bus, {"dma": True, **(board or {})},
                      **{**GLASS, **fields})


def driver_file(screen: Screen, name: str) -> tuple[str, str]:
    """The path of `bind` or `unbind`, and what to write to it."""
    bus, _, device = screen.device.rpartition("/devices/")
    return f"{bus}/drivers/sitronix-dbi/{name}", device


def expect_recovery(screen: Screen, picture: Picture) -> None:
    """The glass must come to show this picture, lit, with no more commits."""
    screen.guest.sleep(RECOVERY_S)
    screen.expect(picture)
    assert screen.state()["backlight"] == 1
