# SPDX-License-Identifier: GPL-2.0-or-later
"""Static checks, which `make lint` runs through pytest."""
