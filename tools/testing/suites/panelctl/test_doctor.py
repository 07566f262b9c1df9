# SPDX-License-Identifier: GPL-2.0-or-later
"""Each of doctor's diagnoses, on a guest in which that thing is wrong."""

import re

import pytest

from harness import chips, pictures
from harness.panel import FBTFT, Panel, board_source
from panelctl.test_drawing import running
from vm.machine import Machine

pytestmark = pytest.mark.long


@pytest.fixture
def boot():
    """These tests damage their guest, so none is handed on."""
    return lambda: Machine()


def diagnosis(guest):
    """Its one problem, with the advice."""
    result = guest.attempt("panelctl doctor")
    problems = re.findall(r"^PROBLEM (.*\n(?: .*\n)+)", result.output, re.M)
    assert (result.status, len(problems)) == (1, 1), result.output
    return problems[0]


def follow_advice(guest, said):
    guest.run(re.search(r"[Rr]un '(.*)'", said)[1].removeprefix("sudo "))


def apply_changed(rig, old, new):
    source = board_source([Panel()], {})
    assert old in source
    rig.load("sitronix-dbi", "spidev")
    rig.apply(source.replace(old, new))


def test_healthy(rig, guest):
    rig.screen()
    said = guest.run("panelctl doctor")
    assert "TE works" in said and "The backlight is on" in said
    assert "No problem found" in said and "note" not in said
    assert "add the parameter plain" in said
    assert "could not check the wiring" in said and "setup --find" in said

    rig.screen(props={"sitronix,plain": True})
    assert "plain is set" in guest.run("panelctl doctor")


def test_no_overlay(rig, guest):
    assert "Other boards" in diagnosis(guest)

    # The guest has no Python. The install suite tests what set-up finds.
    guest.run("mkdir -p /boot/firmware; touch /boot/firmware/config.txt")
    assert "config.txt was not checked" in \
        guest.attempt("panelctl doctor").output


def test_old_driver(rig, guest):
    rig.screen(driver=FBTFT)
    assert "is run by fb_st7789v" in guest.attempt("panelctl doctor").output
    rig.allow_log("fb_st7789v")
    rig.allow_breach("delay")


@pytest.mark.parametrize("forgotten, props", [
    ("nothing", {"buswidth": None}), ("st7789v", {})])
def test_node_of_a_driver_that_is_not_loaded(rig, guest, forgotten, props):
    guest.run(f"sed -i /{forgotten}/d /lib/modules/*/modules.alias")
    rig.load()
    rig.apply(board_source([Panel(driver=FBTFT, props=props)], {}))
    assert "No overlay" in diagnosis(guest)


@pytest.mark.parametrize("node, finding", [
    ("spi", "SPI is off"), ("panel@0", "node is disabled")])
def test_disabled(rig, guest, node, finding):
    apply_changed(rig, f"\n{node} {{\n", f'\n{node} {{\nstatus = "disabled";')
    assert finding in diagnosis(guest)


def test_spi_controller_without_a_driver(rig, guest):
    apply_changed(rig, "\nspi {\n", "\nother-spi {\n")
    assert "SPI is off: no driver runs /board0/other-spi" in diagnosis(guest)


def diagnosis_after_boot(guest, source):
    """An overlay with a device that cannot be added is refused whole."""
    with Machine(nodes=source) as booted:
        booted.write("/bin/panelctl", guest.read("/usr/local/bin/panelctl"),
                     0o755)
        booted.run("modprobe -a dbi-sim sitronix-dbi")
        return diagnosis(booted)


def test_chip_select_that_the_bus_lacks(guest):
    source = board_source([Panel(props={"reg": 7})], {})
    assert "refused the panel on chip select 7" in \
        diagnosis_after_boot(guest, source)


@pytest.mark.parametrize("rival", ["spidev", "ti,ads7846"])
def test_chip_select_taken(guest, rival):
    # fdtoverlay reverses the nodes, so the last one gets the chip select.
    source = board_source([Panel()], {}).removesuffix("};\n};\n") + \
        f'other@0 {{ compatible = "{rival}"; reg = <0>; }}; }}; }};'
    assert f"is taken by {rival}" in diagnosis_after_boot(guest, source)


