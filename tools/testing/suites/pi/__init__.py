# SPDX-License-Identifier: GPL-2.0-or-later
"""The presets on an emulated Raspberry Pi, under its real drivers."""
