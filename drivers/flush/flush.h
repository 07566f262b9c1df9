/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FLUSH_FLUSH_H
#define SDBI_FLUSH_FLUSH_H

#include <linux/types.h>

#include "flush/queue.h"
#include "flush/vblank.h"
#include "flush/worker.h"

/**
 * struct sdbi_flush - Everything between a commit and the panel
 * @clock: the vblank clock
 * @queue: the frame that waits
 * @worker: the thread that sends it
 * @rate: the code of the refresh rate of the last mode
 * @in_use: the panel has been started, and must be turned off at some time
 *
 * @rate and @in_use are changed only by probe, modesets and removal, which
 * exclude each other.
 */
struct sdbi_flush {
	struct sdbi_vblank_clock clock;
	struct sdbi_queue queue;
	struct sdbi_worker worker;
	unsigned int rate;
	bool in_use;
};

/**
 * struct sdbi_stats - What debugfs shows; see Documentation/controls.md
 * @vblank: the state of the vblank clock
 * @speed: the measured speed of the bus
 * @readable: the controller answers reads
 * @frames: updates sent since probe
 * @bytes: pixel data in them
 * @windows: windows in them
 * @scrolls: updates that used the controller's scroll
 * @late_frames: updates that were synchronised, but could not avoid tearing
 * @errors: failed attempts to start or to update the panel
 */
struct sdbi_stats {
	struct sdbi_vblank vblank;
	struct sdbi_bus_speed speed;
	bool readable;
	u64 frames;
	u64 bytes;
	u64 windows;
	u64 scrolls;
	u64 late_frames;
	u64 errors;
};

int sdbi_flush_init(struct sdbi_flush *flush, struct drm_crtc *crtc, struct sdbi_panel *panel,
		    const struct drm_rect *area);
unsigned int sdbi_flush_calibrate(struct sdbi_flush *flush, struct sdbi_rates *rates);
void sdbi_flush_enable(struct sdbi_flush *flush, unsigned int rate, bool follow_load);
void sdbi_flush_put(struct sdbi_flush *flush, const struct sdbi_frame *frame);
void sdbi_flush_now(struct sdbi_flush *flush);
void sdbi_flush_wait(struct sdbi_flush *flush);
void sdbi_flush_pause(struct sdbi_flush *flush);
void sdbi_flush_disable(struct sdbi_flush *flush);
struct sdbi_stats sdbi_flush_stats(struct sdbi_flush *flush);

#endif
