# SPDX-License-Identifier: GPL-2.0-or-later
"""The overlays, on real boards' device trees and on the simulated board."""

import json
import re
import subprocess
from pathlib import Path

import pytest

from harness.chips import RATED_HZ
from harness.panel import MEMORY, Panel
from lint import kerneltree
from pi import firmware
from pi.boards import BOARDS
from vm import host, kernel, stock

PIS = {"zero-w": "bcm2835-rpi-zero-w", "4": "bcm2711-rpi-4-b"}
EXAMPLES = {
    "allwinner-orangepi-pc": "arm/boot/dts/allwinner/sun8i-h3-orangepi-pc",
    "rockchip-rock-pi-4b": "arm64/boot/dts/rockchip/rk3399-rock-pi-4b"}


class Tree:
    def __init__(self, path):
        self.path = path

    def text(self, node, name):
        return host.run("fdtget", "-d", "", self.path, node, name).strip()

    def cells(self, node, name):
        return [*map(int, host.run("fdtget", "-tu", self.path, node, name)
                     .split())]

    def bytes(self, node, name):
        return bytes(map(int, host.run("fdtget", "-tbu", self.path, node, name)
                         .split()))

    def names(self, node):
        return host.run("fdtget", "-p", self.path, node).split()


def board_tree(folder, dts, *additions):
    source = kernel.debian_source()
    includes = [source / "arch" / f"{dts}.dts", *additions]
    (folder / "top.dts").write_text(
        "".join(f'#include "{file}"\n' for file in includes))
    host.run("cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp",
             f"-I{source}/include", f"-I{source}/scripts/dtc/include-prefixes",
             folder / "top.dts", folder / "all.dts")
    host.run("dtc", "-q", "-@", "-o", folder / "base.dtb", folder / "all.dts")
    return folder / "base.dtb"


@pytest.fixture(scope="module")
def pi_with(staged, tmp_path_factory):
    bases = {
        pi: board_tree(tmp_path_factory.mktemp("pi"),
                       f"arm/boot/dts/broadcom/{dts}",
                       Path(__file__).with_name("raspberry-pi-os.dtsi"))
        for pi, dts in PIS.items()}

    def apply(pi, board):
        name = "sitronix-dbi" + f"-{board}" * (board != "generic")
        merged = bases[pi].with_name(f"{board}.dtb")
        host.run("fdtoverlay", "-i", bases[pi], "-o", merged,
                 staged / f"share/sitronix-dbi/overlays/{name}.dtbo")
        return Tree(merged)
    return apply


@pytest.fixture(scope="module")
def complaints(tmp_path_factory):
    """What the binding has against the panels of some device trees."""
    folder, tools = tmp_path_factory.mktemp("dt"), kerneltree.dtschema_tools()
    kerneltree.with_bindings(kernel.debian_source(), folder / "tree",
                             [*host.TOP.glob("dt-bindings/*.yaml")])
    host.run(tools / "dt-mk-schema", "-j", "-o", folder / "schema.json",
             folder / "tree" / kerneltree.BINDINGS)
    assert any("sitronix" in name
               for name in json.loads((folder / "schema.json").read_text()))

    def validate(*trees):
        said = subprocess.run(
            [tools / "dt-validate", "-s", folder / "schema.json", "-l",
             "sitronix", *trees], capture_output=True, text=True)
        assert "Traceback" not in said.stderr
        return [line for line in said.stderr.splitlines() if "display" in line]
    return validate


def test_every_preset_is_documented():
    presets = (host.TOP / "dt-bindings/overlays").glob("*.dtso")
    assert {preset.stem for preset in presets} == {"generic", *BOARDS}


def test_every_parameter_is_documented(staged):
    page = (host.TOP / "Documentation/parameters.md").read_text()
    documented = {name for cell in re.findall(r"^\| (`.*?) \|", page, re.M)
                  for name in re.findall(r"`(.*?)`", cell)}
    for dtbo in staged.glob("share/sitronix-dbi/overlays/*.dtbo"):
        names = set(Tree(dtbo).names("/__overrides__"))
        assert documented <= names
        assert all(re.fullmatch(r"spi\d-\d", name)
                   for name in names - documented)


