/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_DEBUGFS_H
#define SDBI_DEBUGFS_H

struct sdbi_device;

void sdbi_debugfs_init(struct sdbi_device *sdbi);

#endif
