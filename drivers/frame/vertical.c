// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The scaler's vertical pass, which is the only reader of a plane's framebuffer.
 *
 * That memory is often uncached, so each row is copied once, in one memcpy(),
 * and is held for as long as it is needed. Rows are then averaged byte by byte,
 * whatever the bytes mean.
 */

#include <linux/minmax.h>

#include <drm/drm_fourcc.h>

#include "frame/blend.h"
#include "frame/vertical.h"
#include "frame/source.h"

static u8 *sdbi_vertical_slot(const struct sdbi_vertical *pass, unsigned int slot)
{
	return pass->space + slot * SDBI_VERTICAL_PITCH(pass->to - pass->from);
}

static void sdbi_widen_argb1555(__le32 *line, const __le16 *raw, unsigned int count)
{
	while (count--) {
		u32 pixel = le16_to_cpup(raw++);
		u32 rgb = (pixel << 9 & 0xf80000) | (pixel << 6 & 0xf800) | (pixel << 3 & 0xf8);

		*line++ = cpu_to_le32((pixel >> 15) * 0xff000000 | rgb | (rgb >> 5 & 0x070707));
	}
}

static void sdbi_vertical_read_narrow(const struct sdbi_vertical *pass, void *line, size_t offset)
{
	unsigned int count = (pass->to - pass->from) / sizeof(u32);
	void *raw = sdbi_vertical_slot(pass, SDBI_ROW_TAPS);

	iosys_map_memcpy_from(raw, &pass->map, offset + pass->from / 2, count * sizeof(u16));
	if (pass->widen_from == DRM_FORMAT_ARGB1555)
		sdbi_widen_argb1555(line, raw, count);
	else if (SDBI_NEON && pass->neon)
		sdbi_widen_neon(line, raw, count);
	else
		sdbi_widen_rgb565(line, raw, count);
}

static void sdbi_vertical_read(const struct sdbi_vertical *pass, void *line, int y)
{
	size_t offset = (size_t)y * pass->pitch;

	if (pass->widen_from)
		sdbi_vertical_read_narrow(pass, line, offset);
	else
		iosys_map_memcpy_from(line, &pass->map, offset + pass->from, pass->to - pass->from);

	/* Otherwise the colours of transparent pixels would bleed into their neighbours. */
	if (pass->premultiply)
		sdbi_premultiply(line, (pass->to - pass->from) / sizeof(u32), pass->neon);
}

/* Rows are asked for from the top down, so the oldest can make room. */
static const u8 *sdbi_vertical_get(struct sdbi_vertical *pass, int y)
{
	unsigned int slot;

	for (slot = 0; slot < min_t(unsigned int, pass->reads, SDBI_ROW_TAPS); slot++)
		if (pass->held[slot] == y)
			return sdbi_vertical_slot(pass, slot);

	slot = pass->reads++ % SDBI_ROW_TAPS;
	pass->held[slot] = y;
	sdbi_vertical_read(pass, sdbi_vertical_slot(pass, slot), y);

	return sdbi_vertical_slot(pass, slot);
}

/* Every other byte of a word is summed at once, each in 16 bits. */
static __always_inline void sdbi_mix_words(u8 *dst, const u8 *const *lines,
					   const struct sdbi_row_taps taps, unsigned int count,
					   unsigned int bytes)
{
	const unsigned long ones = ULONG_MAX / U16_MAX, mask = ones * U8_MAX;

	for (unsigned int at = 0; at < bytes; at += sizeof(long)) {
		unsigned long even = ones * SDBI_WEIGHT_ONE / 2, odd = even;

		for (unsigned int i = 0; i < count; i++) {
			unsigned long word = *(const unsigned long *)(lines[i] + at);

			even += (word & mask) * taps.weights[i];
			odd += (word >> 8 & mask) * taps.weights[i];
		}
		*(unsigned long *)(dst + at) = (even >> SDBI_WEIGHT_BITS & mask) |
					       (odd >> SDBI_WEIGHT_BITS & mask) << 8;
	}
}

/* Returns row @y of the result, from byte @pass->from on. It lasts until the next call. */
const u8 *sdbi_vertical_scale(struct sdbi_vertical *pass, int y)
{
	struct sdbi_row_taps taps = sdbi_axis_row_taps(&pass->axis, y);
	u8 *mean = sdbi_vertical_slot(pass, SDBI_ROW_TAPS);
	unsigned int bytes = pass->to - pass->from;
	const u8 *lines[SDBI_ROW_TAPS] = { };

	for (unsigned int i = 0; i < taps.count; i++)
		lines[i] = sdbi_vertical_get(pass, taps.rows[i]);

	if (taps.count == 1)
		return lines[0];

	if (SDBI_NEON && pass->neon)
		sdbi_mix_rows_neon(mean, lines, taps.weights, bytes);
	else if (taps.count == 2)
		sdbi_mix_words(mean, lines, taps, 2, bytes);
	else
		sdbi_mix_words(mean, lines, taps, taps.count, bytes);

	return mean;
}

unsigned int sdbi_vertical_bytes_read(const struct sdbi_vertical *pass)
{
	return pass->reads * (pass->to - pass->from) / (pass->widen_from ? 2 : 1);
}
