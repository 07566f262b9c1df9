/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FLUSH_SEND_H
#define SDBI_FLUSH_SEND_H

#include <linux/ktime.h>
#include <linux/types.h>

#include "flush/sync.h"
#include "flush/write.h"
#include "timing/beam.h"

/**
 * struct sdbi_sender - Sends updates in step with the beam
 * @sync: finds the beam; the lock of its panel guards this
 * @writer: writes the windows
 * @update: the update to send
 * @shown_from: the vblank from which the glass shows the last update
 * @frames: the number of updates sent since probe
 * @scrolls: how many of them used the controller's scroll
 * @late_frames: how many of them were synchronised, but could not avoid tearing
 */
struct sdbi_sender {
	struct sdbi_sync sync;
	struct sdbi_writer writer;
	struct sdbi_update update;
	ktime_t shown_from;
	u64 frames;
	u64 scrolls;
	u64 late_frames;
};

struct sdbi_beam sdbi_sender_beam(struct sdbi_sender *sender);
void sdbi_send(struct sdbi_sender *sender, bool arm_event);

#endif
