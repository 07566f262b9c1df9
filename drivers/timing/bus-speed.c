// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Estimates the bus's speed by timing the windows that are sent anyway. The clock
 * in the device tree is only an upper limit: SPI controllers round it down, and a
 * Raspberry Pi changes it with its load.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/sort.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "timing/bus-speed.h"

/* A first guess, typical of Linux's SPI stack */
#define SDBI_WINDOW_NS		(90 * NSEC_PER_USEC)

/* A window with less data says too little about the clock. */
#define SDBI_LARGE_BYTES	256

/* Keeps the arithmetic in range when a transfer stalls */
#define SDBI_MAX_BYTE_PS	(100 * NSEC_PER_USEC * PSEC_PER_NSEC)

s64 sdbi_bytes_ns(unsigned int bytes, u32 byte_ps)
{
	return div_u64(mul_u32_u32(bytes, byte_ps), PSEC_PER_NSEC);
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_bytes_ns);

/* Setting up a long transfer is about half of a window's fixed cost, and each burst pays it. */
static u32 sdbi_burst_pause_ns(const struct sdbi_speed_filter *filter)
{
	return filter->speed.window_ns / 2;
}

static int sdbi_compare_u32(const void *a, const void *b)
{
	const u32 *first = a, *second = b;

	return (*first > *second) - (*first < *second);
}

static void sdbi_speed_filter_update(struct sdbi_speed_filter *filter)
{
	struct sdbi_bus_speed *speed = &filter->speed;
	u32 sorted[SDBI_SPEED_SAMPLES];
	u32 burst;

	memcpy(sorted, filter->samples_ps, sizeof(sorted));
	sort(sorted, ARRAY_SIZE(sorted), sizeof(*sorted), sdbi_compare_u32, NULL);

	/* The median ignores a window that was slow because it was preempted. */
	filter->clock_ps = sorted[SDBI_SPEED_SAMPLES / 2];
	speed->least_byte_ps = sorted[0] - sorted[0] / 16;

	burst = div_u64((u64)SDBI_BURST_NS * PSEC_PER_NSEC, filter->clock_ps);
	burst = max(min(burst, filter->max_burst), filter->granule);
	speed->burst_bytes = rounddown(burst, filter->granule);
	speed->byte_ps = filter->clock_ps +
			 div_u64((u64)sdbi_burst_pause_ns(filter) * PSEC_PER_NSEC,
				 speed->burst_bytes);
}

/**
 * sdbi_speed_filter_init() - Start from the nominal speed
 * @filter: the filter
 * @byte_ps: the nominal time for a byte
 * @granule: bursts must be multiples of this many bytes
 * @max_burst: the longest burst that the bus allows
 */
void sdbi_speed_filter_init(struct sdbi_speed_filter *filter, u32 byte_ps,
			    unsigned int granule, unsigned int max_burst)
{
	*filter = (struct sdbi_speed_filter) {
		.speed.window_ns = SDBI_WINDOW_NS,
		.granule = granule,
		.max_burst = max_burst,
	};
	memset32(filter->samples_ps, byte_ps, SDBI_SPEED_SAMPLES);
	sdbi_speed_filter_update(filter);
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_speed_filter_init);

/**
 * sdbi_speed_filter_add() - Learn from a window that was sent
 * @filter: the filter
 * @bytes: its pixel data
 * @elapsed_ns: from its first command to the end of its last burst
 *
 * A small window measures the fixed cost, and a large one the clock. The time of
 * a window in between depends on both, so it is ignored.
 */
void sdbi_speed_filter_add(struct sdbi_speed_filter *filter, unsigned int bytes, s64 elapsed_ns)
{
	struct sdbi_bus_speed *speed = &filter->speed;
	s64 pixels_ns = sdbi_bytes_ns(bytes, filter->clock_ps);
	s64 window_ns = speed->window_ns;

	if (bytes >= SDBI_LARGE_BYTES && max(pixels_ns, elapsed_ns - window_ns) >= 3 * window_ns) {
		s64 pauses_ns = mul_u32_u32((bytes - 1) / speed->burst_bytes,
					    sdbi_burst_pause_ns(filter));
		u64 byte_ps;

		pixels_ns = max(elapsed_ns - window_ns - pauses_ns, elapsed_ns >> 3);
		byte_ps = div_u64(pixels_ns * PSEC_PER_NSEC, bytes);
		filter->samples_ps[filter->next] = clamp_t(u64, byte_ps, 1, SDBI_MAX_BYTE_PS);
		filter->next = (filter->next + 1) % SDBI_SPEED_SAMPLES;
	} else if (bytes <= speed->burst_bytes && pixels_ns <= window_ns) {
		s64 fixed_ns = clamp_t(s64, elapsed_ns - pixels_ns, NSEC_PER_USEC, 2 * window_ns);

		speed->window_ns = min_t(s64, (3 * window_ns + fixed_ns) >> 2, SDBI_BURST_NS);
	}

	sdbi_speed_filter_update(filter);
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_speed_filter_add);
