# SPDX-License-Identifier: GPL-2.0-or-later
"""The code of sitronix-dbi-setup, which panelctl doctor also runs.

It works out what each model of Raspberry Pi will load, and checks that. To
set a panel up it edits the files in memory, checks the result in the same
way, and only then writes.

Reading    configtxt, filters, models, firmware, partition
Overlays   fdt, overlay, usage, stock, panel, wiring
Checking   findings, limits, conflicts, checks
Editing    request, parameters, edit, dimming, coreclock
Commands   main, change, removal, diagnose
"""

NAME = "sitronix-dbi"


class Error(Exception):
    """A failure whose message tells the user enough."""


def is_ours(overlay: str) -> bool:
    return overlay == NAME or overlay.startswith(f"{NAME}-")
