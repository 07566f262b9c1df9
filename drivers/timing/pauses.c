// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Tells from a program's pauses when it has finished a frame.
 *
 * The longest of its recent pauses lie between frames. Those of less than half
 * that length lie within frames, so a frame has ended once a pause outlasts them.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/minmax.h>

#include "timing/pauses.h"

/* Anything shorter does not count as a pause. */
#define SDBI_PAUSE_MIN_NS	(1 * NSEC_PER_MSEC)

/* A pause of this length always ends a frame. */
#define SDBI_PAUSE_MAX_NS	(8 * NSEC_PER_MSEC)

/* After a rest of the first length, another program may be drawing, so allow it the second. */
#define SDBI_REST_NS		(100 * NSEC_PER_MSEC)
#define SDBI_PAUSE_RESTED_NS	(4 * NSEC_PER_MSEC)

/* No chip refreshes faster, so it would be wasted work to take frames more often. */
#define SDBI_FRAME_MIN_NS	(8 * NSEC_PER_MSEC)

/* After the first time any pause ends a frame, and after the second it ends without one. */
#define SDBI_FRAME_LONG_NS	(30 * NSEC_PER_MSEC)
#define SDBI_FRAME_MAX_NS	(40 * NSEC_PER_MSEC)

/* Each poll costs the program page faults, so polls get rarer as a frame goes on. */
#define SDBI_POLL_MIN_NS	(500 * NSEC_PER_USEC)
#define SDBI_POLL_MAX_NS	(2 * NSEC_PER_MSEC)
#define SDBI_POLL_SHARE		8

void sdbi_pauses_add_store(struct sdbi_pauses *pauses, ktime_t now)
{
	s64 pause_ns = min_t(s64, ktime_sub(now, pauses->last), SDBI_REST_NS);

	if (pause_ns >= SDBI_PAUSE_MIN_NS) {
		pauses->length_ns[pauses->next] = pause_ns;
		pauses->next = (pauses->next + 1) % SDBI_NUM_PAUSES;
	}

	if (!pauses->drawing) {
		pauses->drawing = true;
		pauses->rested = pause_ns == SDBI_REST_NS;
		pauses->first = now;
	}
	pauses->last = now;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_pauses_add_store);

void sdbi_pauses_take_frame(struct sdbi_pauses *pauses, ktime_t now)
{
	pauses->drawing = false;
	pauses->taken = now;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_pauses_take_frame);

/* Returns when to look again whether a program that is drawing @now has stopped. */
ktime_t sdbi_pauses_next_poll(const struct sdbi_pauses *pauses, ktime_t now)
{
	s64 share_ns = ktime_divns(ktime_sub(now, pauses->first), SDBI_POLL_SHARE);

	return ktime_add_ns(now, clamp_t(s64, share_ns, SDBI_POLL_MIN_NS, SDBI_POLL_MAX_NS));
}

/* Returns the second longest pause, because the longest may be a single hiccup. */
static u32 sdbi_pauses_between_frames(const struct sdbi_pauses *pauses)
{
	u32 longest_ns = 0, second_ns = 0;

	for (unsigned int i = 0; i < SDBI_NUM_PAUSES; i++) {
		second_ns = max(second_ns, min(longest_ns, pauses->length_ns[i]));
		longest_ns = max(longest_ns, pauses->length_ns[i]);
	}

	return second_ns;
}

/* Returns the length of a pause that is taken as the end of a frame. */
static u32 sdbi_pauses_threshold(const struct sdbi_pauses *pauses, bool runnable)
{
	u32 limit_ns = min_t(u32, sdbi_pauses_between_frames(pauses) / 2, SDBI_PAUSE_MAX_NS);
	u32 threshold_ns = pauses->rested ? SDBI_PAUSE_RESTED_NS : SDBI_PAUSE_MIN_NS;

	for (unsigned int i = 0; i < SDBI_NUM_PAUSES; i++)
		if (pauses->length_ns[i] < limit_ns)
			threshold_ns = max_t(u32, threshold_ns,
					     pauses->length_ns[i] + SDBI_PAUSE_MIN_NS);

	return runnable ? max(threshold_ns, limit_ns) : threshold_ns;
}

/**
 * sdbi_pauses_frame_end() - Say when to take the frame that is being drawn
 * @pauses: the program's pauses
 * @runnable: the program has not gone to sleep. It may be computing the rest of
 *	the frame, or waiting for a CPU, so it is given longer.
 *
 * Return: the time, which holds only if the program draws no more until then.
 */
ktime_t sdbi_pauses_frame_end(const struct sdbi_pauses *pauses, bool runnable)
{
	ktime_t end = ktime_add_ns(pauses->last, sdbi_pauses_threshold(pauses, runnable));
	ktime_t any_pause = ktime_add_ns(pauses->last, SDBI_PAUSE_MIN_NS);

	end = min(end, max(any_pause, ktime_add_ns(pauses->first, SDBI_FRAME_LONG_NS)));
	end = max(end, ktime_add_ns(pauses->taken, SDBI_FRAME_MIN_NS));

	return min(end, ktime_add_ns(pauses->first, SDBI_FRAME_MAX_NS));
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_pauses_frame_end);
