# SPDX-License-Identifier: GPL-2.0-or-later
"""The suites of kunit/, in the guest."""

import re

from vm import host


def test_kunit(rig):
    # Newer kernels have a second parameter that must be set.
    rig.guest.run("modprobe kunit enable=1 $(grep -q parm=autorun "
                  "/lib/modules/*/kunit.ko && echo autorun=1)")
    rig.guest.run("modprobe sitronix-dbi-kunit")
    results = rig.guest.run("cat /sys/kernel/debug/kunit/*/results")
    rig.guest.run("rmmod sitronix-dbi-kunit")

    assert not re.search(r"^ *not ok", results, re.M), "\n".join(
        line for line in results.splitlines() if not re.match(" *ok ", line))
    sources = "".join(f.read_text() for f in host.TOP.glob("kunit/*/*.c"))
    cases = re.findall(r"KUNIT_CASE\w*\((\w+)", sources)
    passed = re.findall(r"^ *ok \d+ (\w+)$", results, re.M)
    assert cases and set(cases) <= set(passed)