def test_spidev_bound_by_hand(rig, guest):
    screen = rig.screen()
    guest.run(f"modprobe spidev; cd {screen.device}; name=$(basename $PWD); "
              "echo $name > driver/unbind; echo spidev > driver_override; "
              "echo $name > /sys/bus/spi/drivers/spidev/bind")
    assert "is taken by spidev" in diagnosis(guest)


def test_module_missing(rig, guest):
    rig.load()
    rig.apply(board_source([Panel()], {}))
    assert "sudo modprobe sitronix-dbi" in diagnosis(guest)

    release = guest.kernel.release
    guest.run(f"cd /lib/modules/{release}; "
              "sed -i /sitronix.dbi/d modules.dep modules.alias")
    said = diagnosis(guest)
    assert f"not built for kernel {release}" in said
    assert f"apt install linux-headers-{release}" in said

    guest.run(f"cd /lib/modules/{release}; mkdir build; touch build/Makefile")
    said = diagnosis(guest)
    assert "dkms autoinstall" in said and "headers" not in said


@pytest.mark.parametrize("props, reason, advice", [
    ({"rotation": 45}, "rotation", "Correct the parameter"),
    ({"firmware-name": "gone.bin"}, "gone.bin", "update-initramfs -u")])
def test_probe_error(rig, guest, props, reason, advice):
    rig.plug(Panel(props=props), probes=False)
    said = diagnosis(guest)
    assert re.search(f"sitronix-dbi spi.*{reason}", said) and advice in said
    rig.allow_log("sitronix-dbi")


def test_set_ups_spelling_names_a_panel_that_failed(rig, guest):
    screen, = rig.plug(Panel(props={"rotation": 45}), probes=False)
    name = screen.device.rpartition("/")[2].replace(".", "-")
    assert "failed" in guest.attempt(f"panelctl doctor -d {name}").output
    rig.allow_log("sitronix-dbi")


def test_initramfs_advice_with_dracut(rig, guest):
    guest.run("mkdir -p /usr/bin; touch /usr/bin/dracut")
    rig.plug(Panel(props={"firmware-name": "gone.bin"}), probes=False)
    assert "sudo dracut --force" in diagnosis(guest)
    rig.allow_log("sitronix-dbi")


def test_probe_waits_for_the_backlight(rig, guest):
    apply_changed(rig, "gpio-backlight", "unknown-backlight")
    assert "waits for another device" in diagnosis(guest)


def test_silent_te(rig, guest):
    rig.screen(lcd={"te-fault": "silent"})
    said = diagnosis(guest)
    assert "TE is silent" in said and "te-gpio=" in said
    rig.expect_log("TE is silent")


@pytest.mark.parametrize("bus, asked, percent, slow", [
    ("spi-4line", 62.5, 40, True), ("spi-4line", 40, 62, True),
    ("spi-4line", 62.5, 80, False), ("spi-3line", 62.5, 80, False)])
def test_bus_speed(rig, guest, bus, asked, percent, slow):
    """An idle Pi 4 and Pi 3, and then a Pi 5, which only rounds down."""
    screen, = rig.plug(Panel(bus=bus, hz=int(asked * 1e6), size=(240, 100)),
                       settings={"clock-percent": percent})
    for seed in range(6):
        screen.show(pictures.noise(screen.size, seed=seed))
    said = diagnosis(guest) if slow else guest.run("panelctl doctor")
    measured = re.search(rf"([\d.]+) of the {asked} MHz asked for", said)
    # The pauses between transfers take up to a tenth.
    assert 0.9 < float(measured[1]) / (asked * percent / 100) <= 1
    assert ("core_freq_fixed=1" in said) == slow


@pytest.mark.parametrize("chip, three_wire, finding", [
    ("st7789vw", 1, "ok +Read-back over SDA works"),
    ("st7789vw", 0, "note +Read-back over SDA does not work.*\n.*no 3-wire"),
    ("st7713", 1, "note +The panel answers over SDA, but")],
    ids=["works", "pi-5", "no-scan-line"])
def test_sda_readback(rig, guest, chip, three_wire, finding):
    rig.plug(Panel(chip, hz=None, te=False, lcd={"read-line": "sda"},
                   props={"sitronix,sda-readback": True}),
             settings={"three-wire": three_wire})
    assert re.search(finding, guest.run("panelctl doctor"))


