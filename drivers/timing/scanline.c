// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Following the beam without a TE wire, from readings of the scan line.
 *
 * The number of dummy clocks ahead of the answer is not documented. A wrong
 * guess shifts the number, which then advances at least twice too fast or too
 * slow. A floating or stuck line does not advance like a beam under any guess.
 *
 * Line 0 says nothing of the beam. Real chips are reported to give it falsely after
 * a pixel write, and they may give it for the whole of the front porch.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math64.h>

#include "timing/beam.h"
#include "timing/scanline.h"

#define SDBI_LINE_BITS		16
#define SDBI_LINE_MASK		GENMASK(9, 0)

/* The count may include a few sync lines that the porches do not. */
#define SDBI_SYNC_LINES		2

/* The period is measured over this many scans: enough for precision, too few to miscount */
#define SDBI_MIN_BASELINE	4
#define SDBI_MAX_BASELINE	32

/* Of the readings that are taken to find the beam, this many may be 0. */
#define SDBI_MAX_ZEROS		3

/* The position is good for this many scans without a new reading. */
#define SDBI_FRESH_PERIODS	3

static int sdbi_line(const struct sdbi_scanline *scanline, const struct sdbi_gscan *reading)
{
	return reading->bits >> (32 - SDBI_LINE_BITS - scanline->dummy_bits) & SDBI_LINE_MASK;
}

static bool sdbi_line_exists(const struct sdbi_scanline *scanline, int line)
{
	return line && line < scanline->total_lines + SDBI_SYNC_LINES;
}

bool sdbi_scanline_is_zero(const struct sdbi_scanline *scanline, const struct sdbi_gscan *reading)
{
	return !sdbi_line(scanline, reading);
}

/* Returns whether the last accepted reading is recent enough to go on without another. */
bool sdbi_scanline_is_fresh(const struct sdbi_scanline *scanline, ktime_t now)
{
	/* After a change of rate there is no base until a reading has been accepted. */
	return scanline->base &&
	       ktime_sub(now, scanline->zero) < (s64)SDBI_FRESH_PERIODS * scanline->period_ns;
}

static u32 sdbi_line_ns(const struct sdbi_scanline *scanline)
{
	return scanline->period_ns / scanline->total_lines;
}

static ktime_t sdbi_zero(const struct sdbi_scanline *scanline, const struct sdbi_gscan *reading)
{
	return ktime_sub_ns(reading->time, sdbi_line(scanline, reading) * sdbi_line_ns(scanline));
}

/* Returns the lines from one reading to the next, or -1 if no beam could move that way. */
static int sdbi_advance(const struct sdbi_scanline *scanline, const struct sdbi_gscan *first,
			const struct sdbi_gscan *second)
{
	int expected = ktime_divns(ktime_sub(second->time, first->time), sdbi_line_ns(scanline));
	int from = sdbi_line(scanline, first), to = sdbi_line(scanline, second);
	int total = scanline->total_lines;
	int lines = to - from;

	if (!sdbi_line_exists(scanline, from) || !sdbi_line_exists(scanline, to))
		return -1;

	lines += DIV_ROUND_CLOSEST(expected - lines, total) * total;

	return abs(lines - expected) <= expected / 5 + 2 + SDBI_SYNC_LINES ? lines : -1;
}

/* Returns whether the readings show a beam at the present count of dummy bits. */
static bool sdbi_scanline_fit(struct sdbi_scanline *scanline, const struct sdbi_gscan *readings)
{
	const struct sdbi_gscan *first = NULL, *last = NULL;
	unsigned int zeros = 0;
	int sum = 0;

	for (unsigned int i = 0; i < SDBI_SCANLINE_READINGS; i++) {
		const struct sdbi_gscan *reading = &readings[i];

		if (sdbi_scanline_is_zero(scanline, reading)) {
			if (++zeros > SDBI_MAX_ZEROS)
				return false;
			continue;
		}

		if (first) {
			int lines = sdbi_advance(scanline, last, reading);

			if (lines <= 0)
				return false;
			sum += lines;
		} else {
			first = reading;
		}
		last = reading;
	}

	scanline->period_ns = div_u64(ktime_sub(last->time, first->time) * scanline->total_lines,
				      sum);
	scanline->zero = sdbi_zero(scanline, last);
	scanline->base = scanline->zero;

	return true;
}

/**
 * sdbi_scanline_lock() - Find the beam in a series of readings
 * @scanline: the result
 * @total_lines: lines in a period
 * @period_ns: the expected period
 * @readings: about SDBI_SCANLINE_PER_PERIOD of them to a period
 *
 * Return: whether they show a beam.
 */
bool sdbi_scanline_lock(struct sdbi_scanline *scanline, unsigned int total_lines, u32 period_ns,
			const struct sdbi_gscan readings[SDBI_SCANLINE_READINGS])
{
	*scanline = (struct sdbi_scanline) { .total_lines = total_lines, .period_ns = period_ns };

	for (; scanline->dummy_bits <= 32 - SDBI_LINE_BITS; scanline->dummy_bits++)
		if (sdbi_scanline_fit(scanline, readings))
			return true;

	return false;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_scanline_lock);

/* Returns how much later @zero is than the nearest scan start that @known predicts. */
static s32 sdbi_error_ns(const struct sdbi_scanline *scanline, ktime_t known, ktime_t zero)
{
	u32 period_ns = scanline->period_ns;

	return ktime_sub(zero, sdbi_beam_next_vblank(known, period_ns,
						     ktime_sub_ns(zero, period_ns / 2)));
}

static void sdbi_scanline_accept(struct sdbi_scanline *scanline, ktime_t zero)
{
	s64 periods = div_s64(ktime_sub(zero, scanline->base) + scanline->period_ns / 2,
			      scanline->period_ns);
	s32 error_ns = sdbi_error_ns(scanline, scanline->base, zero);

	scanline->zero = zero;
	if (periods < SDBI_MIN_BASELINE)
		return;

	/* An oscillator drifts slowly, so anything over 1 % is a jump in phase. */
	if (periods <= SDBI_MAX_BASELINE && abs(error_ns) < scanline->period_ns / 100 * periods)
		scanline->period_ns += error_ns / (int)periods;
	scanline->base = zero;
}

/**
 * sdbi_scanline_track() - Keep up with the beam
 * @scanline: the state, locked on to the beam
 * @reading: a new reading
 *
 * Return: whether the reading is near the predicted line, and so was accepted.
 */
bool sdbi_scanline_track(struct sdbi_scanline *scanline, const struct sdbi_gscan *reading)
{
	ktime_t zero = sdbi_zero(scanline, reading);

	if (!sdbi_line_exists(scanline, sdbi_line(scanline, reading)) ||
	    abs(sdbi_error_ns(scanline, scanline->zero, zero)) >
	    SDBI_SCANLINE_ERROR_LINES * sdbi_line_ns(scanline))
		return false;

	sdbi_scanline_accept(scanline, zero);

	return true;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_scanline_track);

/**
 * sdbi_scanline_regain() - Find the beam again, as after an idle time
 * @scanline: the state, locked on to the beam at some earlier time
 * @first: a reading
 * @second: another, a part of a period later
 *
 * Return: whether they show a beam.
 */
bool sdbi_scanline_regain(struct sdbi_scanline *scanline, const struct sdbi_gscan *first,
			  const struct sdbi_gscan *second)
{
	if (sdbi_advance(scanline, first, second) <= 0)
		return false;

	sdbi_scanline_accept(scanline, sdbi_zero(scanline, second));

	return true;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_scanline_regain);
