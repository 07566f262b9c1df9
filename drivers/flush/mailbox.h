/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FLUSH_MAILBOX_H
#define SDBI_FLUSH_MAILBOX_H

#include <linux/spinlock.h>
#include <linux/types.h>
#include <linux/wait.h>

#include "frame/shadow.h"

struct drm_pending_vblank_event;

/**
 * struct sdbi_output - How frames are to be shown
 * @mode_ns: the period of the display mode
 * @follow_load: the refresh rate may differ from the mode's, to suit the load
 * @lit: the backlight is to be on
 * @off: they are not to be shown at all, and the panel is to be off
 */
struct sdbi_output {
	u32 mode_ns;
	bool follow_load;
	bool lit;
	bool off;
};

/**
 * struct sdbi_job - One frame, as the loop gets it. Its pixels are in the shadow.
 * @changes: how it differs from the previous one
 * @output: how it is to be shown
 * @event: its flip event, with a vblank reference; or NULL
 */
struct sdbi_job {
	struct sdbi_changes changes;
	struct sdbi_output output;
	struct drm_pending_vblank_event *event;
};

enum sdbi_mailbox_state {
	SDBI_MAILBOX_EMPTY,
	SDBI_MAILBOX_FULL,
	SDBI_MAILBOX_TAKING,
};

/**
 * struct sdbi_mailbox - Holds the one job that waits for the loop
 * @lock: guards @state
 * @state: says who owns @job and @shadow: whoever makes frames while the mailbox
 *	is empty, the loop while it is taking, and nobody in between
 * @emptied: woken when the loop has taken a job
 * @job: the job
 * @shadow: the pixels. Both sides may read @shadow.shown at any other time.
 */
struct sdbi_mailbox {
	spinlock_t lock; /* see above */
	enum sdbi_mailbox_state state;
	wait_queue_head_t emptied;
	struct sdbi_job job;
	struct sdbi_shadow shadow;
};

void sdbi_mailbox_init(struct sdbi_mailbox *mailbox);
void sdbi_mailbox_cancel(struct sdbi_mailbox *mailbox);
void sdbi_mailbox_put(struct sdbi_mailbox *mailbox);
void sdbi_mailbox_wait(struct sdbi_mailbox *mailbox);
bool sdbi_mailbox_take(struct sdbi_mailbox *mailbox, struct sdbi_job *job);

#endif
