# SPDX-License-Identifier: GPL-2.0-or-later
"""Doctor beside a mirror that has a source."""

import re

import pytest

from harness import mirror
from panelctl.test_doctor import diagnosis

pytestmark = pytest.mark.long


@pytest.fixture
def boot():
    return mirror.boot


def test_source_on_and_blanked(rig):
    guest = rig.screen(rotation=90).guest
    with mirror.running(guest):
        said = guest.run("panelctl doctor")
        assert re.search("ok +The mirror runs, and Virtual-1 is on", said)
        assert "console" not in said

        guest.run("echo 4 > /sys/class/graphics/fb0/blank; sleep 1")
        assert "source, Virtual-1, is blanked" in diagnosis(guest)

        guest.run("echo 0 > /sys/class/graphics/fb0/blank; panelctl console")
        assert "the mirror covers it" in \
            guest.attempt("panelctl doctor").output
