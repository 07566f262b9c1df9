/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FRAME_NEON_H
#define SDBI_FRAME_NEON_H

#include <linux/build_bug.h>
#include <linux/types.h>

#include "frame/axis.h"
#include "frame/yuv.h"

#define SDBI_NEON		(IS_ENABLED(CONFIG_ARM64) && IS_ENABLED(CONFIG_KERNEL_MODE_NEON))

#if SDBI_NEON
#include <linux/fpu.h>
#else
#define kernel_fpu_available()	false
#define kernel_fpu_begin()	do { } while (0)
#define kernel_fpu_end()	do { } while (0)
#endif

/* A block of pixels, for the loops that count in blocks */
#define SDBI_NEON_PIXELS	16

/* A register, and the four that are loaded at once */
#define SDBI_NEON_VECTOR	16
#define SDBI_NEON_WINDOW	64

/**
 * struct sdbi_neon_gather - How to make up to a vector of bytes from a window of a row
 * @from: where the window starts in the row
 * @bytes: how many bytes are made
 * @taps: for each byte, places in the window and their weights
 */
struct sdbi_neon_gather {
	u32 from;
	u32 bytes;
	struct sdbi_neon_tap {
		u8 places[SDBI_NEON_VECTOR];
		u8 weights[SDBI_NEON_VECTOR];
	} taps[];
};

static_assert(SDBI_WEIGHT_BITS == 7 && SDBI_YUV_COEFFICIENT_BITS == 13 &&
	      SDBI_YUV_PRODUCT_BITS == 5);

/* These take at least one block, and touch nothing beyond the last. */
void sdbi_swap_bytes_neon(u8 *rgb565, unsigned int blocks);
void sdbi_narrow_neon(u8 *rgb565be, const u8 *xrgb8888, unsigned int blocks);
void sdbi_pair_up_neon(u8 *dst, long dst_step, const u8 *left, const u8 *right,
		       unsigned int blocks);
void sdbi_blend_neon(__le32 *dst, const __le32 *line, unsigned int blocks, unsigned int alpha,
		     unsigned int least_pixel_alpha);

/* These may read and write up to a window beyond their buffers. */
void sdbi_widen_neon(u8 *xrgb8888, const u8 *rgb565, unsigned int count);
void sdbi_premultiply_neon(__le32 *line, unsigned int count);
void sdbi_yuv_to_xrgb8888_neon(__le32 *line, const u8 *y, const u8 *u, const u8 *v,
			       unsigned int count, const struct sdbi_yuv_matrix *matrix);

/* So may this. There are at least two rows, and a weight of 0 ends them. */
void sdbi_mix_rows_neon(u8 *dst, const u8 *const rows[SDBI_ROW_TAPS],
			const u8 weights[SDBI_ROW_TAPS], unsigned int bytes);

/* So may this. The gathers lie end to end, and each has @taps taps, at least two. */
void sdbi_gather_neon(u8 *dst, const u8 *row, const struct sdbi_neon_gather *gathers,
		      unsigned int count, unsigned int taps);

#endif
