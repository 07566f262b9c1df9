# SPDX-License-Identifier: GPL-2.0-or-later
"""Switching the mirror and the console, and what is left of fbcp."""

import shutil
import subprocess

import pytest

from vm import host

pytestmark = pytest.mark.long

UNIT = "sitronix-dbi-mirror.service"
VC4 = "dtoverlay=vc4-kms-v3d"
CMDLINE = "console=tty1 root=PARTUUID=1234-02 rootwait\n"
VIDEO = "video=HDMI-A-1:640x480M@60D"
SECOND = "@waveshare-1in14,spi0-1,dc-gpio=24,reset-gpio=23,backlight-gpio=22"


def connector(card, name, status, edid=""):
    card.add(f"sys/class/drm/{name}/status", f"{status}\n")
    card.add(f"sys/class/drm/{name}/edid", edid)


@pytest.fixture
def pi(card, staged):
    """A running Pi 4 with a panel, the product, and no monitor."""
    shutil.copytree(staged / "lib/systemd", card.root / "usr/lib/systemd")
    card.add("usr/bin/panelctl")
    card.run_on("4 Model B")
    connector(card, "card0-SPI-1", "connected")
    connector(card, "card1-HDMI-A-1", "disconnected")
    connector(card, "card1-Writeback-1", "unknown")
    card.cmdline = card.boot / "cmdline.txt"
    card.cmdline.write_text(CMDLINE)
    card.put(VC4)
    card.setup("waveshare-2in0", "rotation=90", "dither")
    return card


def is_enabled(card):
    host.need("systemd")
    return subprocess.run(["systemctl", "--root", card.root, "--quiet",
                           "is-enabled", UNIT]).returncode == 0


@pytest.mark.parametrize("board", [[], ["waveshare-2in0"]])
def test_on_and_off(pi, board):
    before = pi.files()
    assert pi.setup("--check", "--mirror", *board) == ""
    assert pi.files() == before and not is_enabled(pi)

    said = pi.setup("--mirror", *board)
    assert "Next: reboot." in said and "Warning" not in said
    assert is_enabled(pi)
    assert pi.short() == f"{VC4} / W,rotation=90,dither,no-console"
    assert pi.cmdline.read_text().startswith(f"{CMDLINE[:-1]} {VIDEO} ")
    assert pi.cmdline.read_text().count("\n") == 1
    assert f"ok {pi.cmdline} has '{VIDEO}'" in pi.setup("--diagnose")

    on = pi.files()
    assert "on already" in pi.setup("--mirror", *board)
    pi.setup("--refresh")
    assert pi.files() == on

    pi.setup("--no-mirror", *board)
    assert pi.files() == before and not is_enabled(pi)
    assert not [*pi.root.glob(f"etc/**/{UNIT}*")]


def test_removal_turns_it_off(pi):
    pi.setup("--mirror")
    assert "Turned the mirror off" in pi.setup("--remove")
    assert not is_enabled(pi) and pi.short() == VC4
    assert sorted(file.name for file in pi.boot.glob("*.*")) == \
        ["cmdline.txt", "config.txt"]
    assert pi.cmdline.read_text() == CMDLINE


@pytest.mark.parametrize("command, mode", [
    ("rotation=0", "480x640"), ("waveshare-1in3", "480x480"),
    ("adafruit-minipitft-1in14", "480x270"), ("waveshare-1in14", "272x480"),
    ("pimoroni-enviro-plus", "480x240"),
    ("generic chip=st7796s dc-gpio=25 rotation=90", "480x320")])
def test_the_mode_follows_the_panel(pi, command, mode):
    pi.setup("--mirror")
    pi.setup(*command.split())
    assert [word for word in pi.cmdline.read_text().split()
            if word.startswith("video=")] == [f"video=HDMI-A-1:{mode}M@60D"]
    assert "no-console" in pi.short() and is_enabled(pi)


@pytest.mark.parametrize("before, after", [
    ("a b", "a b {}"), ("a  b \r\nsecond\r\n", "a  b {} \r\nsecond\r\n"),
    ("a -- single\n", "a {} -- single\n"),
    ('a="b -- video=c" d\n', 'a="b -- video=c" d {}\n'),
    ("video=Composite-1:d\n", "video=Composite-1:d {}\n"),
    ("a video=HDMI-A-1:800x600D\n", None), ("video=HDMI-A-2:e\n", None),
    ("video=800x600 a\n", None), ("", None), ("\na\n", None), ('a="b\n', None),
    ("a" * 500, None)])
