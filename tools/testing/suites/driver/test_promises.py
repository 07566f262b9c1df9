# SPDX-License-Identifier: GPL-2.0-or-later
"""Whatever users wrote against an earlier release still works.

promises/ holds device trees, an init file and config.txt files as releases
42ba055 and d308a49 accepted or wrote them, their presets, and their public
names. A later release only adds to these. If a test here fails, fix the
product and not the data.
"""

import configparser
import re
import shutil
import subprocess
from collections import namedtuple
from pathlib import Path

import pytest

from harness import pictures
from harness.panel import Panel
from harness.screen import Screen
from harness.trace import TRACING
from piconfig import overlay, panel
from vm import host

DATA = Path(__file__).with_name("promises")


def promised(kind, separator=None):
    """The names of one kind, from all releases."""
    releases = configparser.ConfigParser()
    releases.read(DATA / "names.ini")
    names = {name for release in releases.values()
             for name in release.get(kind, "").split(separator) if name}
    assert names, f"no {kind} are listed"
    return names


def expect_names(kind, found, separator=None):
    missing = promised(kind, separator) - {*found}
    assert not missing, f"{kind} that are gone: {sorted(missing)}"


# Between them these trees use every compatible, property and format. A wrong
# picture shows that a property was ignored; where it would not, the state of
# the simulated panel does. Panel only tells the harness what to draw.
TREES = {
    "st7789vw": (Panel(size=(135, 240), rotation=90),
                 {"format": "rgb565", "backlight": 1, "reads": 0, "te_on": 1}),
    "st7789vw-no-cs": (Panel(size=(240, 240), rotation=270),
                       {"format": "rgb565", "backlight": 1}),
    "st7735s": (Panel("st7735s", rotation=270), {"format": "rgb565"}),
    "st7796s": (Panel("st7796s"), {"format": "rgb565"}),
    "st7787": (Panel("st7787", rotation=180, format="r6x2g6x2b6x2"),
               {"format": "rgb666"}),
    "st7713": (Panel("st7713", "6800-16", size=(128, 128)),
               {"format": "rgb565"}),
    "st7781r": (Panel("st7781r", format="b6x2g6x2r6x2"), {"format": "rgb666"}),
    "st7687s": (Panel("st7687s", "8080-8", format="r4g4b4"),
                {"format": "rgb444", "v0_mv": 14_000, "bias": 10})}


def plug(rig, tree, drawn=None):
    rig.firmware("init.bin", (DATA / "init.bin").read_bytes())
    rig.load("sitronix-dbi")
    rig.apply((DATA / f"{tree}.dtsi").read_text())
    screen = Screen(rig.guest, drawn or TREES[tree][0], 0)
    rig.screens.append(screen)
    assert screen.bound, rig.log()
    return screen


@pytest.mark.parametrize("tree", TREES)
def test_device_tree_and_sysfs_files(rig, tree):
    screen = plug(rig, tree)
    screen.check()
    state, wanted = screen.state(), TREES[tree][1]
    assert {key: state[key] for key in wanted} == wanted
    assert "reset" in [name for _, name in screen.events()]
    assert screen.stats()["readable"] == (screen.panel.chip != "st7789vw")
    expect_names(f"sysfs files of {screen.panel.chip}",
                 rig.guest.run(f"ls {screen.device}").split())


def test_clock_refresh_rate_and_size_in_mm(rig):
    screen = plug(rig, "st7789vw")
    screen.check()
    assert 1e9 / screen.state()["period_ns"] == pytest.approx(50, abs=1)

    rig.board.clear("state")
    screen.check()
    bus = rig.board.state()
    assert 35e6 < bus["bits"] * 1e9 / bus["busy_ns"] <= 40e6

    screen.client.add("modes")
    assert screen.client.run().numbers("connector")[0][1:] == [25, 15]


def test_own_timing_read_back_and_dither(rig):
    screen = plug(rig, "st7789vw-own-timing", Panel(format="r4g4b4"))
    screen.show(pictures.solid(screen.size, (128, 128, 128)))
    screen.settle()
    assert len({*screen.glass().ravel()}) == 2
    assert screen.stats()["readable"]
    assert 1e9 / screen.state()["period_ns"] == pytest.approx(59.3, abs=1)


def test_virtual_size_and_built_in_commands(rig):
    screen = plug(rig, "st7789vw-virtual", Panel())
    screen.client.add("modes")
    assert screen.client.run().numbers("mode")[0][:2] == [480, 640]
    assert screen.state()["reg_bb"] == "19"


def test_init_file_reaches_the_controller(rig):
    screen = plug(rig, "st7789vw")
    screen.check()
    assert {"reg_b7": "14", "reg_bb": "1f",
            "reg_e0": "d0 04 0d 11 13 2b 3f 54 4c 18 0d 0b 1f 23"}.items() \
        <= screen.state().items()


