/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_TIMING_GOVERNOR_H
#define SDBI_TIMING_GOVERNOR_H

#include <linux/ktime.h>
#include <linux/types.h>

/**
 * struct sdbi_governor - Decides when the refresh period follows the load
 * @light_ns: the period for light loads
 * @step_ns: from one of the chip's periods to the next
 * @period_ns: the period that the panel is to run at
 * @peak_ns: the longest period that an update has needed since @until was set
 * @heavy_time: when an update last needed a longer period than @light_ns
 * @until: when the rate may go up again
 * @raise_time: when it last went up
 * @hold_ms: how long a lower rate outlasts the load that needed it
 */
struct sdbi_governor {
	u32 light_ns;
	u32 step_ns;
	u32 period_ns;
	u32 peak_ns;
	ktime_t heavy_time;
	ktime_t until;
	ktime_t raise_time;
	unsigned int hold_ms;
};

void sdbi_governor_init(struct sdbi_governor *governor, u32 light_ns, u32 step_ns);
void sdbi_governor_add(struct sdbi_governor *governor, ktime_t now, u32 needed_ns, bool urgent);
void sdbi_governor_expire(struct sdbi_governor *governor, ktime_t now);

#endif
