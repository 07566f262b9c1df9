// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Choosing the refresh rate at which a bus delivers the most whole frames.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "timing/refresh.h"

#define SDBI_USUAL_HZ		60

/* Content is rarely faster than 60 Hz, so more frames than this count for nothing. */
#define SDBI_ENOUGH_MILLIHZ	61000U

/* From the end of one frame on the bus to the start of the next */
#define SDBI_TURNAROUND_NS	(150 * NSEC_PER_USEC)

/* A rate that leaves less slack than this would tear at the slightest delay. */
#define SDBI_LEAST_SLACK_NS	(200 * NSEC_PER_USEC)

static unsigned int sdbi_refresh_hz(const struct sdbi_rates *rates, unsigned int code)
{
	return DIV_ROUND_CLOSEST((u32)NSEC_PER_SEC, sdbi_rate_period_ns(rates, code));
}

static u32 sdbi_refresh_distance(const struct sdbi_rates *rates, unsigned int code, unsigned int hz)
{
	return abs_diff(sdbi_rate_period_ns(rates, code), (u32)NSEC_PER_SEC / hz);
}

/**
 * sdbi_refresh_nearest() - Find the code for a rate
 * @rates: the chip's rates
 * @hz: the rate
 *
 * Return: the code whose period is nearest.
 */
unsigned int sdbi_refresh_nearest(const struct sdbi_rates *rates, unsigned int hz)
{
	unsigned int best = rates->first;

	for (unsigned int code = best + 1; code <= rates->last; code++)
		if (sdbi_refresh_distance(rates, code, hz) < sdbi_refresh_distance(rates, best, hz))
			best = code;

	return best;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_refresh_nearest);

/**
 * sdbi_refresh_calibrate() - Correct a datasheet's rates for one oscillator
 * @rates: the rates
 * @usual_period_ns: the period that was measured at the usual code
 *
 * Codes that this oscillator takes outside the datasheet's range are dropped.
 */
void sdbi_refresh_calibrate(struct sdbi_rates *rates, u32 usual_period_ns)
{
	u32 nominal_ns = sdbi_rate_period_ns(rates, rates->usual);

	rates->base_ns = mul_u64_u32_div(rates->base_ns, usual_period_ns, nominal_ns);
	rates->step_ns = mul_u64_u32_div(rates->step_ns, usual_period_ns, nominal_ns);

	while (rates->first < rates->last && sdbi_refresh_hz(rates, rates->first) > rates->max_hz)
		rates->first++;
	while (rates->first < rates->last && sdbi_refresh_hz(rates, rates->last) < rates->min_hz)
		rates->last--;

	rates->usual = sdbi_refresh_nearest(rates, SDBI_USUAL_HZ);
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_refresh_calibrate);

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

	room_ns = slot.latest_ns - slot.trail_ns - sdbi_beam_release_ns(&beam, frame->windows,
									frame->shift);
	drift_ns = slot.busy_ns + SDBI_TURNAROUND_NS - period_ns;
	if (drift_ns > 0)
		millihz -= millihz / ((u32)room_ns / (u32)drift_ns + 2);

	return min(millihz, SDBI_ENOUGH_MILLIHZ);
}

/**
 * sdbi_refresh_keeps_up() - Find out whether each refresh can show a new update
 * @beam: the speeds of the scan and the bus
 * @update: the update that is to be sent again and again
 *
 * Return: true if it can, without tearing.
 */
bool sdbi_refresh_keeps_up(const struct sdbi_beam *beam, const struct sdbi_update *update)
{
	struct sdbi_slot slot = sdbi_beam_slot(beam, update);

	return slot.slack_ns >= SDBI_LEAST_SLACK_NS &&
	       slot.busy_ns + SDBI_TURNAROUND_NS <= beam->period_ns;
}

/**
 * sdbi_refresh_fit() - Fit the refresh rate to the bus
 * @rates: the chip's rates
 * @beam: the scan and the bus; its period is ignored
 * @update: the update that is to be sent again and again
 *
 * Glass is tuned for 60 Hz, so among the rates that give within half a percent
 * of the most whole frames, the one nearest 60 Hz is chosen. That is also the
 * choice if no rate gives whole frames.
 *
 * Return: the code.
 */
unsigned int sdbi_refresh_fit(const struct sdbi_rates *rates, const struct sdbi_beam *beam,
			      const struct sdbi_update *update)
{
	u32 most = 0, nearest = U32_MAX;
	unsigned int code, best = 0;

	for (code = rates->first; code <= rates->last; code++) {
		u32 period_ns = sdbi_rate_period_ns(rates, code);

		most = max(most, sdbi_refresh_whole_millihz(*beam, period_ns, update));
	}

	for (code = rates->first; code <= rates->last; code++) {
		u32 period_ns = sdbi_rate_period_ns(rates, code);
		u32 whole = sdbi_refresh_whole_millihz(*beam, period_ns, update);
		u32 distance = sdbi_refresh_distance(rates, code, SDBI_USUAL_HZ);

		if (whole >= most - most / 200 && distance < nearest) {
			nearest = distance;
			best = code;
		}
	}

	return best;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_refresh_fit);
