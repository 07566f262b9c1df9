# SPDX-License-Identifier: GPL-2.0-or-later
"""sitronix-dbi-setup, on scratch boot partitions."""

import resource
import shutil
import subprocess
from pathlib import Path

import pytest

STOCK = Path(__file__).with_name("config.txt").read_bytes()
BOARD = "waveshare-2in0"
LINE = b"dtoverlay=sitronix-dbi-waveshare-2in0"
HOLD = b"# sitronix-dbi-setup holds the core clock, because the SPI clock " \
    b"falls with it.\ncore_freq_fixed=1\n"


@pytest.fixture
def card(card):
    card.write(STOCK)
    return card


FILES = {
    "stock": (STOCK, LINE + b"\n"),
    "empty": (b"", LINE + b"\n"),
    "windows": (b"\xef\xbb\xbf" + STOCK.replace(b"\n", b"\r\n"),
                LINE + b"\r\n"),
    "no-last-newline": (b"a=1\r\nb=2", b"\r\n" + LINE + b"\r\n"),
    "ends-in-a-filter": (STOCK + b"[pi4]\narm_boost=1\n",
                         b"[all]\n" + LINE + b"\n"),
    "code-page": (b"# Gr\xf6\xdfe\x85\n[ALL] \n", LINE + b"\n"),
    "commented-out": (b"#" + LINE + b"\n", LINE + b"\n"),
    "switched-off": (b"[none]\n" + LINE + b"\n", b"[all]\n" + LINE + b"\n"),
}


@pytest.mark.parametrize("name", FILES)
def test_add_repeat_and_remove(card, name):
    before, added = FILES[name]
    card.write(before)
    original = card.files()

    said = card.setup(BOARD)
    end = b"\r\n" if added.endswith(b"\r\n") else b"\n"
    assert card.text == before + added.replace(
        LINE, HOLD.replace(b"\n", end) + LINE)
    assert LINE.decode() in said and "reboot" in said and "Warning" not in said
    assert (card.boot / f"overlays/sitronix-dbi-{BOARD}.dtbo").exists()
    assert (card.boot / "config.txt.before-sitronix-dbi").read_bytes() \
        == before

    installed = card.files()
    assert "already has" in card.setup(BOARD)
    assert card.files() == installed

    card.setup("--remove")
    assert card.files() == original


def test_both_places(card, tmp_path):
    shutil.rmtree(tmp_path / "boot")
    assert '"Other boards" in Documentation/install.md' in card.setup(BOARD)
    assert "too low" in card.setup(BOARD, "speed=40", status=1)
    assert not card.files()

    card.write(STOCK, "boot")
    card.setup(BOARD)
    assert card.text == STOCK + HOLD + LINE + b"\n"

    stub = b"The file you are looking for has moved to /boot/firmware/\n"
    card.write(stub, "boot")
    assert "mount /boot/firmware" in card.setup(BOARD, status=1)
    card.write(STOCK)
    card.setup(BOARD)
    assert card.text == STOCK + HOLD + LINE + b"\n"
    assert (tmp_path / "boot/config.txt").read_bytes() == stub


def test_overlays_go_below_os_prefix(card):
    card.write(b"os_prefix=current/\n")
    (card.boot / "current/overlays").mkdir(parents=True)
    (card.boot / "current/overlays/README").touch()
    card.setup(BOARD)
    assert (card.boot / "current/overlays/sitronix-dbi.dtbo").exists()


def test_user_edits_are_kept(card):
    card.setup(BOARD)
    edited = card.text.replace(LINE, LINE + b",rotation=90") + \
        b"dtparam=bgr\ndtparam=i2c_arm=on\n"
    card.write(edited)
    card.setup(BOARD)
    assert card.text == edited

    assert "rotation=90,bgr" in card.setup("waveshare-1in9", "invert=0")
    assert card.text == STOCK + HOLD + b"dtoverlay=sitronix-dbi-" \
        b"waveshare-1in9,invert=0\ndtparam=i2c_arm=on\n"

    card.setup("--remove")
    assert card.text == STOCK + b"dtparam=i2c_arm=on\n"
    assert (card.boot / "config.txt.before-sitronix-dbi").read_bytes() == STOCK


def test_second_panel_is_left_alone(card):
    other = b"dtoverlay=sitronix-dbi,spi0-1,dc-gpio=5\n"
    card.write(other + LINE + b"\n")
    card.setup("waveshare-1in9")
    assert card.text == other + HOLD + \
        b"dtoverlay=sitronix-dbi-waveshare-1in9\n"


