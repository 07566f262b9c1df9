# SPDX-License-Identifier: GPL-2.0-or-later
"""The glass is the same under the old driver and under --migrate's line.

The simulated glass is put where the new line says. The old driver's picture
fills it only if that is right.
"""

import re
import shutil

import pytest

from harness import chips, init_files, pictures
from harness.panel import FBTFT, MIPI_DBI, Panel, mipi_dbi_init_file, timing
from piconfig import overlay, panel
from piconfig.translate import ORIENTATIONS
from vm import cache, host, modules

MODES = range(0, 0x100, 0x20)
MV = 0x20
FLAGS = "sitronix,mirrored", "sitronix,inverted", "sitronix,bgr"


@pytest.fixture
def migrate(card):
    """Returns the panel's node, as our overlay makes it from the new line."""
    def run(config):
        card.write(config.encode())
        card.setup("--migrate", "--yes")
        dtbo = (card.boot / "overlays/sitronix-dbi.dtbo").read_bytes()
        return panel.Panel(overlay.Overlay(dtbo), card.panel_params()).node
    return run


def glass_of(node):
    cell = node.child("panel-timing").cell
    return {"size": (cell("hactive"), cell("vactive")), "te": False,
            "offset": (cell("hback-porch"), cell("vback-porch"))}


def seen(screen):
    screen.settle()
    return pictures.cut(screen.glass(), "rgb565")


def under_ours(rig, card, node, picture, **fields):
    name = node.text("firmware-name")
    rig.firmware(name, (card.root / "lib/firmware" / name).read_bytes())
    screen = chips.plug(
        rig, node.text("compatible").removeprefix("sitronix,"),
        rotation=node.cell("rotation") or 0, **glass_of(node), **fields,
        props={"firmware-name": name,
               **{flag: flag in node.props for flag in FLAGS}})
    screen.show(picture)
    return seen(screen)


def expect_the_same(rig, card, node, picture, old, **fields):
    new = under_ours(rig, card, node, picture, **fields)
    assert old.std() > 50 and not pictures.changed(old, new)


def cases(name, *values, quick=()):
    return [pytest.param(*values, mode, id=f"{name}-{mode:02x}",
                         marks=() if mode in quick else pytest.mark.long)
            for mode in MODES]


UNLOCK = "f0 c3; f0 96"


@pytest.mark.parametrize("model, size, offset, init, mode", [
    *cases("st7789vw", "st7789vw", (136, 240), (21, 53), "21", quick=[0xe0]),
    *cases("128x160", "st7735s-128x160", (128, 160), (0, 0), "13"),
    *cases("132x132", "st7735s-132x132", (128, 128), (2, 1), "13"),
    *cases("132x162", "st7735s", (80, 160), (26, 1), "21"),
    *cases("st7796s", "st7796s", (300, 400), (4, 10), UNLOCK),
    *cases("scan", "st7796s", (300, 400), (4, 10), f"{UNLOCK}; b6 80 62 3b"),
    *cases("locked", "st7796s", (300, 400), (4, 10), "b6 80 62 3b")[::3],
    *cases("lcmctrl", "st7789vw", (136, 240), (21, 53), "c0 15")[::3]])
def test_panel_mipi_dbi(rig, card, migrate, model, size, offset, init, mode):
    if mode & MV:
        size, offset = size[::-1], offset[::-1]
    chip = model.partition("-")[0]
    # Some of the cases have the other colour order.
    data = mipi_dbi_init_file(Panel(chip)) + init_files.records(
        f"{init}; 36 {mode | mode >> 3 & 8:02x}")
    card.add("lib/firmware/maker.bin")
    (card.root / "lib/firmware/maker.bin").write_bytes(data)
    node = migrate(
        "dtoverlay=mipi-dbi-spi,compatible=maker\\0panel-mipi-dbi-spi\n"
        "dtparam=width={},height={},x-offset={},y-offset={},dc-gpio=25\n"
        .format(*size, *offset))

    rig.firmware("maker.bin", data)
    if init.startswith("b6"):
        rig.allow_breach("locked")
        rig.allow_log("never unlocks")
    screen = chips.plug(
        rig, chip, driver=MIPI_DBI, lcd={"chip": model}, **glass_of(node),
        props={"compatible": '"maker", "panel-mipi-dbi-spi"',
               "panel-timing": timing(size, offset)})
    screen.size = size
    picture = pictures.noise(size)
    screen.show(picture)
    expect_the_same(rig, card, node, picture, seen(screen),
                    lcd={"chip": model})


def under_fbtft(rig, node, rotate, props):
    props = {"width": 136, "height": 200, **props}
    screen = rig.screen(driver=FBTFT, rotation=rotate, **glass_of(node),
                        props=props)
    picture = pictures.noise((200, 136) if rotate % 180 else (136, 200))
    screen.size = picture.shape[1::-1]
    screen.show(picture)
    return picture, seen(screen)


