# SPDX-License-Identifier: GPL-2.0-or-later
"""Describe a simulated board, draw on it, and judge what its glass shows."""
