# SPDX-License-Identifier: GPL-2.0-or-later
"""Debian's unmodified KMS clients on the simulated board."""
