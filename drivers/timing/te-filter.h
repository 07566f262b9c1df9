/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_TIMING_TE_FILTER_H
#define SDBI_TIMING_TE_FILTER_H

#include <linux/ktime.h>
#include <linux/types.h>

enum sdbi_te_fault {
	SDBI_TE_STABLE,
	SDBI_TE_SILENT,
	SDBI_TE_NOISY,
	SDBI_TE_INVERTED,
	SDBI_TE_FAULT_COUNT
};

/**
 * struct sdbi_te_filter - The period and the health of the TE signal
 * @fault: why the signal must not be followed at present, or SDBI_TE_STABLE
 * @period_ns: the measured period, or the expected one until @measured
 * @measured: the last interval confirmed @period_ns
 * @spread_percent: how much longer the period, or higher the rate, may be than expected
 * @min_ns: the shortest plausible period
 * @max_ns: the longest plausible period
 * @edge: time of the last edge, or 0 if none has come since the interrupt was enabled
 * @interval_ns: the interval that ended with that edge
 * @good: the number of plausible intervals in a row
 * @bad: the number of faults of each kind since the signal was last stable
 */
struct sdbi_te_filter {
	enum sdbi_te_fault fault;
	u32 period_ns;
	bool measured;
	unsigned int spread_percent;
	u32 min_ns;
	u32 max_ns;
	ktime_t edge;
	s64 interval_ns;
	unsigned int good;
	u8 bad[SDBI_TE_FAULT_COUNT];
};

void sdbi_te_filter_init(struct sdbi_te_filter *filter, u32 period_ns,
			 unsigned int spread_percent);
void sdbi_te_filter_retune(struct sdbi_te_filter *filter, u32 period_ns);
bool sdbi_te_filter_add_edge(struct sdbi_te_filter *filter, ktime_t now);
void sdbi_te_filter_add_fault(struct sdbi_te_filter *filter, enum sdbi_te_fault fault);

#endif
