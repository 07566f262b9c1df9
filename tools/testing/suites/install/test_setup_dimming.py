# SPDX-License-Identifier: GPL-2.0-or-later
"""A dimmed backlight is driven on its own pin, on every model."""

import re

import pytest

from clients.session import recipe
from harness import mirror, pictures
from harness.panel import Panel
from vm import host, kernel
from vm.machine import Machine

W = "waveshare-2in0"
# Pin: function, channel, and channel on a Pi 5, from parameters.md
TABLE = {int(pin): (function, channel, on_pi5)
         for pin, function, channel, on_pi5 in re.findall(
             r"^\| (\d+) \| (\d) \| (\d) \| (\d) \|$",
             (host.TOP / "Documentation/parameters.md").read_text(), re.M)}


def in_force(card, model):
    """Pin, function and channel, from the overlay's defaults and the file."""
    values = {"gpio": "18", "func": "2", "chan": "0"}
    text = card.text.decode()
    if model != "pi5":
        text = re.sub(r"\[pi5\].*?\[all\]", "", text, flags=re.S)
    values.update(re.findall(r"backlight-pwm-(\w+)=(\d+)", text))
    # backlight-gpio would switch dimming off again.
    assert re.findall(r"backlight-(gpio|pwm)\b(?!-)", text)[-1] == "pwm"
    return int(values["gpio"]), values["func"], values["chan"]


@pytest.mark.parametrize("pin", [12, 13, 18, 19])
@pytest.mark.parametrize("before, params", [
    ("", "backlight-gpio={} backlight-pwm"),
    ("", "backlight-pwm backlight-gpio={}"),
    ("", "backlight-pwm backlight-pwm-gpio={}"),
    ("W,backlight-pwm,backlight-pwm-gpio=19 / [pi5] / "
     "dtparam=backlight-pwm-chan=3 / [all]", "backlight-gpio={}"),
])
def test_hardware_pwm(card, pin, before, params):
    card.put(before)
    card.settle(f"{W} {params.format(pin)}")
    function, channel, on_pi5 = TABLE[pin]
    assert in_force(card, "pi4") == (pin, function, channel)
    assert in_force(card, "pi5") == (pin, function, on_pi5)
    card.setup("--remove")
    assert card.text == b""


def test_lines_for_each_model_get_their_own_channels(card):
    card.put("[pi4] / W / [pi5] / W / [all]")
    card.settle(f"{W} backlight-pwm")
    assert card.short() == "[pi4] / W,backlight-pwm / [pi5] / " \
        "W,backlight-pwm,backlight-pwm-chan=2 / [all]"


def test_wrong_function_is_refused(card):
    assert "backlight-pwm-func=4" in card.refusal(
        f"{W} backlight-gpio=12 backlight-pwm backlight-pwm-func=2")


@pytest.mark.parametrize("before, command, cause, after", [
    ("", "adafruit-minipitft-1in14 backlight-pwm", "GPIO 22",
     "@adafruit-minipitft-1in14,backlight-pwm-soft"),
    ("", f"{W} backlight-pwm backlight-pwm-gpio=5", "GPIO 5",
     "W,backlight-gpio=5,backlight-pwm-soft"),
    ("@pimoroni-pirate-audio,backlight-pwm", f"--add {W} backlight-pwm",
     "two backlights",
     "@pimoroni-pirate-audio,backlight-pwm / W,backlight-pwm-soft"),
])
def test_software_pwm_or_a_refusal(card, before, command, cause, after):
    card.put(before)
    card.add("lib/modules/6.12.47+rpt-rpi-v8/modules.dep")
    assert cause in card.refusal(command)
    card.offer_soft_pwm()
    assert cause in card.settle(command)
    assert card.short() == after


@pytest.mark.parametrize("config, problem", [
    ("@adafruit-minipitft-1in14,backlight-pwm", "GPIO 22, which has no"),
    ("W,backlight-pwm", "It needs backlight-pwm-gpio=18,backlight-pwm-chan=2"),
    ("W,backlight-pwm,backlight-gpio=12", "GPIO 12 is not dimmed"),
    ("W,backlight-pwm / @pimoroni-pirate-audio,backlight-pwm", "Two back"),
])
def test_doctor_on_lines_written_by_hand(card, config, problem):
    card.run_on("5 Model B")
    card.put(config)
    assert re.search(f"PROBLEM .*{problem}", card.doctor())


@pytest.fixture(scope="module")
def boot():
    return lambda: Machine(kernel.for_debian())


def board_nodes(card, monkeypatch):
    """The nodes that set-up's line adds to the root, as source."""
    monkeypatch.syspath_prepend(host.TOP / "tools/install")
    from piconfig.overlay import Overlay

    name, *params = card.text.decode().split("dtoverlay=")[1].strip() \
        .split(",")
    overlay = Overlay((card.boot / f"overlays/{name}.dtbo").read_bytes())
    assert all(map(overlay.set, params))
    labels = {**overlay.labels, **{key: f"n{key}" for key in overlay.nodes}}
    nodes, light = {}, None
    for target, body in overlay.fragments():
        for node in body.children:
            light = labels.get(node.cell("backlight"), light)
            if target != "/":
                continue
            props = {"compatible": node.text("compatible")}
            for prop in {*node.props} - {"compatible", "phandle"}:
                cells = node.cells(prop)
                if prop in ("gpios", "pwms"):
                    cells[0] = f"&{labels[cells[0]]}"
                props[prop] = f"<{' '.join(map(str, cells))}>"
            nodes[f"{labels[node.cell('phandle')]}: {node.name}"] = props
    return nodes, light


def lit_share(screen):
    """Of the time, as the simulated LED sees it."""
    screen.clear("events")
    screen.guest.sleep(0.1)
    edges = [(time, name) for time, name in screen.events()
             if name.startswith("backlight-")]
    if not edges:
        return screen.state()["backlight"]
    rises = [time for time, name in edges if name == "backlight-on"]
    lit = sum(end - start for (start, name), (end, _) in zip(edges, edges[1:])
              if name == "backlight-on" and start < rises[-1])
    return lit / (rises[-1] - rises[0])


@pytest.mark.long
def test_driver_dims_the_backlight_that_set_up_describes(card, rig,
                                                         monkeypatch):
    card.offer_soft_pwm()
    card.setup("adafruit-minipitft-1in14")
    card.setup(*recipe("Keep the console off", page="status-screen.md")
               .removeprefix("sudo sitronix-dbi-setup").split())
    assert "no-console" in card.short()
    nodes, light = board_nodes(card, monkeypatch)
    screen, = rig.plug(Panel(backlight=False, lcd={"backlight-pin": 22},
                             props={"backlight": f"<&{light}>"}),
                       settings=nodes)
    screen.check(pictures.card(screen.size))
    assert lit_share(screen) == 1

    rig.guest.install(mirror.panelctl())
    for percent, share in (0, 0), (33, 22 / 255), (73, 125 / 255):
        rig.guest.run(f"panelctl brightness {percent}")
        rig.guest.sleep(0.01)
        assert lit_share(screen) == pytest.approx(share, abs=0.01)

    screen.close_client()
    rig.guest.run("echo 4 > /sys/class/graphics/fb0/blank")
    assert lit_share(screen) == 0
    rig.guest.run("echo 0 > /sys/class/graphics/fb0/blank; sleep 1")
    assert lit_share(screen) == pytest.approx(125 / 255, abs=0.01)

    # The pwm-gpio of Linux 6.12 never removes its PWM chip.
    rig.allow_log("OF: ERROR: memory leak.*/soft-pwm-")