def test_kms_properties(rig):
    client = plug(rig, "st7789vw").client
    client.add("properties")
    expect_names("kms properties", client.run().text("property"), "\n")
    for plane in 1, 2:
        client.add("plane", plane)
        client.add("properties")
        expect_names("overlay plane properties",
                     client.run().text("property"), "\n")


def test_statistics_keys(rig):
    expect_names("statistics keys", plug(rig, "st7789vw").stats())


def test_tracepoints(rig):
    rig.load("sitronix-dbi")
    expect_names("tracepoints",
                 rig.guest.run(f"ls {TRACING}/events/sitronix_dbi").split())


def test_make_targets():
    """make's database has a paragraph for each rule."""
    rules = host.run("make", "--print-data-base", "help", cwd=host.TOP)
    expect_names("make targets", [
        name for rule in rules.split("\n\n") if "recipe to execute" in rule
        for name in re.findall(r"^([\w-]+):", rule, re.M)])


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The prefix of an installation in a scratch folder."""
    host.need("gcc", "pkg-config", "libdrm-dev", "libpng-dev",
              "device-tree-compiler")
    root = tmp_path_factory.mktemp("installed")
    host.run("make", "install", f"DESTDIR={root}", "PREFIX=/usr", "BOARD=",
             "PARAMS=", cwd=host.TOP, env={"CFLAGS": "-O0"})
    return root / "usr"


def test_panelctl_commands_and_flags(installed, tmp_path):
    for name in "init.txt", "init.bin":
        shutil.copy(DATA / name, tmp_path)
    pictures.save(pictures.noise((8, 8)), tmp_path / "picture.png")
    for line in sorted(promised("panelctl commands", "\n")):
        status, *args = line.split()
        result = subprocess.run([installed / "bin/panelctl", *args],
                                cwd=tmp_path, capture_output=True)
        assert result.returncode == int(status), (line, result.stderr)


def test_init_file_compiles_and_decompiles(installed, tmp_path):
    init = installed / "bin/panelctl", "init"
    host.run(*init, "decompile", DATA / "init.bin", tmp_path / "init.txt")
    for text in DATA / "init.txt", tmp_path / "init.txt":
        host.run(*init, "compile", text, tmp_path / "init.bin")
        assert (tmp_path / "init.bin").read_bytes() \
            == (DATA / "init.bin").read_bytes()


class Card:
    """A scratch boot partition, as a release's set-up left it."""

    def __init__(self, installed, root, name):
        self.command = installed / "sbin/sitronix-dbi-setup", "--root", root
        boot = root / "boot/firmware"
        self.config, self.overlays = boot / "config.txt", boot / "overlays"
        self.overlays.mkdir(parents=True)
        self.before = (DATA / f"config-{name}.before.txt").read_text()
        (boot / "config.txt.before-sitronix-dbi").write_text(self.before)
        shutil.copy(DATA / f"config-{name}.txt", self.config)

    def setup(self, *args):
        host.run(*self.command, *args)

    def overlay_words(self):
        """The overlays and parameters that were added to the user's lines."""
        lines = self.config.read_text().splitlines()
        own = [line for line in self.before.splitlines() if line]
        rest = iter(lines)
        assert all(line in rest for line in own), "a user's line is lost"
        return sorted(word for line in lines if line not in own
                      and line.startswith(("dtoverlay=", "dtparam="))
                      for word in line.partition("=")[2].split(",")
                      if word not in WORKED_OUT)


# The board and parameters with which each config-NAME.txt was written
CONFIGS = {
    "preset": "waveshare-1in3-hat rotation=90",
    "generic": "generic spi0-1 speed=40000000 dc-gpio=25 reset-gpio=27 "
               "backlight-gpio=18 width=240 height=280 y-offset=20 invert "
               "rotation=90",
    "dimmed": "waveshare-1in8 backlight-pwm dither rotation=90"}
# What d308a49 added of its own accord
WORKED_OUT = {"backlight-pwm-chan=2"}


def overlay_name(board):
    return f"sitronix-dbi-{board}".removesuffix("-generic")


@pytest.mark.parametrize("name", CONFIGS)
def test_config_txt_is_understood(installed, tmp_path, name):
    card = Card(installed, tmp_path, name)
    board, *params = CONFIGS[name].split()
    card.setup("--refresh")
    assert (card.overlays / f"{overlay_name(board)}.dtbo").exists()
    card.setup(board)
    assert card.overlay_words() == sorted([overlay_name(board), *params])