def test_command_lines(pi, before, after):
    pi.cmdline.write_bytes(before.encode())
    assert f"'{VIDEO}'" in pi.setup("--mirror")
    assert pi.cmdline.read_bytes().decode() == (after or before).format(
        f"{VIDEO} sitronix-dbi-setup.{VIDEO}")
    pi.setup("--no-mirror")
    assert pi.cmdline.read_bytes().decode() == before


def test_a_mode_that_the_user_has_edited_stays(pi):
    pi.setup("--mirror")
    pi.cmdline.write_text(pi.cmdline.read_text().replace("640x", "800x", 1))
    pi.setup("rotation=0")
    pi.setup("--no-mirror")
    assert pi.cmdline.read_text() == \
        f"{CMDLINE[:-1]} video=HDMI-A-1:800x480M@60D\n"


@pytest.mark.parametrize("setting, name", [
    ("cmdline=other.txt", "other.txt"),
    ("os_prefix=current/", "current/cmdline.txt")])
def test_a_command_line_elsewhere(pi, setting, name):
    pi.put(f"{setting} / {VC4} / W,rotation=90")
    pi.put("quiet", name)
    pi.setup("--mirror")
    assert VIDEO in pi.short(name) and pi.cmdline.read_text() == CMDLINE
    pi.setup("--remove")
    assert pi.short(name) == "quiet"


def test_a_monitor(pi):
    pi.setup("--mirror")
    connector(pi, "card1-HDMI-A-1", "connected")
    pi.setup("--mirror")
    assert VIDEO in pi.cmdline.read_text(), "forced on is not a monitor"

    connector(pi, "card1-HDMI-A-1", "connected", "an EDID")
    assert "also sets the monitor's mode" in pi.setup("--diagnose")
    assert f"add '{VIDEO}' to the line in {pi.cmdline}" in pi.setup("--mirror")
    assert pi.cmdline.read_text() == CMDLINE

    connector(pi, "card1-HDMI-A-1", "disconnected")
    assert "PROBLEM  No monitor is attached" in pi.doctor()


def test_the_line_is_printed_where_it_cannot_be_added(pi):
    pi.put("# Automatically generated / W,rotation=90")
    assert f"'{VIDEO}' to the line in /etc/default/raspi-extra-cmdline" in \
        pi.setup("--mirror")

    pi.put("W,rotation=90")
    shutil.rmtree(pi.root / "sys")
    said = pi.setup("--mirror")
    assert f"'{VIDEO}' to the line in {pi.cmdline}" in said
    assert f"Put {VC4}" in said and f"Put {VC4}" in pi.doctor()
    assert pi.cmdline.read_text() == CMDLINE


def test_two_panels(pi):
    pi.put(f"{VC4} / W / {SECOND}")
    assert "Name the board or the chip select" in pi.refusal("--mirror")
    drop_in = pi.root / f"etc/systemd/system/{UNIT}.d/setup.conf"
    pi.setup("--mirror", "spi0-1")
    assert pi.short().replace(" / dtparam=", ",") == \
        f"{VC4} / W / {SECOND},no-console"
    assert "MIRROR_PANEL=--device=spi0.1\n" in drop_in.read_text()
    assert "$MIRROR_PANEL" in \
        (pi.root / "usr/lib/systemd/system" / UNIT).read_text()
    assert ":272x480M" in pi.cmdline.read_text()

    pi.setup("--mirror", "waveshare-2in0")
    assert pi.short() == f"{VC4} / W,no-console / {SECOND}"
    assert "MIRROR_PANEL=--device=spi0.0\n" in drop_in.read_text()
    pi.setup("--no-mirror")
    assert pi.short() == f"{VC4} / W / {SECOND}"


@pytest.mark.parametrize("commands, is_kept_off", [
    ("--no-console; --mirror; --no-mirror", True),
    ("--mirror; --no-console; --no-mirror", True),
    ("--mirror; --no-mirror --no-console", True),
    ("--mirror --console", False), ("--no-console; --console", False),
    ("no-console=0; --no-console", True),
    ("--no-console; --reset rotation=90 dither", True)])
