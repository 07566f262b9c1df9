# SPDX-License-Identifier: GPL-2.0-or-later
"""The backlight and the console, whose cores differ between kernels."""

from clients.quick.test_backlight import (  # noqa: F401
    test_another_display_blanks, test_bl_power_outlasts_blanking)
from clients.quick.test_no_console import (  # noqa: F401
    test_a_kms_program_restarts_without_a_flash, test_the_console_never_shows)
