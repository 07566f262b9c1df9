# SPDX-License-Identifier: GPL-2.0-or-later
"""`make bench`: the driver beside the kernel's, and its speed targets."""
