# SPDX-License-Identifier: GPL-2.0-or-later
"""--find with a scripted user, and then the driver on what it wrote."""

import random
import re

import pytest

from clients import system
from harness import chips, pictures
from harness.panel import MEMORY, Panel, timing
from install.find.sitting import CONFIG, Sitting
from install.find.user import User
from pi.boards import BOARDS
from piconfig import overlay, panel

pytestmark = pytest.mark.long

PINS = {"dc": 25, "reset": 27, "backlight": 18}
WIRED = "spi0-0 write-only dc-gpio=25 reset-gpio=27 backlight-gpio=18 no-te"
SPIDEVS = {"#address-cells": 1, "#size-cells": 0, **{
    f"panel@{cs}": {"compatible": "rohm,dh2228fv", "reg": cs}
    for cs in (0, 1)}}
FLAGS = "sitronix,mirrored sitronix,inverted sitronix,bgr spi-cpol spi-cpha " \
    "write-only".split()
SQUARE = {"size": (240, 240), "inverted": True, "rotation": 90}


def write_config(rig, text):
    rig.guest.run(f"rm -rf {system.ROOT}/boot")
    if text is not None:
        rig.guest.run(f"mkdir -p {system.ROOT}/boot/firmware/overlays")
        rig.guest.write(CONFIG, text)
    # Windows are tried that are too large for the chip.
    rig.allow_breach("window")


def module(rig, chip="st7789vw", pins=PINS, cs=0, lcd={}, board={},
           config="dtparam=spi=on\n", lit_by_low=False, **glass):
    """A module that is wired but not set up, and its user."""
    write_config(rig, config)
    screen = rig.plug(
        Panel(chip, te=False, reset=False, backlight=False, **glass, lcd={
            "cs": cs or 0, "no-cs": cs is None, "read-line": "floating",
            **{f"{name}-pin": pin for name, pin in pins.items()}, **lcd}),
        settings={"spi": SPIDEVS, **board}, probes=None)[0]
    return User(screen, pins, cs, lit_by_low)


def sit(rig, user, arguments=""):
    sitting = Sitting(rig.guest, arguments)
    sitting.go_on(user.answer)
    assert sitting.status == 0, sitting.said
    return sitting


def written(rig, staged):
    """The panel, as the overlay makes it from the last line."""
    name, *params = re.split(",|\ndtparam=", re.findall(
        r"^dtoverlay=(sitronix-dbi.*(?:\ndtparam=.*)*)",
        rig.guest.read(CONFIG).decode(), re.M)[-1])
    dtbo = staged / f"share/sitronix-dbi/overlays/{name}.dtbo"
    return panel.Panel(overlay.Overlay(dtbo.read_bytes()), params)


def expect_exact(rig, staged, user):
    """As after a reboot: the driver has the line, on the same glass."""
    found, real = written(rig, staged), user.screen.panel
    assert found.chip == real.chip and found.select == (0, user.cs or 0)
    assert found.pins == {name: pin for name, pin in user.pins.items() if pin}
    assert bool(found.light.cell("gpios", 2)) == user.lit_by_low

    node, cell = found.node, found.node.child("panel-timing").cell
    screen = chips.plug(
        rig, real.chip, te=False, size=real.size, offset=real.offset,
        rotation=real.rotation, inverted=real.inverted, bgr=real.bgr,
        mirrored=real.mirrored,
        lcd={key: real.lcd[key] for key in ("no-cs", "chip")
             if key in real.lcd},
        props={"rotation": node.cell("rotation"),
               **{flag: flag in node.props for flag in FLAGS},
               "panel-timing": timing(
                   (cell("hactive"), cell("vactive")),
                   (cell("hback-porch"), cell("vback-porch")))})
    screen.check()


