# SPDX-License-Identifier: GPL-2.0-or-later
"""IGT's generic KMS tests, in an x86-64 guest: Debian has no other build."""

import re
import tempfile
from pathlib import Path

import pytest

from clients import system
from vm import host
from vm.kernel import AMD64

# The first suite whose package has the KMS tests
SUITE = "forky"
FOLDER = "/usr/libexec/igt-gpu-tools"
SHIM = Path(__file__).with_name("igt-connector-names.c")

PROGRAMS = """
    core_auth core_getversion drm_read fbdev kms_addfb_basic kms_atomic
    kms_atomic_interruptible kms_atomic_transition kms_flip kms_getfb
    kms_invalid_mode kms_lease kms_prop_blob kms_properties kms_rmfb
    kms_sequence kms_setmode kms_vblank
""".split()

# Patterns of PROGRAM@SUBTEST. Every other subtest must pass.
NOT_RUN = {
    "needs two outputs": r"kms_flip@2x-.*",
    "needs a GPU that can hang": r".*-hang",
    "needs rtcwake; quick/test_off.py suspends": r".*suspend.*",
    "spins for seconds, which takes minutes to emulate":
        r"drm_read@short-buffer-wakeup|kms_sequence@(get-forked.*|.*busy)"
        r"|kms_vblank@(query-forked.*|.*busy)|kms_flip@.*-race.*",
    "repeats a long subtest under signals": r"kms_flip@(?!plain-flip-i)"
        r".*-interruptible",
}
SKIP = {
    "for Intel's GPUs":
        r"kms_addfb_basic@(.*til(e|ed|ing).*|clobberred-.*|invalid-smem-.*)"
        r"|kms_flip@(flip-vs-fences|bo-too-big)",
    "needs CRCs of the picture": r"kms_atomic@plane-immutable-zpos",
    "needs a second output":
        r"kms_setmode@.*clone.*|kms_lease@lease-unleased-.*"
        r"|kms_lease@atomic-implicit-crtc",
    "needs a PCI device's runtime power management": r"kms_vblank@.*-rpm",
    "needs an eDP, LVDS or DSI connector":
        r"kms_atomic_transition@.*-internal-panels",
}
# A later IGT may skip these instead.
FAIL = {
    "assumes a cursor plane":
        r"kms_lease@(cursor-implicit-plane|implicit-plane-lease)"
        r"|kms_atomic_interruptible@legacy-cursor",
}


def listed(table, name):
    return any(re.fullmatch(pattern, name) for pattern in table.values())


def boot_with_igt():
    guest = system.start(SUITE, AMD64, ["igt-gpu-tools-tests"])
    with tempfile.NamedTemporaryFile() as library:
        host.run(f"{AMD64.triplet}-gcc", "-shared", "-fPIC", "-o",
                 library.name, SHIM)
        guest.write(f"{system.ROOT}/run/shim.so",
                    Path(library.name).read_bytes())
    # Timers are coarse until the kernel has calibrated the TSC.
    guest.sleep(2)
    return guest


@pytest.fixture(scope="session")
def boot():
    return boot_with_igt


@pytest.mark.parametrize("program", PROGRAMS)
def test_igt(rig, plug, session, program):
    # The regulator core says so of any device, as this guest has no firmware.
    rig.allow_log("incomplete constraints")
    plug(size=(128, 128))
    igt = "LD_PRELOAD=/run/shim.so IGT_FORCE_DRIVER=sitronix-dbi " \
        f"{FOLDER}/{program}"
    subtests = session.run(f"{igt} --list-subtests").split()
    assert subtests

    log = host.BUILD / "clients" / f"igt-{program}.log"
    log.parent.mkdir(exist_ok=True)
    surprises = []
    with log.open("w", buffering=1) as file:
        for subtest in subtests:
            name = f"{program}@{subtest}"
            if listed(NOT_RUN, name):
                continue
            # The pause lets udev pass on the events of the subtest before.
            output = session.run(f"sleep 0.1; {igt} --run-subtest {subtest} "
                                 "|| true", timeout_s=120)
            file.write(output)
            wanted = "SKIP" if listed(SKIP, name) \
                else "FAIL|SKIP" if listed(FAIL, name) else "SUCCESS"
            if not re.search(rf"\nSubtest {subtest}: ({wanted}) ", output):
                surprises.append(f"{subtest} is no {wanted}")
    assert not surprises, f"see {log}"
