/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_TIMING_SCANLINE_H
#define SDBI_TIMING_SCANLINE_H

#include <linux/ktime.h>
#include <linux/types.h>

/* How many readings are taken to find the beam, and how many of them in each period */
#define SDBI_SCANLINE_READINGS		12
#define SDBI_SCANLINE_PER_PERIOD	7

/* How far an extrapolated position may be off */
#define SDBI_SCANLINE_ERROR_LINES	4

/**
 * struct sdbi_gscan - A controller's answer to GSCAN
 * @time: when it ended
 * @bits: the first 32 bits on the bus, dummy clocks included
 */
struct sdbi_gscan {
	ktime_t time;
	u32 bits;
};

/**
 * struct sdbi_scanline - The beam's position, from readings of it
 * @total_lines: lines in a period
 * @dummy_bits: the bits that precede the line number in a reading
 * @period_ns: the measured period
 * @zero: when the line number was last 0
 * @base: an earlier such time, from which the period is measured
 */
struct sdbi_scanline {
	unsigned int total_lines;
	unsigned int dummy_bits;
	u32 period_ns;
	ktime_t zero;
	ktime_t base;
};

/* Takes in a change of the refresh rate. The next reading finds the beam again. */
static inline void sdbi_scanline_retune(struct sdbi_scanline *scanline, u32 period_ns)
{
	scanline->period_ns = period_ns;
	scanline->base = 0;
}

bool sdbi_scanline_lock(struct sdbi_scanline *scanline, unsigned int total_lines, u32 period_ns,
			const struct sdbi_gscan readings[SDBI_SCANLINE_READINGS]);
bool sdbi_scanline_is_zero(const struct sdbi_scanline *scanline, const struct sdbi_gscan *reading);
bool sdbi_scanline_is_fresh(const struct sdbi_scanline *scanline, ktime_t now);
bool sdbi_scanline_track(struct sdbi_scanline *scanline, const struct sdbi_gscan *reading);
bool sdbi_scanline_regain(struct sdbi_scanline *scanline, const struct sdbi_gscan *first,
			  const struct sdbi_gscan *second);

#endif
