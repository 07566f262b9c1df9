# SPDX-License-Identifier: GPL-2.0-or-later
"""The Weston demo, which itself compares the glass with a screenshot."""

from harness import pictures
from vm import host


def test_make_demo_shows_weston():
    path = host.BUILD / "demo/weston.png"
    path.unlink(missing_ok=True)
    host.run("make", "demo", "WESTON=1", cwd=host.TOP)
    picture = pictures.decode(path.read_bytes())
    assert (picture != picture[0, 0]).any()
