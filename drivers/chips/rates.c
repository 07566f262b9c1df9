// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * From the codes of a chip's frame rate register to refresh periods, and back.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "chips/rates.h"

/* Glass flickers more as the rate falls, and the driver does not tune VCOM against that. */
#define SDBI_CAUTIOUS_HZ	45U

/* Returns the longest of @periods that is within @period_ns, or else the shortest. */
u32 sdbi_periods_at_most(const struct sdbi_periods *periods, u32 period_ns)
{
	period_ns = clamp(period_ns, periods->shortest_ns, periods->longest_ns);

	return period_ns - (period_ns - periods->shortest_ns) % periods->step_ns;
}

u32 sdbi_periods_nearest(const struct sdbi_periods *periods, u32 period_ns)
{
	return sdbi_periods_at_most(periods, period_ns + periods->step_ns / 2);
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_periods_nearest);

static unsigned int sdbi_rates_hz(const struct sdbi_rates *rates, unsigned int code)
{
	return DIV_ROUND_CLOSEST((u32)NSEC_PER_SEC, sdbi_rates_ns(rates, code));
}

struct sdbi_periods sdbi_rates_periods(const struct sdbi_rates *rates)
{
	return (struct sdbi_periods) {
		.shortest_ns = sdbi_rates_ns(rates, rates->first),
		.longest_ns = sdbi_rates_ns(rates, rates->last),
		.step_ns = max(rates->step_ns, 1U),
	};
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_rates_periods);

/**
 * sdbi_rates_above() - Find the periods that the driver may choose by itself
 * @rates: the chip's rates
 * @floor_hz: the lowest rate that the user allows, or 0 for the chip's default
 *
 * Return: the periods, at least one.
 */
struct sdbi_periods sdbi_rates_above(const struct sdbi_rates *rates, unsigned int floor_hz)
{
	struct sdbi_periods periods = sdbi_rates_periods(rates);

	floor_hz = floor_hz ?: rates->shipped_hz ?: SDBI_CAUTIOUS_HZ;
	if (floor_hz > rates->min_hz)
		periods.longest_ns = sdbi_periods_at_most(&periods, (u32)NSEC_PER_SEC / floor_hz);

	return periods;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_rates_above);

/* Returns a range of one period: the nearest to @period_ns. */
struct sdbi_periods sdbi_rates_only(const struct sdbi_rates *rates, u32 period_ns)
{
	struct sdbi_periods periods = sdbi_rates_periods(rates);

	periods.shortest_ns = sdbi_periods_nearest(&periods, period_ns);
	periods.longest_ns = periods.shortest_ns;

	return periods;
}

u32 sdbi_rates_usual_ns(const struct sdbi_rates *rates)
{
	return sdbi_rates_ns(rates, rates->usual);
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_rates_usual_ns);

/* Returns the code whose period is nearest. */
unsigned int sdbi_rates_code(const struct sdbi_rates *rates, u32 period_ns)
{
	struct sdbi_periods periods = sdbi_rates_only(rates, period_ns);

	return (periods.shortest_ns - rates->base_ns) / periods.step_ns;
}

/* Leaves only the usual rate, which is then never sent to the chip. */
void sdbi_rates_fix(struct sdbi_rates *rates)
{
	rates->first = rates->usual;
	rates->last = rates->usual;
}

/**
 * sdbi_rates_calibrate() - Correct a datasheet's rates for one oscillator
 * @rates: the rates
 * @usual_ns: the period that was measured at the usual code
 *
 * Codes that this oscillator takes outside the datasheet's range are dropped.
 *
 * Return: the period that the corrected rates give for that code.
 */
u32 sdbi_rates_calibrate(struct sdbi_rates *rates, u32 usual_ns)
{
	u32 nominal_ns = sdbi_rates_usual_ns(rates);

	rates->base_ns = mul_u64_u32_div(rates->base_ns, usual_ns, nominal_ns);
	rates->step_ns = mul_u64_u32_div(rates->step_ns, usual_ns, nominal_ns);

	while (rates->first < rates->last && sdbi_rates_hz(rates, rates->first) > rates->max_hz)
		rates->first++;
	while (rates->first < rates->last && sdbi_rates_hz(rates, rates->last) < rates->min_hz)
		rates->last--;

	usual_ns = sdbi_rates_usual_ns(rates);
	rates->usual = sdbi_rates_code(rates, SDBI_60_HZ_NS);

	return usual_ns;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_rates_calibrate);
