/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FRAME_YUV_H
#define SDBI_FRAME_YUV_H

#include <linux/types.h>

#include <drm/drm_color_mgmt.h>

/* The bits of fraction in a coefficient, and in its product with a sample */
#define SDBI_YUV_COEFFICIENT_BITS	13
#define SDBI_YUV_PRODUCT_BITS		5

/**
 * struct sdbi_yuv_matrix - Coefficients from YCbCr to RGB, in the order that NEON loads them
 * @y: of luma, in all three colours
 * @red_v: of Cr, in red
 * @green_u: of Cb, in green
 * @green_v: of Cr, in green
 * @blue_u: of Cb, in blue
 * @black: the luma of black
 */
struct sdbi_yuv_matrix {
	s16 y;
	s16 red_v;
	s16 green_u;
	s16 green_v;
	s16 blue_u;
	s16 black;
} __aligned(16);

struct sdbi_yuv_matrix sdbi_yuv_matrix(enum drm_color_encoding encoding,
				       enum drm_color_range range);
void sdbi_yuv_to_xrgb8888(__le32 *line, const u8 *y, const u8 *u, const u8 *v,
			  unsigned int count, const struct sdbi_yuv_matrix *matrix);

#endif