def test_the_users_choice_of_console_stays(pi, commands, is_kept_off):
    for command in commands.split(";"):
        pi.setup(*command.split())
    assert sorted(pi.short().split(",")[1:]) == \
        ["dither", *["no-console"] * is_kept_off, "rotation=90"]


def test_the_console_on_filtered_lines(card):
    before = "[pi4] / W,bgr / [pi5] / W,rotation=90 / [all]"
    card.put(before)
    card.setup("--no-console", "--no-hold-clock")
    assert card.short() == \
        "[pi4] / W,bgr,no-console / [pi5] / W,rotation=90,no-console / [all]"
    card.setup("--console")
    assert card.short() == before


def test_refusals(pi):
    assert "out of range" in pi.refusal("--mirror refresh-hz=5")
    (pi.root / "usr/bin/panelctl").unlink()
    assert "Install the package panelctl" in pi.refusal("--mirror")
    shutil.rmtree(pi.root / "usr/lib")
    assert "is not installed" in pi.refusal("--mirror")
    assert "of their own" in pi.setup("--remove", "--mirror", status=2)
    pi.put("")
    assert "name a board" in pi.refusal("--no-console")


def test_it_goes_off_although_the_line_is_broken(pi):
    pi.setup("--mirror")
    pi.put("W,no-console,refresh-hz=5")
    pi.setup("--no-mirror")
    assert pi.short() == "W,refresh-hz=5" and not is_enabled(pi)


def test_another_kind_of_board(pi):
    shutil.rmtree(pi.root / "boot")
    pi.setup("--mirror")
    assert is_enabled(pi)
    assert "sitronix,no-console" in pi.refusal("--no-console")
    pi.setup("--remove")
    assert not is_enabled(pi)


def test_the_parameter_mirror_is_not_the_mirror(pi):
    assert "give --mirror" in pi.setup("mirror")
    assert "--mirror" not in pi.setup("mirror=1")


ILI = "/home/pi/fbcp-ili9341/build/fbcp-ili9341"


@pytest.mark.parametrize("name, text, link, finding", [
    ("proc/512/comm", "fbcp-ili9341\n", None, "sudo kill 512"),
    ("etc/rc.local", f"#!/bin/sh\nsudo {ILI} &\n", None, "line 2 of"),
    ("etc/cron.d/lcd", f"@reboot root {ILI}\n", None, "line 1 of"),
    ("var/spool/cron/crontabs/pi", f"@reboot {ILI}\n", None, "crontabs/pi"),
    ("lib/systemd/system/lcd.service", f"[Service]\nExecStart={ILI}\n",
     "etc/systemd/system/multi-user.target.wants/lcd.service",
     "disable --now lcd.service"),
    ("etc/init.d/lcd", f"DAEMON={ILI}\n", "etc/rc3.d/S01lcd",
     "update-rc.d lcd disable"),
    ("etc/init.d/lcd", f"DAEMON={ILI}\n", "etc/rc3.d/K01lcd", None),
    ("lib/systemd/system/lcd.service", f"ExecStart={ILI}\n", None, None),
    ("etc/rc.local", f"#{ILI} &\nkillall fbcp\ncd /home/pi/fbcp-ili9341\n"
     "/opt/fbcp/other\nmyfbcp\n", None, None)])
def test_leftover_fbcp(pi, name, text, link, finding):
    pi.add(name, text)
    (pi.root / name).chmod(0o755)
    if link:
        (pi.root / link).parent.mkdir(parents=True)
        (pi.root / link).symlink_to(f"/{name}")
    for said, label in ((pi.setup("--mirror"), "Warning"),
                        (pi.doctor(), "PROBLEM")):
        lines = [line for line in said.splitlines() if "fbcp-ili9341" in line]
        assert len(lines) == bool(finding), said
        assert all(line.startswith(label) and finding.lower() in line.lower()
                   for line in lines)


def test_plain_fbcp_is_a_problem_only_beside_the_mirror(pi):
    pi.add("proc/7/comm", "fbcp\n")
    assert "note fbcp is running" in pi.setup("--diagnose")
    pi.setup("--mirror")
    assert "problem fbcp is running" in pi.setup("--diagnose")
