# SPDX-License-Identifier: GPL-2.0-or-later
"""The code of sitronix-dbi-setup, which panelctl doctor also runs.

It works out what each model of Raspberry Pi will load, and checks that. To
set a panel up it edits the files in memory, checks the result in the same
way, and only then writes.

Reading    configtxt, filters, models, cases, firmware, partition, initfile
Overlays   fdt, overlay, usage, stock, panel, wiring
Checking   findings, limits, conflicts, basetree, checks, fbcp
Editing    request, nearmiss, parameters, edit, dimming, coreclock, mainline,
           update, generated, console, mirror, hdmi
Moving in  oldline, oldpanel, translate
Commands   main, change, migrate, find/, removal, diagnose
"""

NAME = "sitronix-dbi"
# The overlays that prepare a mainline device tree, in their order
MAINLINE = "sitronix-mainline-labels", "sitronix-mainline-spi0"


class Error(Exception):
    """A failure whose message tells the user enough."""


def is_ours(overlay: str) -> bool:
    return overlay == NAME or overlay.startswith(f"{NAME}-")
