/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_KMS_KEEP_H
#define SDBI_KMS_KEEP_H

#include <linux/atomic.h>
#include <linux/types.h>

struct drm_atomic_commit;
struct sdbi_device;

/**
 * struct sdbi_keep - Whether the glass keeps a picture that the planes have lost
 * @fbdev_users: the open files of /dev/fbN
 * @client: the planes were a KMS client's at the last commit, and not those of /dev/fbN
 * @on: the planes are not being shown
 *
 * @client and @on are used by commits, and by whoever has waited for them under the CRTC's lock.
 */
struct sdbi_keep {
	atomic_t fbdev_users;
	bool client;
	bool on;
};

void sdbi_keep_commit(struct sdbi_device *sdbi, struct drm_atomic_commit *commit);

#endif