def preset_glasses():
    """Presets with the same glass differ only in their pins and rotation."""
    glasses = {repr([board[key] for key in ("chip", "size", "offset", "glass",
                                            "lit_by_low")]): name
               for name, board in BOARDS.items()}
    return [*dict.fromkeys([*glasses.values(), "no-cs-240x240"])]


@pytest.mark.parametrize("name", preset_glasses())
def test_each_presets_glass_takes_at_most_12_questions(rig, staged, name):
    board = BOARDS[name]
    user = module(rig, board["chip"], board["pins"],
                  None if name.startswith("no-cs") else board["cs"],
                  **{key: board[key] for key in ("size", "offset", "rotation",
                                                 "lit_by_low")},
                  **board["glass"])
    assert sit(rig, user).counted <= 12
    assert ("no-miso" in written(rig, staged).names) == \
        (board["pins"]["dc"] == 9)
    expect_exact(rig, staged, user)


@pytest.mark.parametrize("seed", range(8))
def test_random_glass(rig, staged, seed):
    """The seeds also go through the eight orientations."""
    dice = random.Random(seed)
    chip = ("st7735s", "st7789vw", "st7796s")[seed % 3]
    size = tuple(dice.randint(64, most) for most in MEMORY[chip])
    user = module(rig, chip, size=size, rotation=seed % 4 * 90, offset=tuple(
        dice.randint(0, most - side)
        for most, side in zip(MEMORY[chip], size)), mirrored=seed >= 4,
        inverted=dice.random() < 0.5, bgr=dice.random() < 0.5)
    sit(rig, user, WIRED)
    expect_exact(rig, staged, user)


@pytest.mark.parametrize("chip, model, size", [
    ("st7735s", "st7735s-128x160", (128, 160)),
    ("st7735s", "st7735s-132x132", (128, 128)),
    ("st7789vw", "st7789vw", (128, 160)), ("st7796s", "st7796s", (240, 320))])
def test_the_size_of_the_glass_does_not_decide_the_chip(rig, staged, chip,
                                                        model, size):
    user = module(rig, chip, size=size, lcd={"chip": model})
    sit(rig, user, WIRED)
    expect_exact(rig, staged, user)


@pytest.mark.parametrize("chip, line", [("st7789vw", "miso"),
                                        ("st7735s", "sda")])
def test_an_id_spares_the_question_for_the_chip(rig, staged, chip, line):
    user = module(rig, chip, size=(80, 160), offset=(26, 1),
                  lcd={"read-line": line})
    user.replies = {"MISO (or": "y" if line == "miso" else "n"}
    assert "middle of" not in " ".join(sit(rig, user).questions)
    assert ("write-only" in written(rig, staged).names) == (line == "sda")
    expect_exact(rig, staged, user)


def test_a_module_without_cs_gets_mode_3_whatever_the_user_says(rig, staged):
    rig.allow_breach("bus")
    user = module(rig, cs=None, lcd={"clock-starts-low": True}, **SQUARE)
    sit(rig, user, WIRED)
    expect_exact(rig, staged, user)


@pytest.mark.parametrize("chip, clean_hz, hz, flicker_hz", [
    ("st7789vw", 55_000_000, 35_714_286, 48),
    ("st7735s", 200_000_000, 62_500_000, 50),
    ("st7796s", 8_000_000, 6_400_000, 38)])
def test_the_clock_and_the_refresh_rate(rig, staged, chip, clean_hz, hz,
                                        flicker_hz):
    rig.allow_breach("clock")
    user = module(rig, chip, size=(128, 160), lcd={"clean-hz": clean_hz})
    user.replies, user.flicker_below_hz = {"Find the": "y"}, flicker_hz
    sit(rig, user, f"{WIRED} chip={chip}")
    node = written(rig, staged).node
    assert node.cell("spi-max-frequency") == hz
    assert flicker_hz <= node.cell("sitronix,min-refresh-hz") <= flicker_hz + 3


