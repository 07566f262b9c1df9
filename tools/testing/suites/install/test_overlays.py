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
from vm import host, kernel

PIS = {"zero-w": "bcm2835-rpi-zero-w", "4": "bcm2711-rpi-4-b"}
EXAMPLES = {
    "allwinner-orangepi-pc": "arm/boot/dts/allwinner/sun8i-h3-orangepi-pc",
    "rockchip-rock-pi-4b": "arm64/boot/dts/rockchip/rk3399-rock-pi-4b"}


def documented_boards():
    text = (host.TOP / "Documentation/boards.md").read_text()
    rows = [[cell.strip(" `") for cell in line.split("|")[1:-1]]
            for line in text.splitlines() if line.startswith("| `")]
    return {
        name: dict(size=tuple(map(int, size.split("x"))), cs=int(cs),
                   offset=tuple(map(int, offset.split(","))),
                   hz=int(float(mhz) * 1e6), chip=chip.lower(),
                   pins={"dc": int(dc), "backlight": int(light),
                         "reset": int(reset) if reset else None,
                         "te": int(te) if te else None},
                   glass={"inverted": "invert" in glass, "bgr": "bgr" in glass,
                          "mirrored": "mirror" in glass})
        for name, _, chip, size, offset, glass, cs, dc, reset, light, te, mhz
        in rows}


BOARDS = documented_boards()
ROTATED = {"adafruit-minipitft-1in14": 270, "pimoroni-display-hat-mini": 90,
           "waveshare-1in3-hat": 270, "waveshare-1in44-hat": 270,
           "pimoroni-enviro-plus": 90, "pimoroni-0in96": 270}


class Tree:
    def __init__(self, path):
        self.path = path

    def text(self, node, name):
        return host.run("fdtget", "-d", "", self.path, node, name).strip()

    def cells(self, node, name):
        return [*map(int, host.run("fdtget", "-tu", self.path, node, name)
                     .split())]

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
    assert tree.cells(light, "gpios") == [gpio, facts["pins"]["backlight"], 0]
    assert tree.cells(tree.text("/__symbols__", "spi0_pins"), "brcm,pins") == \
        ([10, 11] if board.startswith("pimoroni") else [9, 10, 11])


def properties(tree, node):
    """A node's properties, as source for the simulated board."""
    found = {}
    for name in set(tree.names(node)) - {"phandle", "compatible"}:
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
        pins=facts["pins"], **facts["glass"], rotation=ROTATED.get(board, 0),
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
