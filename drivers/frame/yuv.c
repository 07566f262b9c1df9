// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * YCbCr to RGB, by ITU-R BT.601 and BT.709.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "frame/yuv.h"

/* The shares of red and blue in luma are given in ten-thousandths. */
#define SDBI_SHARE_ONE		10000

/* The fraction @n / @d, for samples that span @span of 255 levels */
static s16 sdbi_yuv_coefficient(u32 n, u32 d, u32 span)
{
	return DIV64_U64_ROUND_CLOSEST(mul_u32_u32(n, 255 << SDBI_YUV_COEFFICIENT_BITS),
				       mul_u32_u32(d, span));
}

struct sdbi_yuv_matrix sdbi_yuv_matrix(enum drm_color_encoding encoding,
				       enum drm_color_range range)
{
	const u32 one = SDBI_SHARE_ONE;
	u32 red = encoding == DRM_COLOR_YCBCR_BT709 ? 2126 : 2990;
	u32 blue = encoding == DRM_COLOR_YCBCR_BT709 ? 722 : 1140;
	u32 green = one - red - blue;
	bool full = range == DRM_COLOR_YCBCR_FULL_RANGE;
	u32 chroma_span = full ? 255 : 224;

	return (struct sdbi_yuv_matrix) {
		.y = sdbi_yuv_coefficient(1, 1, full ? 255 : 219),
		.red_v = sdbi_yuv_coefficient(2 * (one - red), one, chroma_span),
		.green_u = -sdbi_yuv_coefficient(2 * blue * (one - blue), green * one, chroma_span),
		.green_v = -sdbi_yuv_coefficient(2 * red * (one - red), green * one, chroma_span),
		.blue_u = sdbi_yuv_coefficient(2 * (one - blue), one, chroma_span),
		.black = full ? 0 : 16,
	};
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_yuv_matrix);

/* Each product is rounded, so that NEON can do the same in 16 bits. */
static int sdbi_yuv_product(int sample, int coefficient)
{
	const int shift = SDBI_YUV_COEFFICIENT_BITS - SDBI_YUV_PRODUCT_BITS;

	return (sample * coefficient + (1 << (shift - 1))) >> shift;
}

static u32 sdbi_yuv_level(int sum)
{
	return clamp((sum + (1 << (SDBI_YUV_PRODUCT_BITS - 1))) >> SDBI_YUV_PRODUCT_BITS, 0, 255);
}

void sdbi_yuv_to_xrgb8888(__le32 *line, const u8 *y, const u8 *u, const u8 *v,
			  unsigned int count, const struct sdbi_yuv_matrix *matrix)
{
	const struct sdbi_yuv_matrix m = *matrix;

	while (count--) {
		int luma = sdbi_yuv_product(*y++ - m.black, m.y);
		int cb = *u++ - 128, cr = *v++ - 128;
		u32 red = sdbi_yuv_level(luma + sdbi_yuv_product(cr, m.red_v));
		u32 green = sdbi_yuv_level(luma + sdbi_yuv_product(cb, m.green_u) +
					   sdbi_yuv_product(cr, m.green_v));
		u32 blue = sdbi_yuv_level(luma + sdbi_yuv_product(cb, m.blue_u));

		*line++ = cpu_to_le32(red << 16 | green << 8 | blue);
	}
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_yuv_to_xrgb8888);