def running(rig, line, props, **glass):
    """A panel that is set up by @line, of which the driver was told @props."""
    write_config(rig, f"dtoverlay=sitronix-dbi-{line}\n")
    screen = chips.plug(rig, glass.pop("chip", "st7789vw"), te=False,
                        pins=glass.pop("pins", PINS), props=props, **glass)
    screen.settle()
    screen.clear("breaches")  # of a driver that was told the wrong things
    return User(screen, PINS, replies={"Where is DC": "", "Where is RST": "",
                                       "Where is BL": "", "Where is TE": ""})


def test_a_preset_is_corrected_and_keeps_its_other_parameters(rig, staged):
    user = running(rig, "waveshare-1in3,dither,rotation=180", {},
                   size=(240, 240), offset=(0, 80), rotation=90)
    said = sit(rig, user).said
    line = "dtoverlay=sitronix-dbi-waveshare-1in3,dither,rotation=90," \
        "y-offset=80,invert=0\n"
    assert line in said and line in rig.guest.read(CONFIG).decode()
    assert user.screen.bound
    expect_exact(rig, staged, user)


def test_a_wrong_chip_is_replaced_and_its_driver_stays_away(rig, staged):
    user = running(rig, "waveshare-2in0,no-console,keep-timing",
                   {"compatible": "sitronix,st7789vw", "write-only": True,
                    "panel-timing": timing((240, 320), (0, 0))},
                   chip="st7735s", size=(80, 160), offset=(26, 1))
    sit(rig, user)
    names = written(rig, staged).names
    assert "no-console" in names and "keep-timing" not in names
    assert not user.screen.bound
    expect_exact(rig, staged, user)


def test_the_pin_of_the_old_backlight_can_turn_out_to_be_dc(rig, staged):
    rig.allow_breach("command", "value", "delay", "clock")
    user = running(rig, "waveshare-1in3-hat", {"write-only": True}, **SQUARE,
                   pins={**PINS, "backlight": 24},
                   lcd={"dc-pin": 24, "backlight-pin": 18})
    user.pins, user.replies = {**PINS, "dc": 24}, {}
    sit(rig, user)
    expect_exact(rig, staged, user)


def test_a_second_panel_gets_a_line_of_its_own(rig, staged):
    first = "dtoverlay=sitronix-dbi,dc-gpio=5,invert\n"
    user = module(rig, cs=1, config=first, **SQUARE)
    sit(rig, user, "--add")
    assert rig.guest.read(CONFIG).decode().startswith(first)
    expect_exact(rig, staged, user)


def test_a_dimmed_backlight_stays_dimmed(rig, staged):
    user = running(rig, "waveshare-1in3,backlight-pwm", {}, **SQUARE)
    sit(rig, user)
    assert written(rig, staged).names == {"backlight-pwm", "rotation"}


@pytest.mark.parametrize("how", ["INT", "HUP", "no"])
def test_stopping_changes_nothing_and_gives_the_panel_back(rig, how):
    user = running(rig, "waveshare-1in3", {}, **SQUARE)
    files = f"cd {system.ROOT}; find boot -type f | xargs md5sum"
    before = rig.guest.run(files)
    sitting = Sitting(rig.guest)
    sitting.go_on(user.answer, "arrows" if how == "HUP" else "Write it")
    # So a power cut changes nothing either.
    assert rig.guest.run(files) == before

    sitting.type("n") if how == "no" else sitting.signal(how)
    assert sitting.status == (how != "no")
    assert "Nothing was changed" in sitting.said
    assert rig.guest.run(files) == before
    user.screen.check()
    assert user.screen.state()["backlight"]


def test_every_question_has_a_way_back(rig, staged):
    user = module(rig, size=(100, 90), offset=(7, 9), rotation=270, bgr=True)
    user.replies = {"Find the": "y"}
    rig.allow_breach("clock")
    sitting, seen = Sitting(rig.guest), set()
    while sitting.status is None:
        question = sitting.questions[-1]
        answer = user.answer(question)
        kind = re.sub(r"[\d.]+|left|top|right|bottom", "", question)
        asked = sitting.type(answer)
        if sitting.status is None and kind not in seen:
            seen.add(kind)
            assert "go back" in asked
            assert question.endswith(sitting.type("b")[-60:])
            sitting.type(user.answer(question))
    expect_exact(rig, staged, user)


