/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FLUSH_WORKER_H
#define SDBI_FLUSH_WORKER_H

#include <linux/kthread.h>
#include <linux/types.h>

#include "flush/heal.h"
#include "flush/sender.h"
#include "timing/governor.h"

struct sdbi_queue;

/**
 * struct sdbi_worker - The thread that talks to one panel
 * @panel: the panel
 * @clock: the vblank clock
 * @queue: what the commits have asked for
 * @rates: the chip's refresh rates, corrected during probe for its oscillator
 * @thread: the thread
 * @work: its only job
 * @sender: sends the updates; under the panel's lock
 * @follow_load: the refresh rate follows the load; under the same lock
 * @governor: chooses the rate; used only by the thread
 * @healer: rewrites the panel between updates; under the same lock
 * @errors: failed attempts to start or to update the panel; under the same lock
 * @measured: the bus has been measured. This and @retry_ms belong to the thread,
 *	or to whoever has stopped it.
 * @retry_ms: the pause after the last attempt if that failed, or 0
 */
struct sdbi_worker {
	struct sdbi_panel *panel;
	struct sdbi_vblank_clock *clock;
	struct sdbi_queue *queue;
	struct sdbi_rates rates;
	struct kthread_worker *thread;
	struct kthread_delayed_work work;
	struct sdbi_sender sender;
	bool follow_load;
	struct sdbi_governor governor;
	struct sdbi_healer healer;
	u64 errors;
	bool measured;
	unsigned int retry_ms;
};

int sdbi_worker_init(struct sdbi_worker *worker, struct sdbi_panel *panel, struct sdbi_queue *queue,
		     const struct drm_rect *area);
void sdbi_worker_wake(struct sdbi_worker *worker);
void sdbi_worker_run(struct sdbi_worker *worker);
void sdbi_worker_stop(struct sdbi_worker *worker);
void sdbi_worker_publish_beam(struct sdbi_worker *worker);

#endif
