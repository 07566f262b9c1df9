# SPDX-License-Identifier: GPL-2.0-or-later
"""The stand-ins for the first 6.1 releases, which Debian no longer has."""

import re

import pytest

from vm import host

CLEANUP = host.TOP / "drivers/compat/include/linux/cleanup.h"


@pytest.mark.parametrize("use, definition", [
    ("guard", "DEFINE_GUARD"), ("__free", "DEFINE_FREE")])
def test_each_kind_of_clean_up_has_a_stand_in(use, definition):
    sources = "".join(
        file.read_text() for folder in ("drivers", "kunit")
        for file in (host.TOP / folder).rglob("*.[ch]") if file != CLEANUP)
    used = {*re.findall(rf"{use}\((\w+)", sources)}
    defined = re.findall(rf"^{definition}\((\w+)",
                         CLEANUP.read_text() + sources, re.M)
    assert used and used <= {*defined}