def test_a_wrong_answer_shows_in_the_last_picture(rig, staged):
    user = module(rig, **SQUARE)
    sitting = Sitting(rig.guest, WIRED)
    sitting.go_on(user.answer, "middle of")
    sitting.type("2")
    sitting.go_on(user.answer)
    assert "an answer was off" in sitting.said
    expect_exact(rig, staged, user)


def test_bad_answers_are_refused_by_name(rig):
    user = module(rig, **SQUARE, board={"led": {
        "compatible": "gpio-backlight", "gpios": "<&gpio 5 0>"}})
    sitting = Sitting(rig.guest)
    assert "1 to 2" in sitting.type("maybe")
    sitting.type("yes")
    sitting.go_on(user.answer, "Where is DC")
    for answer, reason in (("none", "needs the DC pin"), ("pin 6", "no GPIO"),
                           ("99", "no GPIO 99"), ("pin 19", "MOSI"),
                           ("GPIO5", "in use by"), ("$(reboot)", "such as"),
                           ("pin 22", "RST"), ("25", "is DC already")):
        assert reason in sitting.type(answer)
    sitting.type("")
    sitting.go_on(user.answer, "numbers rise")
    for answer in "12", "9 12", "12 99":
        assert "two numbers" in sitting.type(answer)

    # A wire that comes loose on the way
    assert "Check each wire" in sitting.type("x")
    assert "numbers rise" in sitting.type("y")
    sitting.go_on(user.answer)
    assert sitting.status == 0


def test_no_picture_leads_to_the_check_list(rig):
    rig.allow_breach("command", "bus", "delay")
    user = module(rig, lcd={"dc-pin": 24}, **SQUARE)
    sitting = Sitting(rig.guest, WIRED)
    sitting.go_on(user.answer)
    for row in (r"MOSI\) +GPIO 10 \(pin 19\)", r"SCK\) +GPIO 11 \(pin 23\)",
                r"CS +GPIO 8 \(pin 24\)", r"A0\) +GPIO 25 \(pin 22\)",
                r"RES\) +GPIO 27 \(pin 13\)", r"LED\) +GPIO 18 \(pin 12\)"):
        assert re.search(row, sitting.said)
    assert sitting.status == 1
    assert rig.guest.read(CONFIG) == b"dtparam=spi=on\n"


def test_another_board_gets_properties_that_work(rig):
    glass = {"size": (135, 240), "offset": (52, 40), "rotation": 270,
             "inverted": True, "mirrored": True}
    user = module(rig, config=None, **glass)
    said = sit(rig, user).said
    node, light = (
        "".join(re.findall(r"^\t.*\n", part, re.M)).replace(
            "&{/board0/gpio}", "&gpio")
        for part in said.partition("give the node")[2].split("The root node"))

    rig.unplug()
    rig.apply(f"""board0 {{ compatible = "dbi-sim,board";
        gpio: gpio {{ gpio-controller; #gpio-cells = <2>; }};
        lcd0 {{ width = <135>; height = <240>; x-offset = <52>;
            y-offset = <40>; inverted; mirrored; dc-pin = <25>;
            reset-pin = <27>; backlight-pin = <18>; }};
        {light}
        spi {{ #address-cells = <1>; #size-cells = <0>;
            panel@0 {{ reg = <0>; {node} }}; }}; }};""")
    rig.load("sitronix-dbi")
    rig.screens = [screen := type(user.screen)(rig.guest, Panel(**glass), 0)]
    screen.check(pictures.card(screen.size))
    assert screen.state()["backlight"]
