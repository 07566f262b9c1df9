# SPDX-License-Identifier: GPL-2.0-or-later
"""panelctl's info, moving cross, show and bench, judged by the glass."""

import io
import re
from contextlib import contextmanager

import numpy as np
import pytest
from PIL import Image

from harness import pictures
from harness.panel import Panel

pytestmark = pytest.mark.long


@contextmanager
def running(guest, arguments):
    """It must end cleanly when it is told to."""
    guest.run(f"rm -f /tmp/status; (panelctl {arguments}; "
              "echo $? > /tmp/status) > /tmp/said 2>&1 &")
    guest.sleep(1)
    yield
    guest.run("kill $(pidof panelctl); sleep 0.5")
    assert guest.read("/tmp/status") == b"0\n", guest.read("/tmp/said")


def test_moving_cross(rig, guest):
    screen = rig.screen()
    with running(guest, "test --moving"):
        screen.clear("scans")
        guest.sleep(0.5)
        assert len({scan.hash for scan in screen.scans()}) > 10
        white = (screen.glass() > 240).all(axis=2)
    assert white.all(axis=1).any() and 0.05 < white.mean() < 0.3


def png(picture, mode="RGB"):
    file = io.BytesIO()
    Image.fromarray(picture).convert(mode).save(file, "png")
    return file.getvalue()


def test_show(rig, guest):
    screen = rig.screen(size=(240, 240))
    noise = pictures.noise((240, 120))
    boxed = np.pad(noise, ((60, 60), (0, 0), (0, 0)))
    doubled = noise[:, :120].repeat(2, 0).repeat(2, 1)
    clear = np.dstack([noise, np.zeros((120, 240), np.uint8)])
    stripes = pictures.solid((480, 480))
    stripes[::2] = 200

    for file, wanted in (
            (png(noise), boxed),
            (png(noise[:, :120]), doubled),
            (png(stripes, "L"), pictures.solid((240, 240), (100, 100, 100))),
            (png(clear, "RGBA"), pictures.solid((240, 240)))):
        guest.write("/tmp/a.png", file)
        with running(guest, "show /tmp/a.png"):
            screen.expect(wanted)


@pytest.mark.parametrize("data, message", [
    (b"\xff\xd8\xff\xe0 JFIF" * 9, "as a PNG"),
    (png(pictures.noise((64, 64)))[:999], "is damaged")], ids=["jpeg", "cut"])
def test_show_refuses_a_bad_file(host_panelctl, data, message):
    result = host_panelctl("show", "-", input=data)
    assert result.returncode == 1 and message in result.stderr.decode()


def test_info(rig, guest):
    screen = rig.screen(rotation=90, format="r4g4b4")
    with running(guest, "test --moving"):
        said = guest.run("panelctl info")
    for fact in ("chip: +ST7789VW", "bus: +spi-4line", "format: +RGB444",
                 "mode: +320x240 .* rotation 90", "sync: +te", screen.card):
        assert re.search(fact, said)
    rate = float(re.search(r"now: +([\d.]+) frames/s", said)[1])
    assert rate == pytest.approx(1e9 / screen.state()["period_ns"], rel=0.1)


def test_bench(rig, guest):
    screen = rig.screen(hz=32_000_000)
    screen.clear("scans")
    said = guest.run("panelctl bench -s 1")
    rows = {name: (float(rate), int(size)) for name, rate, size
            in re.findall(r"^\| (\w+) +\| +([\d.]+) \| +(\d+)", said, re.M)}
    assert guest.kernel.release in said
    assert rows["video"][1] == pytest.approx(240 * 320 * 2, rel=0.06)
    assert 20 < rows["video"][0] < 1.06 * 32e6 / (240 * 320 * 16)
    assert rows["sprite"][1] < 3000 and rows["scroll"][1] < 20000


def test_finding_the_panel(rig, guest):
    assert guest.attempt("panelctl info").status == 3
    first, second = rig.plug(Panel(), Panel(chip="st7713", hz=15_000_000))
    assert "ST7789VW" in guest.run("panelctl info -s 0.1")
    for name in second.card, second.device.rpartition("/")[2]:
        assert "ST7713" in guest.run(f"panelctl info -s 0.1 -d {name}")
    assert guest.attempt("panelctl info -d /dev/null").status == 3

    first.check()
    result = guest.attempt("panelctl test -s 1")
    assert result.status == 4 and "another program holds" in result.output


def test_a_virtual_size_is_not_drawn_on(rig, guest):
    screen = rig.screen(size=(64, 48),
                        props={"sitronix,virtual-size": "<100 100>"})
    picture = pictures.noise((64, 48))
    guest.write("/tmp/a.png", png(picture))
    with running(guest, "show /tmp/a.png"):
        screen.expect(picture)
    assert re.search(r"mode: +64x48 .*\nvirtual: +100x100",
                     guest.run("panelctl info -s 0.1"))
