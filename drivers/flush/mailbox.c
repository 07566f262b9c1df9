// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The hand-over of frames to the loop.
 *
 * The next frame is converted while the last one is on the bus, with no lock
 * held. So the loop never waits for a client, however low its priority.
 */

#include <linux/cleanup.h>

#include "flush/mailbox.h"

void sdbi_mailbox_init(struct sdbi_mailbox *mailbox)
{
	spin_lock_init(&mailbox->lock);
	init_waitqueue_head(&mailbox->emptied);
}

static void sdbi_mailbox_set(struct sdbi_mailbox *mailbox, enum sdbi_mailbox_state state)
{
	guard(spinlock)(&mailbox->lock);

	mailbox->state = state;
}

/* Returns whether the mailbox is empty. With @cancel, first removes a job that has no event. */
static bool sdbi_mailbox_is_empty(struct sdbi_mailbox *mailbox, bool cancel)
{
	guard(spinlock)(&mailbox->lock);

	if (cancel && mailbox->state == SDBI_MAILBOX_FULL && !mailbox->job.event)
		mailbox->state = SDBI_MAILBOX_EMPTY;

	return mailbox->state == SDBI_MAILBOX_EMPTY;
}

/*
 * Makes room for a new job, which must follow. A cancelled job's damage stays in
 * the shadow. A job with a flip event is not cancelled, but waited for.
 */
void sdbi_mailbox_cancel(struct sdbi_mailbox *mailbox)
{
	wait_event(mailbox->emptied, sdbi_mailbox_is_empty(mailbox, true));
}

/* Hands over the job that the caller has filled in since sdbi_mailbox_cancel(). */
void sdbi_mailbox_put(struct sdbi_mailbox *mailbox)
{
	sdbi_mailbox_set(mailbox, SDBI_MAILBOX_FULL);
}

/* Waits until the loop has taken the job. */
void sdbi_mailbox_wait(struct sdbi_mailbox *mailbox)
{
	wait_event(mailbox->emptied, sdbi_mailbox_is_empty(mailbox, false));
}

/* If a job waits, moves it to @job and its pixels to the shown picture, and returns true. */
bool sdbi_mailbox_take(struct sdbi_mailbox *mailbox, struct sdbi_job *job)
{
	scoped_guard(spinlock, &mailbox->lock) {
		if (mailbox->state != SDBI_MAILBOX_FULL)
			return false;
		mailbox->state = SDBI_MAILBOX_TAKING;
	}

	*job = mailbox->job;
	sdbi_shadow_take(&mailbox->shadow, &job->changes);
	sdbi_mailbox_set(mailbox, SDBI_MAILBOX_EMPTY);
	wake_up(&mailbox->emptied);

	return true;
}
