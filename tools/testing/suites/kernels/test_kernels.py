# SPDX-License-Identifier: GPL-2.0-or-later
"""The driver builds without a warning, and works, on each kernel."""

import re
import shutil
from pathlib import Path

import pytest

from faults import boards, sweep
from harness import workloads
from harness.client import SYSTEM_HEAP
from harness.damage import Scribbler
from harness.panel import Panel, board_source
from harness.rig import Rig
from harness.screen import Screen
from kernels.trees import fragments, trees
from driver.chips.test_buses import restart_each_alone
from driver.test_scheduling import (  # noqa: F401
    test_a_conversion_lets_an_urgent_task_run)
from driver.test_kunit import test_kunit  # noqa: F401
from vm import cache, host, kernel, modules
from vm.machine import Machine

TREES = trees()
ARM = kernel.Arch("arm", "armel", "arm-linux-gnueabi", "zImage",
                  Path(__file__).with_name("armv6.config"))


def build_strictly(target, *args):
    out = host.BUILD / "kernels" / target.path.name
    shutil.rmtree(out, ignore_errors=True)
    modules.mirror(host.TOP, out)
    return out, target.make("-s", f"M={out}", "W=1", *args, "modules")


def test_builds_without_warnings(built):
    assert build_strictly(built)[1] == ""


def test_picture(rig):
    screen = rig.screen(size=(135, 240), offset=(52, 40), rotation=90)
    Scribbler(screen, seed=1).run(20)
    Scribbler(screen, seed=2, source=SYSTEM_HEAP).run(5)


def test_video_is_whole(rig):
    screen = rig.screen()
    frames = workloads.video(screen.size).frames
    screen.check(frames[0])
    screen.clear("scans")
    for buffer in [screen.client.buffer(frame) for frame in frames[1:]]:
        screen.client.flip(buffer)
    screen.client.run()
    screen.settle()
    assert {run.hash for run in screen.scans()} == {*map(screen.hash, frames)}


@pytest.mark.parametrize("chip, bus, longest", [
    ("st7789vw", "spi-4line", 1), ("st7781r", "8080-8", 40),
    ("st7713", "6800-16", 40)])
def test_a_gpio_that_cannot_be_set(rig, built, chip, bus, longest):
    header = built.source / "include/linux/gpio/driver.h"
    if re.search(r"void\s+\(\*set\)", header.read_text()):
        pytest.skip("the simulator cannot report that to this kernel")
    # The backlight's driver does not look at the result.
    screen = boards.plug(rig, chip, bus, backlight=False, size=(4, 4))
    for job in sweep.Flush, sweep.Enable:
        sweep.sweep(rig, job(screen), ["gpio"], sweep.strides(longest))


def test_two_panels_share_dc_and_reset(built):
    """gpiolib looks for shared lines only in the tree that it boots with."""
    panels = [Panel(size=(120, 100)),
              Panel(size=(45, 37), pins={"dc": 0, "reset": 1})]
    with Machine(built, nodes=board_source(panels, {})) as guest:
        guest.new_log()
        rig = Rig(guest)
        rig.load("sitronix-dbi")
        rig.screens = [Screen(guest, panel, index)
                       for index, panel in enumerate(panels)]
        if "CONFIG_GPIO_SHARED" in kernel.read_config(built.path / ".config"):
            assert "gpiolib_shared.proxy" in guest.run(
                "cat /sys/kernel/debug/gpio")
        restart_each_alone(rig, rig.screens)
        rig.finish()


@pytest.mark.long
@pytest.mark.parametrize("name", [*TREES][:2])
def test_builds_for_armv6(name):
    """Nothing is linked, so nm must show that no needed helper is missing."""
    ARM.need_compiler()
    source = TREES[name]()
    options = kernel.read_config(*fragments(source), ARM.config)

    def prepare(path):
        headers = kernel.Kernel(source, path, ARM)
        kernel.configure(headers, options)
        headers.make("modules_prepare", progress="Preparing ARMv6 headers")

    path = cache.entry("headers", [str(source), repr(options)], prepare)
    out, log = build_strictly(kernel.Kernel(source, path, ARM),
                              "KBUILD_MODPOST_WARN=1")
    assert not re.search(r"(warning|error):", log), log

    needs = host.run(f"{ARM.triplet}-nm", "-u",
                     out / "drivers/sitronix-dbi.ko")
    assert "drm_dev_register" in needs
    assert not re.findall(r"__aeabi_(?:u?ldivmod|[fd]\w+)|__bad_\w+|sdbi_\w+",
                          needs)

    # ARM's own delays come in whole microseconds.
    assert "arm_delay_ops" in needs
    assert "arm_delay_ops" not in host.run(f"{ARM.triplet}-nm", "-u",
                                           out / "drivers/bus/parallel.o")
