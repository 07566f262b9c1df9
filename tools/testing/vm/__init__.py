# SPDX-License-Identifier: GPL-2.0-or-later
"""Test kernels, and the virtual machine that carries the simulated board."""
