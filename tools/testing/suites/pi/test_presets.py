# SPDX-License-Identifier: GPL-2.0-or-later
"""Set-up, the overlays and the driver on QEMU's Pi 3, with Debian's kernel.

No chip can be attached to that Pi. So what it puts on its pins is played to a
simulated panel in a second guest, which is the `rig`.
"""

import shutil

import pytest

from harness import pictures
from harness.panel import Panel
from harness.rig import Rig
from harness.screen import Screen
from harness.wires import Wires
from install.conftest import staged  # noqa: F401
from pi import firmware
from pi.boards import BOARDS
from pi.header import ALT0, MISO, SELECTS, Header
from vm import host, raspi, stock

# As Debian's raspi-firmware writes it
CONFIG = "arm_64bit=1\nenable_uart=1\nupstream_kernel=1\n"
# As udev does, load the module that each device asks for, and then again for
# the devices that those have added.
COLDPLUG = """for bus in platform spi; do
    modprobe -qa $(sort -u /sys/bus/$bus/devices/*/modalias) || true
done"""
# The trace has no times, so each step of a replay waits longer than any chip
# needs, and runs at a clock that all of them take.
PAUSE, REPLAY_HZ, MOST_BYTES = "sleep 130000", 10_000_000, 4096


class Module:
    """A board on the Pi's header, as boards.md describes it."""

    def __init__(self, board, rotation=None, cs=None, **pins):
        facts = BOARDS[board]
        self.cs = facts["cs"] if cs is None else cs
        self.hz, self.has_cs = facts["hz"], not board.startswith("no-cs")
        self.lit_by_low = facts["lit_by_low"]
        self.fields = dict(
            chip=facts["chip"], size=facts["size"], offset=facts["offset"],
            rotation=facts["rotation"] if rotation is None else rotation,
            pins=facts["pins"] | pins, lcd={"no-cs": not self.has_cs},
            **facts["glass"])
        self.panel = Panel(**self.fields)
        self.pins = self.panel.wires(0)
        self.te = self.pins.pop("te", None)

    def hears(self, span):
        return span.data and (span.levels.get(SELECTS[self.cs]) == 0
                              or not self.has_cs)

    def replay(self, rig, spans):
        """A simulated panel that has been through all of @spans."""
        rig.unplug()
        wires, levels = Wires(rig, **self.fields), {}
        wires.add(f"hz {REPLAY_HZ}")
        for span in spans:
            for name, pin in self.pins.items():
                if span.levels.get(pin) not in (None, levels.get(pin)):
                    levels[pin] = span.levels[pin]
                    wires.set(name, levels[pin] ^ (
                        name == "backlight" and self.lit_by_low))
                    wires.add(PAUSE)
            if self.hears(span):
                wires.add(f"mode {span.mode}", *(
                    f"send {span.data[at:at + MOST_BYTES].hex()}"
                    for at in range(0, len(span.data), MOST_BYTES)), PAUSE)
        assert not wires.run(timeout_s=3600)
        return wires


class Pi:
    """A running Pi, and all that has happened on its header."""

    def __init__(self, guest):
        self.guest, self.rig = guest, Rig(guest)
        self.header, self.spans = Header(), []

    def screen(self, module):
        screen = Screen(self.guest, module.panel, 0)
        screen.device = f"/sys/bus/spi/devices/spi0.{module.cs}"
        assert screen.bound, self.rig.log()
        return screen

    def watch(self):
        self.guest.sleep(0.5)
        self.spans += self.header.follow(self.guest.new_writes())
        return self.spans


@pytest.fixture
def boot_pi(staged, tmp_path):  # noqa: F811
    """Run set-up with each command on a Debian card, and boot that card."""
    card, guests = tmp_path / "boot/firmware", []
    card.mkdir(parents=True)
    (card / "config.txt").write_text(CONFIG)
    for tree in stock.pi_trees():
        shutil.copy(tree, card)

    def boot(*commands):
        for command in commands:
            host.run(staged / "sbin/sitronix-dbi-setup", "--root", tmp_path,
                     *command.split())
        guests.append(raspi.Raspi(firmware.merge_all(
            card / raspi.TREE, firmware.read_config(card / "config.txt"),
            tmp_path / "merged.dtb")))
        guests[-1].new_log()
        guests[-1].run(COLDPLUG)
        pi = Pi(guests[-1])
        pi.rig.allow_log("above the datasheet's limit|not using dma mode")
        return pi

    yield boot
    for guest in guests:
        guest.close()


def expect_pins(pi, *modules):
    """Only the boards' pins are driven, and one chip is selected at a time."""
    wanted = {*SELECTS, *(pin for module in modules
                          for pin in module.pins.values())}
    assert {pin for span in pi.spans for pin in span.levels} == wanted
    assert pi.header.interrupts == {module.te for module in modules} - {None}
    assert (pi.header.functions[MISO] == ALT0) == (MISO not in wanted)
    assert {tuple(pin for pin in SELECTS if not span.levels[pin])
            for span in pi.spans if span.data} \
        == {(SELECTS[module.cs],) for module in modules}


def expect_mode_and_clock(pi, module):
    core_hz = int(pi.guest.read("/sys/kernel/debug/clk/vpu/clk_rate"))
    (mode, divisor), = {(span.mode, span.divisor)
                        for span in pi.spans if module.hears(span)}
    assert mode == (0 if module.has_cs else 3)
    assert (divisor - 2) * module.hz < core_hz <= divisor * module.hz


def expect_glass(rig, pi, module, picture):
    glass = module.replay(rig, pi.spans)
    glass.expect(picture)
    assert glass.state()["backlight"]
    events = [name for _, name in glass.events()]
    assert ("reset" if "reset" in module.pins else "soft-reset") \
        in events[:events.index("sleep-out")]


@pytest.mark.parametrize("board", BOARDS)
def test_preset(rig, boot_pi, board):
    pi, module = boot_pi(board), Module(board)
    screen = pi.screen(module)
    picture = pictures.noise(screen.size)
    screen.show(picture)
    pi.watch()

    expect_pins(pi, module)
    expect_mode_and_clock(pi, module)
    expect_glass(rig, pi, module, picture)
    if module.te:
        pi.rig.expect_log("TE is silent")

    screen.close_client()
    pi.guest.run(f"cd {screen.device}; basename $PWD > driver/unbind")
    state = module.replay(rig, pi.watch()).state()
    assert not state["backlight"] and not state["awake"]
    pi.rig.finish()


def test_two_panels_on_one_bus(rig, boot_pi):
    """They share D/C, and the second has parameters."""
    pi = boot_pi("waveshare-1in3-hat",
                 "--add waveshare-0in96 spi0-1 reset-gpio=22 "
                 "backlight-gpio=23 rotation=90")
    modules = (Module("waveshare-1in3-hat"),
               Module("waveshare-0in96", 90, cs=1, reset=22, backlight=23))
    screens = [*map(pi.screen, modules)]

    # Both draw at once, and each must end on its last frame.
    last = []
    for index, screen in enumerate(screens):
        frames = [pictures.noise(screen.size, 2 * index + i) for i in (0, 1)]
        first = screen.show(frames[0])
        second = screen.client.buffer(frames[1])
        for buffer in second, first, second:
            screen.client.flip(buffer)
        last.append(frames[1])
    for screen in screens:
        screen.client.start()
    for screen in screens:
        screen.client.finish()
    pi.watch()

    expect_pins(pi, *modules)
    for module, picture in zip(modules, last):
        expect_mode_and_clock(pi, module)
        expect_glass(rig, pi, module, picture)
    pi.rig.finish()