@pytest.mark.long
@pytest.mark.parametrize("rotate", [0, 90, 180, 270])
def test_fbtft(rig, card, migrate, rotate):
    bgr = rotate >= 180
    node = migrate("dtoverlay=fbtft,st7789v,width=136,height=200,dc_pin=25,"
                   f"rotate={rotate},bgr={int(bgr)}\n")
    expect_the_same(rig, card, node,
                    *under_fbtft(rig, node, rotate, {"bgr": bgr}))


# With "c0 24", which reflects the columns, fbtft has the other four.
INITS = ["13", "21", "c0 0c", "c0 3c", "21; c0 1c", "c0 24", "c0 6c", "c0 2e",
         "c0 2d", "c0 53", "e4 27 00 01"]
CASES = [(init, rotate) for init in INITS for rotate in (0, 90, 180, 270)]
# The picture is scrolled away from the end of the memory that it touches.
CASES += [("37 00 10", 90), ("37 01 30", 270), ("c0 2d; 37 00 10", 180),
          ("c0 2d; 37 01 30", 0)]


@pytest.mark.parametrize("init, rotate", [
    pytest.param(init, rotate, marks=() if (init, rotate) in (
        ("c0 53", 90), ("c0 2d; 37 00 10", 180)) else pytest.mark.long)
    for init, rotate in CASES])
def test_fbtft_with_init(rig, card, migrate, init, rotate):
    cells = []
    for text in f"11; 36 68; 3a 55; {init}; 29".split(";"):
        opcode, *values = bytes.fromhex(text)
        cells += [1 << 24 | opcode, *values]
        cells += [1 << 25 | 120] * (opcode == 0x11)
    init, bgr = f"<{' '.join(map(str, cells))}>", rotate >= 180
    card.compile(f"""/plugin/; &spi0 {{ lcd@0 {{
        compatible = "sitronix,st7789v"; reg = <0>; dc-gpios = <&gpio 25 0>;
        width = <136>; height = <200>; rotate = <{rotate}>; init = {init};
        {"bgr;" * bgr} }}; }};""", "overlays/mine.dtbo")
    node = migrate("dtoverlay=mine\n")
    expect_the_same(rig, card, node, *under_fbtft(
        rig, node, rotate, {"init": init, "bgr": bgr}))


@pytest.fixture
def st7735r(rig):
    """Loads the kernel's two drivers for it, which the test kernel lacks."""
    kernel, folder = rig.guest.kernel, host.BUILD / "st7735r"
    folder.mkdir(parents=True, exist_ok=True)
    with cache.locked(folder):
        for name in ("gpu/drm/tiny/st7735r.c", "staging/fbtft/fb_st7735r.c",
                     "staging/fbtft/fbtft.h"):
            shutil.copy(kernel.source / "drivers" / name, folder)
        (folder / "Kbuild").write_text("obj-m := st7735r.o fb_st7735r.o\n")
        built = modules.build(kernel, folder)
    rig.load(MIPI_DBI, "fb_st7789v")
    for module in built:
        rig.guest.write(f"/tmp/{module.name}", module.read_bytes())
        rig.guest.run(f"insmod /tmp/{module.name}")
    yield
    rig.guest.run("rmmod st7735r fb_st7735r")


@pytest.mark.long
@pytest.mark.parametrize("rotate", [0, 90, 180, 270])
@pytest.mark.parametrize("line, compatible, memory", [
    ("adafruit-st7735r", "jianda,jd-t18003-t01", "128x160"),
    ("adafruit-st7735r,128x128", "okaya,rh128128t", "132x132"),
    ("fbtft,st7735r,dc_pin=25", "sitronix,st7735r", "128x160")])
def test_st7735r(rig, card, migrate, st7735r, line, compatible, memory,
                 rotate):
    node = migrate(f"dtoverlay={line},rotate={rotate}\n")
    lcd, props = {"chip": f"st7735s-{memory}"}, {"compatible": compatible}
    if "fbtft" in line:
        props.update(dict.fromkeys(("init", "width", "height")))
    else:
        props["rotation"] = rotate
    rig.allow_log("st7735r has no spi_device_id")
    screen = chips.plug(
        rig, "st7735s", driver=FBTFT if "fbtft" in line else MIPI_DBI,
        rotation=rotate, lcd=lcd, props=props, **glass_of(node))
    # They leave the model's colour table random, so only shapes can agree.
    picture = (pictures.noise(screen.size)[:, :, [0, 0, 0]] >> 7) * 255
    screen.show(picture)
    old, new = ((glass == glass[0, 0]).all(axis=2) for glass in (
        seen(screen), under_ours(rig, card, node, picture, lcd=lcd)))
    assert 0.4 < old.mean() < 0.6 and (old == new).all()


def test_the_guide_has_the_same_orientations():
    rows = re.findall(r"^\| 0x(\w\w).*? \| (\d+) \| (yes|no) \|$",
                      (host.TOP / "Documentation/migration.md").read_text(),
                      re.M)
    assert ORIENTATIONS == {int(mode, 16): (int(rotation), mirror == "yes")
                            for mode, rotation, mirror in rows}
