/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_DEBUGFS_H
#define SDBI_DEBUGFS_H

struct drm_minor;

void sdbi_debugfs_init(struct drm_minor *minor);

#endif
