# SPDX-License-Identifier: GPL-2.0-or-later
"""panelctl report has what a bug report needs, and nothing private."""

import pytest

from harness.panel import Panel
from vm.machine import Machine

pytestmark = pytest.mark.long


@pytest.fixture
def boot():
    """These tests damage their guest, so none is handed on."""
    return lambda: Machine()


def test_running_panel(rig, guest):
    screen = rig.screen(size=(135, 240), offset=(52, 40), rotation=90, props={
        "label": "private-label", "serial-number": "private-serial"})
    name = screen.device.rpartition("/")[2]
    guest.run(f"""set -e
        hostname private-host; mkdir -p /etc
        echo 'PRETTY_NAME="Some OS"' > /etc/os-release
        echo IMAGE_ID=private-image >> /etc/os-release
        echo 'wifi=private-key threadirqs fbcon=map:1' > /tmp/cmdline
        mount -o bind /tmp/cmdline /proc/cmdline
        echo '<14>script: {name}: private-user' > /dev/kmsg""")

    said = guest.run("USER=private-user panelctl report")
    assert "private" not in said
    for fact in ("Some OS", guest.kernel.release, "threadirqs fbcon=map:1",
                 "compatible sitronix,st7789vw", "rotation 90",
                 "spi-max-frequency 62500000", "panel-timing/hback-porch 52",
                 "bus_bps: ", "ST7789VW on spi-4line", "TE works"):
        assert fact in said


def test_failed_probe_is_reported_too(rig, guest):
    rig.plug(Panel(props={"rotation": 45}), probes=False)
    said = guest.run("panelctl report")
    assert "rotation 45" in said and "rotation: must be" in said
    assert "PROBLEM" in said
    rig.allow_log("sitronix-dbi")
