/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FRAME_AXIS_H
#define SDBI_FRAME_AXIS_H

#include <linux/bits.h>
#include <linux/types.h>

/* The weights of the samples that make up one pixel add up to SDBI_WEIGHT_ONE. */
#define SDBI_WEIGHT_BITS	7
#define SDBI_WEIGHT_ONE		((u32)BIT(SDBI_WEIGHT_BITS))

/* The most source rows that go into one row that is shown */
#define SDBI_ROW_TAPS		4

/**
 * struct sdbi_axis - Where pixels lie in their source, along one of its axes
 * @origin: the place in the source at which pixel 0 starts, with 24 bits of fraction
 * @step: the length of a pixel in the source, likewise; below 128
 * @first: the first sample that may be read
 * @end: one past the last
 * @nearest: enlarge by repeating samples
 */
struct sdbi_axis {
	s64 origin;
	u32 step;
	int first;
	int end;
	bool nearest;
};

/**
 * struct sdbi_row_taps - The source rows of one row that is shown
 * @count: their number
 * @rows: the rows, from the top down
 * @weights: the weight of each; 0 from @count on
 */
struct sdbi_row_taps {
	unsigned int count;
	int rows[SDBI_ROW_TAPS];
	u8 weights[SDBI_ROW_TAPS];
};

struct sdbi_axis sdbi_axis(int src1, int src2, s64 dst1, s64 dst2, bool nearest);
struct sdbi_axis sdbi_axis_subsampled(const struct sdbi_axis *axis, unsigned int factor);
unsigned int sdbi_axis_weigh(const struct sdbi_axis *axis, int pixel, int *first, u8 *weights);
struct sdbi_row_taps sdbi_axis_row_taps(const struct sdbi_axis *axis, int pixel);
void sdbi_axis_reach(const struct sdbi_axis *axis, int *from, int *to);

#endif
