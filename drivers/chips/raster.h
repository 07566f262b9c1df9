/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_CHIPS_RASTER_H
#define SDBI_CHIPS_RASTER_H

#include <linux/types.h>

/**
 * struct sdbi_raster - The lines of one refresh period
 * @lines: rows of the frame memory, all of which are scanned
 * @total_lines: those rows and the porches together
 * @extra_lines: how many more lines the porches may have, where they are not known
 * @soonest_line: the fewest lines from a vblank until row 0 is scanned
 * @latest_line: the most lines from a vblank until row 0 is scanned
 * @pulse_lines: the fewest lines for which TE is active before a vblank
 *
 * A vblank is the end of a TE pulse.
 */
struct sdbi_raster {
	unsigned int lines;
	unsigned int total_lines;
	unsigned int extra_lines;
	int soonest_line;
	int latest_line;
	int pulse_lines;
};

/**
 * struct sdbi_rates - The refresh rates that a chip can safely be set to
 * @base_ns: the period at code 0
 * @step_ns: what each further code adds to the period
 * @first: the fastest code
 * @last: the slowest code
 * @usual: the code nearest 60 Hz
 * @min_hz: the datasheet's lower limit, or 0 if the rate cannot be chosen
 * @max_hz: the datasheet's upper limit
 *
 * A code is the value of the chip's frame rate register.
 */
struct sdbi_rates {
	u32 base_ns;
	u32 step_ns;
	unsigned int first;
	unsigned int last;
	unsigned int usual;
	unsigned int min_hz;
	unsigned int max_hz;
};

static inline u32 sdbi_rate_period_ns(const struct sdbi_rates *rates, unsigned int code)
{
	return rates->base_ns + code * rates->step_ns;
}

#endif
