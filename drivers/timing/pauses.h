/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_TIMING_PAUSES_H
#define SDBI_TIMING_PAUSES_H

#include <linux/ktime.h>
#include <linux/types.h>

#define SDBI_NUM_PAUSES		32

/**
 * struct sdbi_pauses - When a program has drawn, and how it pauses
 * @drawing: it has drawn since the last frame was taken
 * @rested: it was idle before this frame
 * @first: when it began this frame
 * @last: the latest time at which it may have drawn
 * @taken: when the last frame was taken
 * @length_ns: its latest pauses, as a ring
 * @next: the oldest of them
 */
struct sdbi_pauses {
	bool drawing;
	bool rested;
	ktime_t first;
	ktime_t last;
	ktime_t taken;
	u32 length_ns[SDBI_NUM_PAUSES];
	unsigned int next;
};

void sdbi_pauses_add_store(struct sdbi_pauses *pauses, ktime_t now);
void sdbi_pauses_take_frame(struct sdbi_pauses *pauses, ktime_t now);
ktime_t sdbi_pauses_next_poll(const struct sdbi_pauses *pauses, ktime_t now);
ktime_t sdbi_pauses_frame_end(const struct sdbi_pauses *pauses, bool runnable);

#endif
