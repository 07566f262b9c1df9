/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_TIMING_BUS_SPEED_H
#define SDBI_TIMING_BUS_SPEED_H

#include <linux/time64.h>
#include <linux/types.h>

/*
 * The longest turn on the bus. A mutex is handed over to a waiter only after the
 * waiter has lost it once, so another device may wait for two. That is under 5 ms.
 */
#define SDBI_BURST_NS		(2350 * NSEC_PER_USEC)

#define SDBI_SPEED_SAMPLES	5

/**
 * struct sdbi_bus_speed - How long writing to the panel takes
 * @window_ns: the fixed time for each window
 * @byte_ps: the usual time for a byte, with its share of the pauses between bursts
 * @least_byte_ps: the shortest time that a byte may take
 * @burst_bytes: how much may be sent before other devices get the bus
 */
struct sdbi_bus_speed {
	u32 window_ns;
	u32 byte_ps;
	u32 least_byte_ps;
	u32 burst_bytes;
};

/**
 * struct sdbi_speed_filter - A running estimate of the bus's speed
 * @speed: the result
 * @clock_ps: the time for a byte within a burst, the median of @samples_ps
 * @samples_ps: that time, as measured in each of the last large windows
 * @next: the oldest sample
 * @granule: bursts are multiples of this many bytes
 * @max_burst: the longest burst that the bus allows
 */
struct sdbi_speed_filter {
	struct sdbi_bus_speed speed;
	u32 clock_ps;
	u32 samples_ps[SDBI_SPEED_SAMPLES];
	unsigned int next;
	unsigned int granule;
	unsigned int max_burst;
};

void sdbi_speed_filter_init(struct sdbi_speed_filter *filter, u32 byte_ps,
			    unsigned int granule, unsigned int max_burst);
void sdbi_speed_filter_add(struct sdbi_speed_filter *filter, unsigned int bytes, s64 elapsed_ns);
s64 sdbi_bytes_ns(unsigned int bytes, u32 byte_ps);

#endif
