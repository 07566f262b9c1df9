# SPDX-License-Identifier: GPL-2.0-or-later
"""modetest, vbltest and drm_info."""

import json
import re

import pytest

from harness import pictures, video

# modetest's "plain" pattern, which every second legacy flip shows
PLAIN = (0x77, 0x77, 0x77)


def describe(session):
    return json.loads(session.run("drm_info -j /dev/dri/sitronix-dbi")
                      )["/dev/dri/sitronix-dbi"]


def check_rate(session, screen, program):
    """These programs print the rate of each 60 events."""
    def rates():
        return re.findall(r"freq: ([\d.]+)Hz", program.output())

    session.wait("two rates", lambda: len(rates()) > 1)
    assert float(rates()[1]) \
        == pytest.approx(1e9 / screen.state()["period_ns"], rel=0.01)


def test_drm_info(plug, session):
    plug(rotation=90, props={"width-mm": 31, "height-mm": 41})
    card = describe(session)
    [connector], [crtc], [plane, *overlays] = \
        card["connectors"], card["crtcs"], card["planes"]
    assert card["driver"]["name"] == "sitronix-dbi"
    assert card["driver"]["caps"]["PRIME"] == 3
    assert (connector["phy_width"], connector["phy_height"]) == (41, 31)
    assert {(mode["hdisplay"], mode["vdisplay"])
            for mode in connector["modes"]} == {(320, 240)}
    assert {code.to_bytes(4, "little").decode() for code in plane["formats"]} \
        == {fourcc for fourcc, _ in pictures.FORMATS.values()}
    assert {"rotation", "FB_DAMAGE_CLIPS", "IN_FENCE_FD"} \
        <= {*plane["properties"]}
    assert len(overlays) == 2
    for overlay in overlays:
        assert {code.to_bytes(4, "little").decode()
                for code in {*overlay["formats"]} - {*plane["formats"]}} \
            == {"AR15", *video.YUV_FORMATS.values()}
        assert {"COLOR_ENCODING", "COLOR_RANGE", "rotation", "zpos", "alpha",
                "pixel blend mode", "SCALING_FILTER"} \
            <= {*overlay["properties"]}
    assert {"GAMMA_LUT", "OUT_FENCE_PTR"} <= {*crtc["properties"]}
    # Mesa pairs only a platform device with the GPU.
    assert "Device: platform" in session.run("drm_info /dev/dri/sitronix-dbi")


@pytest.mark.parametrize("api", ["legacy", "atomic"])
def test_modetest(plug, session, keep, api):
    screen = plug()
    card = describe(session)
    crtc, plane = card["crtcs"][0]["id"], card["planes"][0]["id"]
    command = f"sleep 60 | modetest -M sitronix-dbi -s SPI-1@{crtc}:#0"
    if api == "atomic":
        command += f" -a -P {plane}@{crtc}:240x320"

    with session.running(command):
        session.wait("the bars", lambda: screen.seen().any())
        screen.settle()
        bars = screen.seen()
        keep(screen)
        assert (bars[100, 240 // 14::240 // 7] > 127).tolist() == [
            [bool(bits & mask) for mask in (4, 2, 1)]
            for bits in (7, 6, 3, 2, 5, 4, 1)]

    with session.running(f"{command} -v") as modetest:
        session.wait("flips", lambda: "freq" in modetest.output())
        screen.clear("scans")
        check_rate(session, screen, modetest)
        frames = [bars] if api == "atomic" \
            else [bars, pictures.solid(screen.size, PLAIN)]
        assert {run.hash for run in screen.scans()} \
            == {*map(screen.hash, frames)}


@pytest.mark.parametrize("te", [True, False], ids=["te", "no-te"])
def test_vbltest(plug, session, te):
    screen = plug(te=te)
    with session.running("sleep 60 | vbltest -M sitronix-dbi") as vbltest:
        check_rate(session, screen, vbltest)
