/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FLUSH_LOOP_H
#define SDBI_FLUSH_LOOP_H

#include <linux/kthread.h>
#include <linux/types.h>

#include "flush/heal.h"
#include "flush/mailbox.h"
#include "flush/scan.h"
#include "flush/write.h"
#include "timing/plan.h"

/**
 * struct sdbi_counts - What the loop has done since probe
 * @frames: updates sent
 * @scrolls: those that used the controller's scroll
 * @late_frames: those that may have torn although the beam could be found
 * @errors: failed attempts to start or to update the panel
 */
struct sdbi_counts {
	u64 frames;
	u64 scrolls;
	u64 late_frames;
	u64 errors;
};

/**
 * struct sdbi_loop - The thread that owns one panel
 * @thread: the thread
 * @work: one turn of the loop
 * @panel: the panel
 * @clock: the vblank clock
 * @mailbox: where jobs wait
 * @window_bytes: the bus time to open a window, counted in bytes; any thread may read it
 * @active: a job has come since the loop was last paused
 * @job: the last job. Its changes and its event are cleared once they are sent.
 * @event_time: when to send that event
 * @plan: the last plan
 * @history: what that plan has left for the next
 * @scan: finds the beam
 * @writer: writes the windows
 * @healer: rewrites the panel between updates
 * @measured: the bus has been measured
 * @error: the result of the last attempt to bring the panel up to date
 * @retry_ms: the pause after that attempt if it failed, or 0
 * @retry_time: the end of that pause
 * @counts: statistics
 *
 * The panel, and all from @active on, are used only by the thread. Others get
 * there with sdbi_loop_call().
 */
struct sdbi_loop {
	struct kthread_worker *thread;
	struct kthread_delayed_work work;
	struct sdbi_panel *panel;
	struct sdbi_vblank_clock *clock;
	struct sdbi_mailbox *mailbox;
	unsigned int window_bytes;

	bool active;
	struct sdbi_job job;
	ktime_t event_time;
	struct sdbi_plan plan;
	struct sdbi_history history;
	struct sdbi_scan scan;
	struct sdbi_writer writer;
	struct sdbi_healer healer;
	bool measured;
	int error;
	unsigned int retry_ms;
	ktime_t retry_time;
	struct sdbi_counts counts;
};

typedef int (*sdbi_loop_fn)(struct sdbi_loop *loop, void *data);

int sdbi_loop_init(struct sdbi_loop *loop, struct sdbi_panel *panel,
		   struct sdbi_vblank_clock *clock, struct sdbi_mailbox *mailbox,
		   const struct drm_rect *area);
void sdbi_loop_wake(struct sdbi_loop *loop);
int sdbi_loop_call(struct sdbi_loop *loop, sdbi_loop_fn fn, void *data);

/* Only in the loop's thread */
void sdbi_loop_describe(struct sdbi_loop *loop, struct sdbi_timing *timing);
void sdbi_loop_run(struct sdbi_loop *loop);
int sdbi_loop_insist(struct sdbi_loop *loop, void *unused);
int sdbi_loop_pause(struct sdbi_loop *loop, void *unused);

#endif
