# SPDX-License-Identifier: GPL-2.0-or-later
"""Every test here runs on the checking kernel, unless it says otherwise."""

import pytest

from faults.checking import CheckingMachine


@pytest.fixture(scope="session")
def boot():
    return CheckingMachine


@pytest.fixture
def rig(rig, boot):
    """The checking kernel is so slow that it delays interrupts, and warns."""
    rig.allow_log("hrtimer: interrupt took|TE is noisy")

    # Let the log's rate limits from the previous test run out.
    rig.guest.sleep(5.1)
    rig.allow_log("callbacks suppressed")
    return rig
