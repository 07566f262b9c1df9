// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Measures the period of the TE signal, and decides whether it can be followed.
 * A few faults mark it as unstable. A longer run of good pulses clears the mark.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/string.h>

#include "timing/te-filter.h"

/* A chip that changes its own rate causes up to three faults by that. */
#define SDBI_TE_BAD_LIMIT	6
#define SDBI_TE_GOOD_LIMIT	8

/**
 * sdbi_te_filter_retune() - Expect another period from the next edge on
 * @filter: the filter, whose opinion of the signal's health is kept
 * @period_ns: the new period, which counts as measured if the old one did
 */
void sdbi_te_filter_retune(struct sdbi_te_filter *filter, u32 period_ns)
{
	filter->period_ns = period_ns;
	filter->min_ns = period_ns / (100 + filter->spread_percent) * 100;
	filter->max_ns = period_ns / 100 * (100 + filter->spread_percent);
	filter->edge = 0;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_te_filter_retune);

/**
 * sdbi_te_filter_init() - Start by assuming that the signal is stable
 * @filter: the filter
 * @period_ns: the expected period
 * @spread_percent: how much longer the period, or higher the rate, may be
 */
void sdbi_te_filter_init(struct sdbi_te_filter *filter, u32 period_ns,
			 unsigned int spread_percent)
{
	*filter = (struct sdbi_te_filter) { .spread_percent = spread_percent };
	sdbi_te_filter_retune(filter, period_ns);
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_te_filter_init);

/**
 * sdbi_te_filter_add_fault() - Count a fault, and give up on the signal after several
 * @filter: the filter
 * @fault: its kind
 *
 * The signal is blamed for the kind that was seen most, not last, because an
 * interrupt that is only late can look silent or inverted too.
 */
void sdbi_te_filter_add_fault(struct sdbi_te_filter *filter, enum sdbi_te_fault fault)
{
	enum sdbi_te_fault most = SDBI_TE_NOISY;
	unsigned int total = 0;

	filter->good = 0;
	filter->measured = false;
	if (filter->fault)
		return;

	filter->bad[fault]++;
	for (int kind = SDBI_TE_SILENT; kind < SDBI_TE_FAULT_COUNT; kind++) {
		total += filter->bad[kind];
		if (filter->bad[kind] > filter->bad[most])
			most = kind;
	}

	if (total >= SDBI_TE_BAD_LIMIT)
		filter->fault = most;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_te_filter_add_fault);

static bool sdbi_te_filter_near(s64 a_ns, s64 b_ns)
{
	return abs(a_ns - b_ns) < b_ns >> 4;
}

/**
 * sdbi_te_filter_add_edge() - Take in the edge that ends a pulse
 * @filter: the filter
 * @now: when it came
 *
 * Return: true if it may be the start of a scan, false if it is a glitch.
 */
bool sdbi_te_filter_add_edge(struct sdbi_te_filter *filter, ktime_t now)
{
	s64 interval_ns = ktime_sub(now, filter->edge);
	s64 before_ns = filter->interval_ns;

	if (!filter->edge) {
		filter->edge = now;
		return true;
	}

	if (interval_ns < filter->min_ns) {
		sdbi_te_filter_add_fault(filter, SDBI_TE_NOISY);
		return false;
	}

	filter->edge = now;
	filter->interval_ns = interval_ns;

	if (filter->measured && sdbi_te_filter_near(interval_ns, filter->period_ns)) {
		/* Averaging takes out the interrupt's jitter. */
		filter->period_ns += ((s32)interval_ns - (s32)filter->period_ns) / 4;
	} else if (interval_ns <= filter->max_ns &&
		   (sdbi_te_filter_near(interval_ns, before_ns) ||
		    sdbi_te_filter_near(interval_ns, filter->period_ns))) {
		filter->period_ns = interval_ns;
		filter->measured = true;
	} else {
		sdbi_te_filter_add_fault(filter, SDBI_TE_NOISY);
		return true;
	}

	if (++filter->good >= SDBI_TE_GOOD_LIMIT) {
		filter->fault = SDBI_TE_STABLE;
		memset(filter->bad, 0, sizeof(filter->bad));
	}

	return true;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_te_filter_add_edge);
