/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_TIMING_PLAN_H
#define SDBI_TIMING_PLAN_H

#include <linux/ktime.h>
#include <linux/types.h>

#include "timing/beam.h"
#include "timing/governor.h"

/**
 * struct sdbi_history - What one plan leaves for the next
 * @governor: the refresh period, and the load that led to it
 * @last_update: when the last update with a window was planned
 * @next_origin: the earliest start of a scan that the next update may trail. By
 *	then some scan has begun that shows the last update whole.
 */
struct sdbi_history {
	struct sdbi_governor governor;
	ktime_t last_update;
	ktime_t next_origin;
};

/**
 * struct sdbi_timing - All that a plan depends on, besides the changes
 * @now: the present time
 * @beam: the speeds of the scan and the bus
 * @anchor: the start of a recent scan, or 0 if none has been seen lately
 * @mode_ns: the period of the display mode
 * @periods: the refresh periods to choose from; only one if the rate is fixed
 * @scroll: the memory row that is shown first
 * @min_rows: the fewest rows that a window may have
 * @can_scroll: the controller's scroll may be used
 * @plain: the update is to be one window, sent at once
 * @history: from the previous plan
 */
struct sdbi_timing {
	ktime_t now;
	struct sdbi_beam beam;
	ktime_t anchor;
	u32 mode_ns;
	struct sdbi_periods periods;
	unsigned int scroll;
	int min_rows;
	bool can_scroll;
	bool plain;
	struct sdbi_history history;
};

/**
 * struct sdbi_plan - What to send, and when
 * @update: the scroll and the windows
 * @scroll: the memory row that is shown first after the update
 * @steps: the order and the times in which to send them
 * @origin: the start of the scan, real or paced, from which those times count
 * @follows_beam: that scan is a real one, and no scan will tear
 * @too_slow: the beam can be found, but the update takes too long to follow it
 * @slack_ns: the time that it has to spare; if paced, less than 0 by its spread
 * @needs_anchor: a plan that knew where the beam is could follow it
 * @event_time: the flip event is to come at the first vblank after this
 * @history: for the next plan. Its governor has the refresh period to set. If the
 *	panel has another, it is to be set first, and the update planned again.
 * @rival: working space
 */
struct sdbi_plan {
	struct sdbi_update update;
	unsigned int scroll;
	struct sdbi_steps steps;
	ktime_t origin;
	bool follows_beam;
	bool too_slow;
	s64 slack_ns;
	bool needs_anchor;
	ktime_t event_time;
	struct sdbi_history history;
	struct sdbi_update rival;
};

void sdbi_plan(struct sdbi_plan *plan, const struct sdbi_changes *changes,
	       const struct sdbi_timing *timing);

#endif
