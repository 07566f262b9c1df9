/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_TIMING_STEPS_H
#define SDBI_TIMING_STEPS_H

#include <linux/types.h>

#include "timing/windows.h"

#define SDBI_MAX_STEPS		128

/* In place of a window: the scroll command */
#define SDBI_STEP_SCROLL	(-1)

/**
 * struct sdbi_step - Some rows of one window, and when to write them
 * @window: its index in the update, or SDBI_STEP_SCROLL
 * @y1: the first row
 * @y2: one past the last
 * @start_ns: the earliest start, counted from the start of the scan that the update trails
 * @due_ns: when the beam returns to the last row; 0 if that is unknown
 *
 * A step that follows one of the same window goes on without a new command.
 */
struct sdbi_step {
	s16 window;
	u16 y1;
	u16 y2;
	s32 start_ns;
	s32 due_ns;
};

struct sdbi_steps {
	unsigned int count;
	struct sdbi_step list[SDBI_MAX_STEPS];
};

static inline void sdbi_steps_add_window(struct sdbi_steps *steps, const struct sdbi_update *update,
					 int window, s32 start_ns, s32 due_ns)
{
	steps->list[steps->count++] = (struct sdbi_step) {
		window, update->windows[window].y1, update->windows[window].y2, start_ns, due_ns,
	};
}

/*
 * Starts a list with the update's scroll, if it has one. The rows that it brings in
 * from behind no glass go first, so that no scan can show what they held before.
 */
static inline void sdbi_steps_begin(struct sdbi_steps *steps, const struct sdbi_update *update,
				    s32 hidden_ns, s32 scroll_ns)
{
	steps->count = 0;
	for (unsigned int i = 0; i < update->hidden; i++)
		sdbi_steps_add_window(steps, update, i, hidden_ns, 0);

	if (update->shift)
		steps->list[steps->count++] = (struct sdbi_step) {
			.window = SDBI_STEP_SCROLL, .start_ns = scroll_ns,
		};
}

#endif
