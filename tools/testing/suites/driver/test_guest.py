# SPDX-License-Identifier: GPL-2.0-or-later
"""The guest runner and the harness detect the failures that they should."""

import pytest

from harness.rig import Rig
from vm.host import Error
from vm.machine import Crash


def test_commands_and_files(rig):
    data = bytes(range(256)) * 4096
    rig.guest.write("/tmp/data", data)
    result = rig.guest.attempt("mv /tmp/data /tmp/moved; echo said; exit 3")
    assert (result.status, result.output) == (3, "said\n")
    assert rig.guest.read("/tmp/moved") == data
    with pytest.raises(FileNotFoundError):
        rig.guest.read("/tmp/data")


def test_a_command_that_hangs_is_ended(rig):
    with pytest.raises(Error, match="took over 2 s"):
        rig.guest.run("sleep 1000", timeout_s=2)


@pytest.mark.parametrize("line", ["<4>odd", "<6>flip_done timed out"])
def test_a_kernel_complaint_fails(rig, line):
    rig.guest.write("/dev/kmsg", f"{line}\n")
    with pytest.raises(AssertionError, match="complained"):
        Rig(rig.guest).finish()


def test_a_panic_is_reported(boot):
    with boot() as guest, pytest.raises(Crash, match="Kernel panic"):
        guest.run("echo c > /proc/sysrq-trigger")