@pytest.mark.long
def test_presets_pass_the_binding(pi_with, complaints):
    trees = [pi_with("4", board).path for board in ("generic", *BOARDS)]
    assert not complaints(*trees)

    host.run("fdtput", trees[1], "spi0/display", "rotation", "45")
    assert "rotation" in complaints(trees[1])[0]


@pytest.mark.long
@pytest.mark.parametrize("name", EXAMPLES)
def test_example(tmp_path, complaints, name):
    base, merged = board_tree(tmp_path, EXAMPLES[name]), tmp_path / "all.dtb"
    assert not host.run("dtc", "-@", "-Idts", "-o", tmp_path / "panel.dtbo",
                        host.TOP / f"dt-bindings/examples/{name}.dtso")
    host.run("fdtoverlay", "-i", base, "-o", merged, tmp_path / "panel.dtbo")
    assert b"sitronix,st7789vw" in merged.read_bytes()
    assert not complaints(merged)


@pytest.mark.long
@pytest.mark.parametrize("pi", PIS)
@pytest.mark.parametrize("board", BOARDS)
def test_preset_takes_its_bus_and_pins(pi_with, pi, board):
    tree, facts = pi_with(pi, board), BOARDS[board]
    cs, light = facts["cs"], f"/backlight-spi0-{facts['cs']}"
    panel = f"spi0/display@{cs}"
    gpio, = tree.cells(tree.text("/__symbols__", "gpio"), "phandle")

    assert tree.text("spi0", "status") == "okay"
    assert tree.text(f"spi0/spidev@{cs}", "status") == "disabled"
    assert tree.text(f"spi0/spidev@{1 - cs}", "status") == ""
    assert tree.cells(panel, "reg") == [cs]
    assert tree.cells(panel, "spi-max-frequency") == [facts["hz"]]
    assert tree.cells(panel, "dc-gpios") == [gpio, facts["pins"]["dc"], 0]
    assert tree.cells(panel, "backlight") == tree.cells(light, "phandle")
    assert tree.cells(light, "gpios") == [gpio, facts["pins"]["backlight"],
                                          facts["lit_by_low"]]
    assert tree.cells(tree.text("/__symbols__", "spi0_pins"), "brcm,pins") == \
        ([10, 11] if board.startswith("pimoroni") else [9, 10, 11])


def merged(staged, base, folder, *lines):
    """The tree with which a Pi boots after these dtoverlay lines."""
    shipped = staged / "share/sitronix-dbi/overlays"
    return Tree(firmware.merge_all(base, [
        (next(shipped.rglob(f"{name}.dtbo")), params)
        for name, *params in map(str.split, lines)], folder / "merged.dtb"))


@pytest.mark.long
def test_presets_merge_on_mainline_trees(staged, tmp_path):
    """Debian's have no labels, and the kernel's own lack only some."""
    preset = "sitronix-dbi-pimoroni-pirate-audio backlight-pwm"
    labelled = board_tree(tmp_path, f"arm/boot/dts/broadcom/{PIS['zero-w']}")
    assert len(stock.pi_trees()) >= 8
    for base in *stock.pi_trees(), labelled:
        with pytest.raises(host.Error, match="no label"):
            merged(staged, base, tmp_path, preset)

        tree = merged(staged, base, tmp_path, "sitronix-mainline-labels",
                      "sitronix-mainline-spi0", preset)
        gpio, = tree.cells("/soc/gpio", "phandle")
        pins, pwm = "/soc/gpio/spi0_pins", "/soc/pwm@7e20c000"
        assert tree.text("/soc/spi@7e204000", "status") == "okay"
        assert tree.cells("spi0", "cs-gpios") == [gpio, 8, 1, gpio, 7, 1]
        assert tree.cells("spi0", "pinctrl-0") == tree.cells(pins, "phandle")
        assert tree.cells(pins, "brcm,pins") == [10, 11]
        assert tree.cells("spi0/display@1", "dc-gpios") == [gpio, 9, 0]
        phandle, *specifier = tree.cells("/backlight-spi0-1", "pwms")
        assert tree.cells(pwm, "phandle") == [phandle]
        assert tree.cells(pwm, "#pwm-cells") == [len(specifier)]


