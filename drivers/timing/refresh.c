// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The refresh period at which a bus that follows the beam delivers the most whole frames.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "timing/refresh.h"

/* Content is rarely faster than 60 Hz, so more frames than this count for nothing. */
#define SDBI_ENOUGH_MILLIHZ	61000U

/* From the end of one frame on the bus to the start of the next */
#define SDBI_TURNAROUND_NS	(150 * NSEC_PER_USEC)

/* A rate that leaves less slack than this would tear at the slightest delay. */
#define SDBI_LEAST_SLACK_NS	(200 * NSEC_PER_USEC)

/*
 * Returns the whole frames a second, in mHz. If a frame takes longer than a
 * period, each one starts that much later in its scan than the one before.
 * Once the start leaves the slot, one refresh passes without a new frame, and
 * the pattern repeats.
 */
static u32 sdbi_refresh_whole_millihz(struct sdbi_beam beam, u32 period_ns,
				      const struct sdbi_update *frame)
{
	u32 millihz = div_u64((u64)NSEC_PER_SEC * 1000, period_ns);
	struct sdbi_slot slot;
	s64 drift_ns, room_ns;

	beam.period_ns = period_ns;
	slot = sdbi_beam_slot(&beam, frame);
	if (slot.slack_ns < SDBI_LEAST_SLACK_NS)
		return 0;

	room_ns = slot.latest_ns - slot.trail_ns - slot.earliest_ns;
	drift_ns = slot.busy_ns + SDBI_TURNAROUND_NS - period_ns;
	if (drift_ns > 0)
		millihz -= millihz / ((u32)room_ns / (u32)drift_ns + 2);

	return min(millihz, SDBI_ENOUGH_MILLIHZ);
}

/* Returns whether each refresh of @period_ns can show such an update, without tearing. */
bool sdbi_refresh_keeps_up(const struct sdbi_beam *beam, const struct sdbi_update *update,
			   u32 period_ns)
{
	struct sdbi_beam trial = *beam;
	struct sdbi_slot slot;

	trial.period_ns = period_ns;
	slot = sdbi_beam_slot(&trial, update);

	return slot.slack_ns >= SDBI_LEAST_SLACK_NS &&
	       slot.busy_ns + SDBI_TURNAROUND_NS <= period_ns;
}

/**
 * sdbi_refresh_fit() - Fit the refresh period to the bus
 * @periods: the periods to choose from
 * @beam: the scan and the bus; its period is ignored
 * @update: the update that is to be sent again and again
 *
 * Glass is tuned for 60 Hz, so among the rates that give within half a percent
 * of the most whole frames, the one nearest 60 Hz is chosen. That is also the
 * choice if no rate gives whole frames.
 *
 * Return: the period.
 */
u32 sdbi_refresh_fit(const struct sdbi_periods *periods, const struct sdbi_beam *beam,
		     const struct sdbi_update *update)
{
	u32 most = 0, best_ns = U32_MAX;

	for (u32 ns = periods->shortest_ns; ns <= periods->longest_ns; ns += periods->step_ns)
		most = max(most, sdbi_refresh_whole_millihz(*beam, ns, update));

	for (u32 ns = periods->shortest_ns; ns <= periods->longest_ns; ns += periods->step_ns)
		if (abs_diff(ns, SDBI_60_HZ_NS) < abs_diff(best_ns, SDBI_60_HZ_NS) &&
		    sdbi_refresh_whole_millihz(*beam, ns, update) >= most - most / 200)
			best_ns = ns;

	return best_ns;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_refresh_fit);
