/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_CHIPS_RATES_H
#define SDBI_CHIPS_RATES_H

#include <linux/time64.h>
#include <linux/types.h>

/* Glass is tuned for 60 Hz, and content is rarely faster. */
#define SDBI_60_HZ_NS		((u32)NSEC_PER_SEC / 60)

/**
 * struct sdbi_rates - The refresh rates that a chip can safely be set to
 * @base_ns: the period at code 0
 * @step_ns: what each further code adds to the period
 * @first: the fastest code
 * @last: the slowest code
 * @usual: the code nearest 60 Hz
 * @min_hz: the datasheet's lower limit, or 0 if the rate cannot be chosen
 * @max_hz: the datasheet's upper limit
 * @shipped_hz: the lowest rate at which a product is known to run the chip, or 0
 *
 * A code is the value of the chip's frame rate register. Outside this folder a
 * rate is always given as its period.
 */
struct sdbi_rates {
	u32 base_ns;
	u32 step_ns;
	unsigned int first;
	unsigned int last;
	unsigned int usual;
	unsigned int min_hz;
	unsigned int max_hz;
	unsigned int shipped_hz;
};

static inline u32 sdbi_rates_ns(const struct sdbi_rates *rates, unsigned int code)
{
	return rates->base_ns + code * rates->step_ns;
}

/**
 * struct sdbi_periods - A range of refresh periods
 * @shortest_ns: the first
 * @longest_ns: the last
 * @step_ns: from one to the next; never 0
 */
struct sdbi_periods {
	u32 shortest_ns;
	u32 longest_ns;
	u32 step_ns;
};

u32 sdbi_periods_nearest(const struct sdbi_periods *periods, u32 period_ns);
u32 sdbi_periods_at_most(const struct sdbi_periods *periods, u32 period_ns);
struct sdbi_periods sdbi_rates_periods(const struct sdbi_rates *rates);
struct sdbi_periods sdbi_rates_above(const struct sdbi_rates *rates, unsigned int floor_hz);
struct sdbi_periods sdbi_rates_only(const struct sdbi_rates *rates, u32 period_ns);
u32 sdbi_rates_usual_ns(const struct sdbi_rates *rates);
unsigned int sdbi_rates_code(const struct sdbi_rates *rates, u32 period_ns);
void sdbi_rates_fix(struct sdbi_rates *rates);
u32 sdbi_rates_calibrate(struct sdbi_rates *rates, u32 usual_ns);

#endif
