// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Alpha blending, as KMS defines it. Each step serves two channels, one in each
 * half of a word.
 */

#include <linux/limits.h>
#include <linux/math.h>
#include <linux/string.h>

#include <asm/byteorder.h>

#include "frame/blend.h"
#include "frame/neon.h"

#define SDBI_HALVES		0x00ff00ff
#define SDBI_OPAQUE		0xff000000

/* Multiplies by @factor / 255, and rounds to nearest. */
static u32 sdbi_fade_halves(u32 halves, u32 factor)
{
	u32 product = (halves & SDBI_HALVES) * factor + 0x00800080;

	return (product + (product >> 8 & SDBI_HALVES)) >> 8 & SDBI_HALVES;
}

static u32 sdbi_fade(u32 pixel, u32 factor)
{
	return sdbi_fade_halves(pixel, factor) | sdbi_fade_halves(pixel >> 8, factor) << 8;
}

/* The sum saturates, because a client's colours may exceed their alpha. */
static u32 sdbi_over_halves(u32 above, u32 below, u32 transparency)
{
	u32 sum = (above & SDBI_HALVES) + sdbi_fade_halves(below, transparency);

	return (sum | (sum >> 8 & SDBI_HALVES) * U8_MAX) & SDBI_HALVES;
}

static u32 sdbi_over(u32 above, u32 below)
{
	u32 transparency = ~above >> 24;

	return sdbi_over_halves(above, below, transparency) |
	       sdbi_over_halves(above >> 8, below >> 8, transparency) << 8;
}

/* Multiplies the colours of ARGB8888 or ABGR8888 pixels by their alpha. NEON may overrun. */
void sdbi_premultiply(__le32 *line, unsigned int count, bool neon)
{
	if (SDBI_NEON && neon) {
		sdbi_premultiply_neon(line, count);
		return;
	}

	for (; count; count--, line++) {
		u32 pixel = le32_to_cpup(line);

		*line = cpu_to_le32(sdbi_fade(pixel | SDBI_OPAQUE, pixel >> 24));
	}
}

/* Lays @count pixels of @line over those from @dst on, which are XRGB8888. */
void sdbi_blend(const struct sdbi_blend *blend, __le32 *dst, const __le32 *line,
		unsigned int count)
{
	u32 opaque = blend->pixel_alpha ? 0 : SDBI_OPAQUE, alpha = blend->alpha;
	long step = blend->step;
	unsigned int done = 0;

	if (step == 1 && opaque && alpha == U8_MAX) {
		memcpy(dst, line, count * sizeof(*line));
		return;
	}

	if (SDBI_NEON && blend->neon && step == 1 && count >= SDBI_NEON_PIXELS) {
		done = round_down(count, SDBI_NEON_PIXELS);
		sdbi_blend_neon(dst, line, done / SDBI_NEON_PIXELS, alpha, opaque >> 24);
	}

	for (dst += done; done < count; done++, dst += step) {
		u32 pixel = le32_to_cpu(line[done]) | opaque;

		if (!pixel)
			continue;
		if (alpha != U8_MAX)
			pixel = sdbi_fade(pixel, alpha);
		if (pixel < SDBI_OPAQUE)
			pixel = sdbi_over(pixel, le32_to_cpup(dst));
		*dst = cpu_to_le32(pixel);
	}
}
