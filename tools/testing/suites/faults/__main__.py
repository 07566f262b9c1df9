# SPDX-License-Identifier: GPL-2.0-or-later
"""Build what the checking guests boot, where its progress can be seen."""

from vm import initramfs

from . import checking

initramfs.build(checking.build(), checking.MODULE_ARGS)