@pytest.mark.parametrize("name", CONFIGS)
def test_config_txt_is_updated(installed, tmp_path, name):
    card = Card(installed, tmp_path, name)
    board, *params = CONFIGS[name].replace("=90", "=270").split()
    card.setup(board, *params)
    assert card.overlay_words() == sorted([overlay_name(board), *params])
    card.setup("--remove")
    assert card.overlay_words() == []


@pytest.mark.parametrize("name", CONFIGS)
def test_config_txt_is_restored(installed, tmp_path, name):
    card = Card(installed, tmp_path, name)
    card.setup("--remove")
    assert card.config.read_text() == card.before


def test_set_up_flags(installed, tmp_path):
    for index, line in enumerate(sorted(promised("set-up commands", "\n"))):
        card = Card(installed, tmp_path / str(index), "preset")
        if "--migrate" in line:
            card.config.write_text("dtoverlay=fbtft,st7789v,dc_pin=25\n")
        card.setup(*line.split())


def overlay_parameters(dtbo):
    """Each NAME, and NAME=VALUE for each value in a parameter's {table}."""
    with_table = {name.partition("=")[0]
                  for name in promised("overlay parameters") if "=" in name}
    for name in host.run("fdtget", "-p", dtbo, "/__overrides__").split():
        yield name
        if name in with_table:
            cells = host.run("fdtget", "-tbu", dtbo, "/__overrides__", name)
            text = bytes(map(int, cells.split())).decode("latin-1")
            for value in re.findall(r"[{,](\w+)(?=[=,}])", text):
                yield f"{name}={value}"


@pytest.mark.parametrize("board", sorted(promised("presets")))
def test_preset_and_its_overlay_parameters(installed, tmp_path, board):
    card = Card(installed, tmp_path, "preset")
    card.config.write_text(card.before)
    card.setup(board, "dc-gpio=16")
    assert overlay_name(board) in card.overlay_words()
    expect_names("overlay parameters", overlay_parameters(
        card.overlays / f"{overlay_name(board)}.dtbo"))


Preset = namedtuple("Preset", "release board chip width height x y rotation "
                    "cs dc reset te backlight hz glass")
PRESETS = [Preset(*line.split())
           for line in (DATA / "presets.txt").read_text().splitlines()
           if not line.startswith("#")]
LATEST = {preset.board: preset for preset in PRESETS}


def described(dtbo, params=()):
    """What an overlay and its parameters give, less a Preset's two names."""
    found = panel.Panel(overlay.Overlay(dtbo.read_bytes()), params)
    node, timing = found.node, found.node.child("panel-timing")
    assert found.bus == 0 and not found.skipped
    return tuple(map(str, (
        found.chip, *map(timing.cell, (
            "hactive", "vactive", "hback-porch", "vback-porch")),
        node.cell("rotation") or 0, node.cell("reg"),
        *(found.pins.get(pin, "-")
          for pin in ("dc", "reset", "te", "backlight")),
        node.cell("spi-max-frequency"),
        ",".join(flag for flag in ("inverted", "bgr", "mirrored")
                 if f"sitronix,{flag}" in node.props) or "-")))


def test_presets_keep_their_size_orientation_and_pins(installed):
    folder = installed / "share/sitronix-dbi/overlays"
    assert {*LATEST, "generic"} == promised("presets")
    for board, preset in LATEST.items():
        assert described(folder / f"{overlay_name(board)}.dtbo") \
            == preset[2:], board


@pytest.mark.parametrize(
    "old", [preset for preset in PRESETS if preset != LATEST[preset.board]],
    ids=lambda preset: f"{preset.release}-{preset.board}")
def test_update_keeps_an_older_preset(installed, tmp_path, old):
    card = Card(installed, tmp_path, "preset")
    name = overlay_name(old.board)
    card.config.write_text(f"{card.before}dtoverlay={name}\n")
    macros = {"WIDTH": old.width, "HEIGHT": old.height, "X_OFFSET": old.x,
              "Y_OFFSET": old.y, "CS": old.cs, "SPEED": old.hz, "DC": old.dc,
              "RESET": old.reset, "TE": old.te, "BACKLIGHT": old.backlight,
              "EXTRA": f"rotation = <{old.rotation}>; sitronix,{old.glass};"}
    host.run("cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp",
             *(f"-D{key}={value}" for key, value in macros.items()
               if value != "-"),
             host.TOP / "dt-bindings/overlays/sitronix-dbi.dtsi",
             tmp_path / "old.dts")
    dtbo = card.overlays / f"{name}.dtbo"
    host.run("dtc", "-q", "-o", dtbo, tmp_path / "old.dts")

    card.setup("--refresh")
    assert described(dtbo) == LATEST[old.board][2:]
    assert described(dtbo, {*card.overlay_words()} - {name}) == old[2:]
