/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FRAME_HORIZONTAL_H
#define SDBI_FRAME_HORIZONTAL_H

#include <linux/sizes.h>
#include <linux/types.h>

#include "frame/layer.h"
#include "frame/layout.h"
#include "frame/neon.h"

/* Enough for the gathers of a 1920-pixel row. A filter that needs more is run in C. */
#define SDBI_GATHER_SPACE	(SDBI_NEON ? SZ_128K : 0)

/**
 * struct sdbi_component - Where a kind of sample lies in a row: RGB, or one of Y, U and V
 * @plane: the plane of memory that holds it
 * @stride: bytes from sample to sample
 * @channels: 4 for RGB, or else 1
 * @offsets: of each channel in a sample; blue, green, red and alpha for RGB
 */
struct sdbi_component {
	u8 plane;
	u8 stride;
	u8 channels;
	u8 offsets[4];
};

/**
 * struct sdbi_horizontal - Scales one component horizontally
 * @component: its place in a row
 * @count: pixels in the result
 * @from: the first byte of a row that they need
 * @to: one past the last
 * @most_taps: the most samples in one of them
 * @as_is: a row already is the result
 * @gathers: the same filter for NEON, or NULL
 * @num_gathers: their number
 * @pixels: for each pixel, its first byte counted from @from, and its number of samples
 * @weights: of those samples, for pixel after pixel
 * @line: the result
 */
struct sdbi_horizontal {
	const struct sdbi_component *component;
	unsigned int count;
	unsigned int from;
	unsigned int to;
	unsigned int most_taps;
	bool as_is;
	const struct sdbi_neon_gather *gathers;
	unsigned int num_gathers;
	struct sdbi_column {
		u16 from;
		u16 taps;
	} pixels[SDBI_MAX_SIDE];
	u8 weights[SDBI_MAX_SOURCE_SIDE + 2 * SDBI_MAX_SIDE];
	u8 line[SDBI_MAX_SIDE * sizeof(u32) + SDBI_NEON_WINDOW] __aligned(SDBI_NEON_VECTOR);
};

void sdbi_horizontal_init(struct sdbi_horizontal *pass, const struct sdbi_component *component,
			  const struct sdbi_axis *axis, int x1, int x2);
void *sdbi_horizontal_use_neon(struct sdbi_horizontal *pass, void *space, const void *end);
const u8 *sdbi_horizontal_scale(struct sdbi_horizontal *pass, const u8 *row);

#endif
