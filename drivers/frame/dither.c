// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Ordered dithering. A pixel's threshold depends only on its place on the glass,
 * so a pixel that does not change always gives the same bits.
 *
 * The glass shows level n of a 4-bit channel as 17 * n, but cutting off the low
 * bits divides by 16. So a value is first scaled by 16 / 17, and likewise for 5
 * and 6 bits. That leaves room to add the threshold, and a colour that the wire
 * format has, such as black or white, comes out the same at every threshold.
 */

#include <linux/minmax.h>

#include "frame/dither.h"
#include "frame/orientation.h"

#define SDBI_DITHER_SIDE	4
#define SDBI_DITHER_BITS	4

/* The lowest bit of these channels in an XRGB8888 pixel */
#define SDBI_RED_BLUE		0x010001
#define SDBI_GREEN		0x000100

/* Bayer's matrix, in sixteenths of a level */
static const u8 sdbi_thresholds[SDBI_DITHER_SIDE][SDBI_DITHER_SIDE] = {
	{  0,  8,  2, 10 },
	{ 12,  4, 14,  6 },
	{  3, 11,  1,  9 },
	{ 15,  7, 13,  5 },
};

/* @x and @y are in the client's picture, and may be one pixel outside it. */
static u32 sdbi_dither_threshold(const struct sdbi_layout *layout, unsigned int orientation,
				 unsigned int x, unsigned int y)
{
	if (orientation & SDBI_TRANSPOSE)
		swap(x, y);
	if (orientation & SDBI_REFLECT_X)
		x = layout->width - 1 - x;
	if (orientation & SDBI_REFLECT_Y)
		y = layout->height - 1 - y;

	return sdbi_thresholds[y % SDBI_DITHER_SIDE][x % SDBI_DITHER_SIDE];
}

/* Dithers the pixels that share @threshold, all three channels at once. */
static __always_inline void sdbi_dither_phase(__le32 *pixel, const __le32 *end, u32 threshold,
					      unsigned int red_blue_bits, unsigned int green_bits)
{
	u32 red_blue_mask = (U8_MAX >> red_blue_bits) * SDBI_RED_BLUE;
	u32 green_mask = (U8_MAX >> green_bits) * SDBI_GREEN;
	u32 bias = (threshold >> (red_blue_bits - SDBI_DITHER_BITS)) * SDBI_RED_BLUE |
		   (threshold >> (green_bits - SDBI_DITHER_BITS)) * SDBI_GREEN;

	for (; pixel < end; pixel += SDBI_DITHER_SIDE) {
		u32 xrgb = le32_to_cpup(pixel);
		u32 top = (xrgb >> red_blue_bits & red_blue_mask) |
			  (xrgb >> green_bits & green_mask);

		*pixel = cpu_to_le32(xrgb - top + bias);
	}
}

/**
 * sdbi_dither_row() - Prepare pixels for being cut to the depth of the wire format
 * @line: a part of one row of a client's picture, as XRGB8888
 * @count: its pixels
 * @layout: the glass and the wire format
 * @orientation: from the picture to the glass
 * @x: the column of the picture at which @line starts
 * @y: the row of the picture
 */
void sdbi_dither_row(__le32 *line, unsigned int count, const struct sdbi_layout *layout,
		     unsigned int orientation, int x, int y)
{
	for (unsigned int i = 0; i < SDBI_DITHER_SIDE; i++) {
		u32 threshold = sdbi_dither_threshold(layout, orientation, x + i, y);

		switch (layout->format) {
		case SDBI_RGB444:
		case SDBI_XRGB4444:
			sdbi_dither_phase(line + i, line + count, threshold, 4, 4);
			break;
		case SDBI_RGB565:
			sdbi_dither_phase(line + i, line + count, threshold, 5, 6);
			break;
		case SDBI_RGB666:
			sdbi_dither_phase(line + i, line + count, threshold, 6, 6);
			break;
		}
	}
}
