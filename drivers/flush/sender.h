/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FLUSH_SENDER_H
#define SDBI_FLUSH_SENDER_H

#include <linux/ktime.h>
#include <linux/types.h>

#include "flush/sync.h"
#include "flush/write.h"
#include "timing/beam.h"

/**
 * struct sdbi_sender - What sending an update needs, whichever way it is timed
 * @sync: finds the beam; the lock of its panel guards this
 * @writer: writes the windows
 * @update: the update to send
 * @shown_from: the vblank from which the glass shows the last update
 * @paced_from: when the paced scan of the next unsynchronised update may start
 * @frames: the number of updates sent since probe
 * @scrolls: how many of them used the controller's scroll
 * @late_frames: how many of them were synchronised, but could not avoid tearing
 */
struct sdbi_sender {
	struct sdbi_sync sync;
	struct sdbi_writer writer;
	struct sdbi_update update;
	ktime_t shown_from;
	ktime_t paced_from;
	u64 frames;
	u64 scrolls;
	u64 late_frames;
};

struct sdbi_beam sdbi_sender_beam(struct sdbi_sender *sender);
void sdbi_sender_fit_windows(struct sdbi_sender *sender);
void sdbi_sender_scroll(struct sdbi_sender *sender);

#endif