@pytest.mark.long
@pytest.mark.parametrize("params, gone, new", [
    ("no-tuning", {"sitronix,init-commands"}, {}),
    ("chip=st7796s", {"sitronix,init-commands"}, {}),
    ("no-console", set(), {"sitronix,no-console": []}),
    ("plain", set(), {"sitronix,plain": []}),
    ("min-refresh-hz=50", set(), {"sitronix,min-refresh-hz": [50]}),
    ("virtual-height=480 virtual-width=640", set(),
     {"sitronix,virtual-size": [640, 480]})])
def test_parameter(staged, pi_with, tmp_path, params, gone, new):
    usual, panel = pi_with("4", "waveshare-2in0"), "spi0/display@0"
    tree = merged(staged, usual.path.with_name("base.dtb"), tmp_path,
                  f"sitronix-dbi-waveshare-2in0 {params}")
    assert {*usual.names(panel)} ^ {*tree.names(panel)} == {*gone, *new}
    assert {name: tree.cells(panel, name) for name in new} == new


@pytest.mark.long
def test_a_backlight_lit_by_a_low_pin_dims_the_right_way(staged, pi_with,
                                                         tmp_path):
    """Only the PWM is inverted. Its pin as well would undo that."""
    base = pi_with("4", "generic").path.with_name("base.dtb")
    tree = merged(staged, base, tmp_path,
                  "sitronix-dbi-pisugar-whisplay backlight-pwm-soft")
    assert tree.cells("/backlight-spi0-0", "pwms")[-1] == 1
    assert tree.cells("/soft-pwm-spi0-0", "gpios")[1:] == [22, 0]


def properties(tree, node):
    """A node's properties, as source for the simulated board."""
    found = {}
    for name in set(tree.names(node)) - {"phandle", "compatible"}:
        if name == "sitronix,init-commands":
            found[name] = f"[{tree.bytes(node, name).hex()}]"
            continue
        cells = tree.cells(node, name)
        if name.endswith("-gpios"):
            cells[0] = "&gpio"
        found[name] = f"<{' '.join(map(str, cells))}>" if cells else True
    return found


@pytest.mark.long
@pytest.mark.parametrize("board", BOARDS)
def test_preset_drives_its_board(rig, pi_with, board):
    """The hardware is built from the table, and the driver told the preset."""
    tree, facts = pi_with("4", board), BOARDS[board]
    node = f"spi0/display@{facts['cs']}"
    unsaid = ("dc-gpios", "reset-gpios", "te-gpios", "sitronix,inverted",
              "sitronix,bgr", "sitronix,mirrored", "rotation",
              "spi-max-frequency")
    if facts["hz"] > RATED_HZ[facts["chip"]]:
        rig.allow_breach("clock")
        rig.allow_log("above the datasheet's limit")
    screen, = rig.plug(Panel(
        facts["chip"], size=facts["size"], offset=facts["offset"],
        pins=facts["pins"], **facts["glass"], rotation=facts["rotation"],
        lcd={"cs": facts["cs"], "no-cs": board.startswith("no-cs"),
             "read-line": "floating"},
        props={**dict.fromkeys(unsaid), **properties(tree, node),
               "compatible": tree.text(node, "compatible"),
               "backlight": "<&light0>",
               "panel-timing": properties(tree, f"{node}/panel-timing")}))

    screen.check()
    assert screen.state()["backlight"] and not screen.state()["reads"]
    assert screen.stats()["sync"] == ("te" if facts["pins"]["te"] else "timer")


def test_every_chip_has_its_limits(staged):
    tree = Tree(staged / "share/sitronix-dbi/overlays/sitronix-dbi.dtbo")
    binding = (host.TOP / "dt-bindings/sitronix,dbi.yaml").read_text()
    chips = set(re.findall(r"^ +- sitronix,(st\d\w+)$", binding, re.M))
    assert set(host.run("fdtget", "-l", tree.path, "/limits").split()) == chips
    for chip in chips:
        assert tuple(tree.cells(f"/limits/{chip}", "memory")) == MEMORY[chip]
