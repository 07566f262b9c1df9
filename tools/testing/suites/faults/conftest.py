# SPDX-License-Identifier: GPL-2.0-or-later
"""Every test here runs on the checking kernel, unless it says otherwise."""

import pytest

from faults.checking import CheckingMachine


@pytest.fixture(scope="session")
def boot():
    return CheckingMachine


@pytest.fixture
def rig(rig, boot):
    """That kernel keeps interrupts waiting, and itself says so."""
    rig.allow_log("hrtimer: interrupt took|TE is noisy")

    # The log's rate limits outlive a test, and report on it in the next.
    rig.guest.sleep(5.1)
    rig.allow_log("callbacks suppressed")
    return rig
