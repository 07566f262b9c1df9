# SPDX-License-Identifier: GPL-2.0-or-later
"""Faults and bad input, on a kernel that checks itself."""
