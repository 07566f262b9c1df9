/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_TIMING_GOVERNOR_H
#define SDBI_TIMING_GOVERNOR_H

#include <linux/ktime.h>
#include <linux/types.h>

/**
 * struct sdbi_governor - Decides when the refresh rate follows the load
 * @idle: the code of the rate for light loads; higher codes are slower
 * @rate: the code that the panel is to run at
 * @peak: the slowest code that an update has needed since @until was set
 * @heavy_time: when an update last needed a rate slower than @idle
 * @until: when the rate may go up again
 * @raise_time: when it last went up
 * @hold_ms: how long a lower rate outlasts the load that needed it
 */
struct sdbi_governor {
	unsigned int idle;
	unsigned int rate;
	unsigned int peak;
	ktime_t heavy_time;
	ktime_t until;
	ktime_t raise_time;
	unsigned int hold_ms;
};

void sdbi_governor_init(struct sdbi_governor *governor, unsigned int idle);
void sdbi_governor_add(struct sdbi_governor *governor, ktime_t now, unsigned int needed,
		       bool urgent);
void sdbi_governor_expire(struct sdbi_governor *governor, ktime_t now);

#endif