def test_bus_errors(rig, guest):
    screen = rig.screen()
    rig.board.control("fault=error")
    screen.show(pictures.noise(screen.size))
    guest.sleep(1)
    assert "Bus errors or self-resets since boot: 1." in diagnosis(guest)
    rig.allow_log("spi")


@pytest.mark.parametrize("setting", ["0 > brightness", "4 > bl_power"])
def test_backlight_off_and_the_advice_works(rig, guest, setting):
    screen = rig.screen()
    guest.run(f"cd /sys/class/backlight/*; echo {setting}")
    assert not screen.state()["backlight"]

    said = diagnosis(guest)
    assert "The backlight is off" in said
    follow_advice(guest, said)
    assert screen.state()["backlight"]


def test_switched_off_and_the_advice_works(rig, guest):
    screen = rig.screen()
    guest.run("panelctl off")
    said = diagnosis(guest)
    assert "panelctl off" in said and "were not checked" in said
    follow_advice(guest, said)
    guest.sleep(0.5)
    assert screen.state()["backlight"]


def test_output_blanked(rig, guest):
    """Doctor leaves it so."""
    screen = rig.screen()
    guest.run("echo 4 > /sys/class/graphics/fb0/blank")
    screen.settle()
    before = screen.state()["last_traffic_ns"]
    assert "The output is switched off" in diagnosis(guest)
    guest.sleep(1)
    assert screen.state()["last_traffic_ns"] == before
    assert not screen.state()["backlight"]


def test_console_elsewhere_and_no_backlight(rig, guest):
    screens = rig.plug(Panel(backlight=False), Panel(backlight=False))
    second, = (screen for screen in screens if screen.fbdev == "/dev/fb1")
    said = guest.run(f"panelctl doctor -d {second.card}")
    assert "controls no backlight" in said and "on another display" in said
    follow_advice(guest, said)
    assert "The console is on the panel" in \
        guest.run(f"panelctl doctor -d {second.card}")


def test_console_unbound(rig, guest):
    rig.screen()
    guest.run("echo 0 > /sys/class/vtconsole/vtcon1/bind")
    said = guest.run("panelctl doctor")
    assert "is on no display" in said and "another display" not in said
    follow_advice(guest, said)
    assert "The console is on the panel" in guest.run("panelctl doctor")


def test_console_kept_off(rig, guest):
    rig.screen(props={"sitronix,no-console": True})
    said = guest.run("panelctl doctor")
    assert re.search("ok +The console is kept off the panel", said)
    assert "setup --console" in said and "note" not in said


def test_mirror(rig, guest):
    rig.screen()
    wants = "/etc/systemd/system/multi-user.target.wants"
    guest.run(f"mkdir -p {wants}; "
              f"ln -s /unit {wants}/sitronix-dbi-mirror.service")
    assert "turned on, but does not run" in diagnosis(guest)

    with running(guest, "mirror"):
        assert "no other display is on" in diagnosis(guest)


def test_stable_names(rig, guest):
    screen = rig.screen()
    guest.run("mkdir -p /run/udev; touch /run/udev/control")
    name = re.search(r"lacks its stable names, such as (\S+)\.\n",
                     guest.run("panelctl doctor"))[1]
    guest.run(f"ln -s {screen.card} {name}")
    said = guest.run("panelctl doctor")
    assert f"as {name}." in said and "lacks" not in said


def test_no_clock_above_the_rating_is_advised(rig, guest):
    chips.plug(rig, "st7735s", **chips.SMALL_GLASS)
    hz, = re.findall(r"speed=(\d+)", guest.run("panelctl doctor"))
    assert int(hz) < min(chips.RATED_HZ.values())


def test_properties_of_another_driver(rig, guest):
    rig.screen(chip="st7796s", hz=15_000_000, bgr=True, props={
        "buswidth": 8, "bgr": True, "rotate": 90})
    rig.expect_log("rotate: ignored.* use rotation")
    rig.expect_log("bgr: ignored, sitronix,bgr is in force")
    rig.expect_log("buswidth: ignored")
    assert re.search(r"rotate .*ignored.*\n.*Use rotation", diagnosis(guest))
    said = guest.attempt("panelctl doctor").output
    assert len(re.findall(r"^note .*(buswidth|bgr)", said, re.M)) == 2
