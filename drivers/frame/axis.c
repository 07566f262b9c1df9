// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The scaler's filter, along one axis.
 *
 * A pixel is the mean of the source under a box around its centre. To shrink,
 * the box is as long as the pixel, which averages by area. To enlarge, it is as
 * long as a sample, which interpolates linearly; or it is a point, for nearest.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "frame/axis.h"

#define SDBI_STEP_BITS		24
#define SDBI_STEP_ONE		((u32)BIT(SDBI_STEP_BITS))

/* Beyond this ratio, some source rows are not read. */
#define SDBI_MAX_ROWS_READ	3

/* Maps @src1 to @src2 onto @dst1 to @dst2. All are 16.16, and neither range is empty. */
struct sdbi_axis sdbi_axis(int src1, int src2, s64 dst1, s64 dst2, bool nearest)
{
	/* Rounded up, so that a centre on the border of two samples is always in the second. */
	u32 step = DIV64_U64_ROUND_UP((u64)(src2 - src1) << SDBI_STEP_BITS, dst2 - dst1);

	return (struct sdbi_axis) {
		.origin = ((s64)src1 << (SDBI_STEP_BITS - 16)) - (dst1 * step >> 16),
		.step = step,
		.first = src1 >> 16,
		.end = DIV_ROUND_UP(src2, 1 << 16),
		.nearest = nearest,
	};
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_axis);

/* The same axis, for samples that each lie in the middle of @factor of the source's pixels */
struct sdbi_axis sdbi_axis_subsampled(const struct sdbi_axis *axis, unsigned int factor)
{
	return (struct sdbi_axis) {
		.origin = div_s64(axis->origin, factor),
		.step = DIV_ROUND_UP(axis->step, factor),
		.first = axis->first / factor,
		.end = DIV_ROUND_UP(axis->end, factor),
		.nearest = axis->nearest,
	};
}

/* Returns 16.16. */
static int sdbi_axis_centre(const struct sdbi_axis *axis, int pixel)
{
	return (axis->origin + (s64)pixel * axis->step + axis->step / 2) >> (SDBI_STEP_BITS - 16);
}

static int sdbi_axis_clamp(const struct sdbi_axis *axis, int sample)
{
	return clamp(sample, axis->first, axis->end - 1);
}

/* Returns the length of the box, as 16.16. */
static int sdbi_axis_box(const struct sdbi_axis *axis)
{
	if (axis->step > SDBI_STEP_ONE)
		return axis->step >> (SDBI_STEP_BITS - 16);

	return axis->nearest ? 0 : 1 << 16;
}

/**
 * sdbi_axis_weigh() - Find the samples that make up a pixel
 * @axis: the axis
 * @pixel: the pixel
 * @first: receives the first of the samples, which are consecutive
 * @weights: receives the weight of each
 *
 * Return: their number, which is at most one more than the box's length rounded up.
 */
unsigned int sdbi_axis_weigh(const struct sdbi_axis *axis, int pixel, int *first, u8 *weights)
{
	int centre = sdbi_axis_centre(axis, pixel), box = sdbi_axis_box(axis);
	int from = max(centre - box / 2, axis->first << 16);
	int to = min(centre + box / 2, axis->end << 16);
	unsigned int count = 0, given = 0;

	if (from >= to) {
		*first = sdbi_axis_clamp(axis, centre >> 16);
		*weights = SDBI_WEIGHT_ONE;
		return 1;
	}

	/* The running sum is rounded, and not each weight, so that they add up exactly. */
	*first = from >> 16;
	for (int edge = (*first + 1) << 16; edge < to; edge += 1 << 16) {
		unsigned int sum = DIV_ROUND_CLOSEST((edge - from) * SDBI_WEIGHT_ONE, to - from);

		if (sum == SDBI_WEIGHT_ONE)
			break;
		if (sum)
			weights[count++] = sum - given;
		else
			++*first;
		given = sum;
	}
	weights[count] = SDBI_WEIGHT_ONE - given;

	return count + 1;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_axis_weigh);

/*
 * Like sdbi_axis_weigh(), but it spares reads of what may be uncached memory.
 * Where only three rows are read, they are an odd distance apart and weigh 1:2:1.
 * Then odd and even rows count the same, so that stripes of one row turn grey.
 */
struct sdbi_row_taps sdbi_axis_row_taps(const struct sdbi_axis *axis, int pixel)
{
	int middle = sdbi_axis_centre(axis, pixel) >> 16;
	int distance = axis->step / SDBI_STEP_ONE / 4 | 1;
	struct sdbi_row_taps taps = { };

	if (sdbi_axis_box(axis) > SDBI_MAX_ROWS_READ << 16)
		return (struct sdbi_row_taps) {
			.count = SDBI_MAX_ROWS_READ,
			.rows = { sdbi_axis_clamp(axis, middle - distance),
				  sdbi_axis_clamp(axis, middle),
				  sdbi_axis_clamp(axis, middle + distance) },
			.weights = { SDBI_WEIGHT_ONE / 4, SDBI_WEIGHT_ONE / 2,
				     SDBI_WEIGHT_ONE / 4 },
		};

	taps.count = sdbi_axis_weigh(axis, pixel, taps.rows, taps.weights);
	for (unsigned int i = 1; i < taps.count; i++)
		taps.rows[i] = taps.rows[0] + i;

	return taps;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_axis_row_taps);

/* Turns a range of samples into a range of pixels that holds all which lie over them. */
void sdbi_axis_reach(const struct sdbi_axis *axis, int *from, int *to)
{
	/* Division rounds towards zero, and pixels may be negative. */
	*from = div64_s64((s64)*from * SDBI_STEP_ONE - axis->origin, axis->step) - 1;
	*to = div64_s64((s64)*to * SDBI_STEP_ONE - axis->origin, axis->step) + 1;
}