def test_long_line_continues_on_dtparam(card):
    params = "chip=st7713,speed=15000000,dc-gpio=25,reset-gpio=27,width=128," \
        "height=128,x-offset=2,y-offset=1,backlight-gpio=18,rotation=270"
    card.setup("generic", params)
    added = card.text.removeprefix(STOCK + HOLD)
    assert max(map(len, added.splitlines())) <= 98
    assert added.replace(b"\ndtparam=", b",").decode() == \
        f"dtoverlay=sitronix-dbi,{params}\n"
    assert "already has" in card.setup("generic", params)
    card.setup("--remove")
    assert card.text == STOCK


@pytest.mark.parametrize("lines, board, taken", [
    ("dtoverlay=mipi-dbi-spi,speed=32000000", BOARD, "spi0-0"),
    ("dtoverlay=mipi-dbi-spi\ndtparam=spi0-1", BOARD, None),
    ("[pi4]\n dtoverlay = fbtft:spi0-1", "pimoroni-pirate-audio", "spi0-1"),
    ("dtoverlay=ads7846,penirq=17", BOARD, None),
    ("dtoverlay=ads7846,cs=0,penirq=17", BOARD, "spi0-0"),
    ("dtoverlay=mcp2515-can1", "pimoroni-display-hat-mini", "spi0-1"),
    ("dtoverlay=home-made", BOARD, "spi0-0"),
    ("include usercfg.txt", BOARD, "spi0-0"),
    ("#dtoverlay=pitft22\ndtparam=spi=on\ndtoverlay=spi0-2cs", BOARD, None),
])
def test_warns_of_a_taken_chip_select(card, lines, board, taken):
    card.write(STOCK + lines.encode() + b"\n")
    (card.boot / "usercfg.txt").write_text("dtoverlay=enc28j60\n")
    subprocess.run(["dtc", "-o", card.boot / "overlays/home-made.dtbo",
                    "-Odtb"], check=True, text=True, input="/dts-v1/;/plugin/;"
                   '&spi0 {status="okay";}; &spidev0 {status="disabled";};')
    said = card.setup(board)
    assert f"already uses chip select {taken}" in said if taken else \
        "Warning" not in said
    assert lines.encode() in card.text


@pytest.mark.parametrize("text, args, warning", [
    (b"", [BOARD, "init=my.bin"], "/lib/firmware/my.bin is missing"),
    (b"", ["generic"], "needs dc-gpio"),
    (b"[pi5]\n" + LINE, [BOARD], "only where [pi5] applies"),
    (b"# It is automatically generated\n", [BOARD], "raspi-firmware-custom"),
])
def test_other_warnings(card, text, args, warning):
    card.write(text)
    assert warning in card.setup(*args)


@pytest.mark.parametrize("args, message", [
    (["waveshare"], "pimoroni-pirate-audio"),
    (["../sitronix-dbi"], "unknown board"),
    ([BOARD, "rotate=90"], "unknown parameter 'rotate'"),
    ([BOARD, "rotation=45"], "one of 0, 90, 180, 270"),
    ([BOARD, "chip=st7735"], "one of st7789vw, st7787"),
    ([BOARD, "speed=40MHz"], "a whole number"),
    ([BOARD, "speed=4294967296"], "a whole number"),
    ([BOARD, "dc-gpio"], "a whole number"),
    ([BOARD, "bgr=maybe"], "0 or 1"),
    ([BOARD, "no-te=0"], "takes no value"),
    ([BOARD, "init=/lib/firmware/a.bin"], "a plain file name"),
    ([BOARD, "init=" + "a" * 90], "too long"),
    (["--", BOARD, "--remove"], "unknown parameter '--remove'"),
    ([BOARD, "bgr\nkernel=other.img"], "unknown parameter 'kernel'"),
])
def test_bad_request_changes_nothing(card, args, message):
    before = card.files()
    assert message in card.setup(*args, status=1)
    assert card.files() == before


def test_utf16_is_refused(card):
    card.write(STOCK.decode().encode("utf-16"))
    before = card.files()
    assert "UTF-16" in card.setup(BOARD, status=1)
    assert card.files() == before


def test_full_partition_leaves_config_whole(card):
    card.setup(BOARD)
    before = card.files()
    said = card.setup(BOARD, "bgr", status=1, preexec_fn=lambda:
                      resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
    assert "config.txt: File too large" in said
    assert card.files() == before
