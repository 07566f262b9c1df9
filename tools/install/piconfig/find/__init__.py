# SPDX-License-Identifier: GPL-2.0-or-later
"""Find a panel's settings by asking what it shows."""

from pathlib import Path

from .. import Error


def run(root: Path, params: list[str], add: bool,
        hold_clock: bool | None) -> None:
    raise Error("--find is not built yet")
