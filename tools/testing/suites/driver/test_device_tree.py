# SPDX-License-Identifier: GPL-2.0-or-later
"""A bad device tree fails probe, and says what is allowed."""

import pytest

from harness.panel import Panel, timing

DRM_MODE_CONNECTOR_SPI = 19


def glass(width, height, x=0, y=0):
    return {"panel-timing": timing((width, height), (x, y))}


@pytest.mark.parametrize("props, message", [
    ({"rotation": 45}, "rotation.*0.*90.*180.*270"),
    ({"rotation": 360}, "rotation.*0.*90.*180.*270"),
    ({"format": "r8g8b8"}, "format.*r4g4b4.*r5g6b5.*r6x2g6x2b6x2"),
    (glass(0, 320), "hactive.*240"),
    (glass(241, 320), "hactive.*240"),
    (glass(240, 321), "vactive.*320"),
    (glass(135, 240, x=106), "hback-porch.*(240|105)"),
    (glass(135, 240, y=81), "vback-porch.*(320|80)"),
    (glass(135, 240, x=0xffffffff), "hback-porch.*(240|105)"),
    ({"panel-timing": {"hactive": 240}}, "vactive"),
    ({"sitronix,refresh-hz": 38}, "sitronix,refresh-hz.*39.*119"),
    ({"sitronix,refresh-hz": 120}, "sitronix,refresh-hz.*39.*119"),
    ({"spi-max-frequency": 999_999}, "spi-max-frequency.*(1000000|1 MHz)"),
], ids=lambda value: value.split(".")[0] if isinstance(value, str) else "")
def test_refused(rig, props, message):
    screen, = rig.plug(Panel(props=props), probes=False)
    rig.expect_log(f"sitronix-dbi.*{message}")
    rig.allow_log("panel-timing: ")
    rig.expect_log("probe with driver sitronix-dbi failed with error -22")
    assert screen.state()["transfers"] == 0


@pytest.mark.parametrize("rotation, size_mm", [(0, [31, 41]), (90, [41, 31])])
def test_the_connector(rig, rotation, size_mm):
    screen = rig.screen(rotation=rotation,
                        props={"width-mm": 31, "height-mm": 41})
    screen.client.add("modes")
    assert screen.client.run().numbers("connector") \
        == [[DRM_MODE_CONNECTOR_SPI, *size_mm]]
