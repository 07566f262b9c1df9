/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_TIMING_PACE_H
#define SDBI_TIMING_PACE_H

#include <linux/types.h>

#include "timing/beam.h"

/**
 * struct sdbi_pace - How to send an update at the speed of the scan
 * @band_rows: the height of the bands that the windows are sent in
 * @delay_ns: how long to hold back the bands that are quicker to write than to scan
 * @spread_ns: how far the slowest row falls behind an even pace. A scan is torn
 *	with a probability of this time divided by the refresh period.
 * @frame_ns: the least time from this update to the next
 */
struct sdbi_pace {
	int band_rows;
	s32 delay_ns;
	s64 spread_ns;
	s64 frame_ns;
};

/**
 * struct sdbi_band - Some rows of one window
 * @rect: the rows, as wide as the window
 * @window: the window
 * @resumes: the band before this one had the rows just above, so the memory
 *	write can go on without a new command
 * @release_ns: when to start sending, counted from the paced scan's line 0
 */
struct sdbi_band {
	struct drm_rect rect;
	const struct drm_rect *window;
	bool resumes;
	s64 release_ns;
};

/**
 * struct sdbi_band_iter - Walks through the bands of an update, in scan order
 * @beam: the speeds of the scan and the bus
 * @update: the update
 * @pace: its plan
 * @first: the first window that has rows left
 * @previous: the window of the last band, or NULL
 * @rows_done: for each window, how many rows have been walked through
 */
struct sdbi_band_iter {
	const struct sdbi_beam *beam;
	const struct sdbi_update *update;
	const struct sdbi_pace *pace;
	unsigned int first;
	const struct drm_rect *previous;
	u16 rows_done[SDBI_MAX_WINDOWS + SDBI_MAX_CUTS];
};

void sdbi_band_iter_init(struct sdbi_band_iter *iter, const struct sdbi_beam *beam,
			 const struct sdbi_update *update, const struct sdbi_pace *pace);
bool sdbi_band_iter_next(struct sdbi_band_iter *iter, struct sdbi_band *band);
struct sdbi_pace sdbi_pace_plan(const struct sdbi_beam *beam, const struct sdbi_update *update);
s64 sdbi_pace_excess_ns(const struct sdbi_beam *beam, struct sdbi_pace pace);
unsigned int sdbi_pace_fit(const struct sdbi_rates *rates, const struct sdbi_beam *beam,
			   const struct sdbi_update *update, unsigned int code);

#endif
