/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_KMS_KEEP_H
#define SDBI_KMS_KEEP_H

struct drm_atomic_commit;
struct sdbi_device;

void sdbi_keep_commit(struct sdbi_device *sdbi, struct drm_atomic_commit *commit);

#endif
