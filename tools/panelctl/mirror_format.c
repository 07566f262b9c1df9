// SPDX-License-Identifier: GPL-2.0-or-later
/* The pixel formats that the mirror reads, and the T-tiled layout of a Raspberry Pi 0 to 3. */

#include <drm_fourcc.h>
#include <endian.h>
#include <string.h>

#include "mirror_format.h"
#include "util.h"

#define TILE_BYTES		4096
#define SUBTILE_BYTES		1024
#define SUBTILE_WIDTH_BYTES	64
#define SUBTILE_ROWS		16
#define UTILE_WIDTH_BYTES	16

/* Of a channel with more than 8 bits, only the highest 8 are listed. */
#define RGB(name, shown_as, bytes, ...) \
	{ DRM_FORMAT_##name, DRM_FORMAT_##shown_as, { bytes }, 1, 1, { __VA_ARGS__ } }
#define YUV(name, shown_as, vsub, ...) \
	{ DRM_FORMAT_##name, DRM_FORMAT_##shown_as, { __VA_ARGS__ }, 2, vsub, { } }

static const struct format formats[] = {
	RGB(XRGB8888, XRGB8888, 4, { 0, 8 }, { 8, 8 }, { 16, 8 }),
	RGB(ARGB8888, ARGB8888, 4, { 0, 8 }, { 8, 8 }, { 16, 8 }, { 24, 8 }),
	RGB(XBGR8888, XBGR8888, 4, { 16, 8 }, { 8, 8 }, { 0, 8 }),
	RGB(ABGR8888, ABGR8888, 4, { 16, 8 }, { 8, 8 }, { 0, 8 }, { 24, 8 }),
	RGB(RGB888, RGB888, 3, { 0, 8 }, { 8, 8 }, { 16, 8 }),
	RGB(BGR888, BGR888, 3, { 16, 8 }, { 8, 8 }, { 0, 8 }),
	RGB(RGB565, RGB565, 2, { 0, 5 }, { 5, 6 }, { 11, 5 }),
	RGB(BGR565, BGR565, 2, { 11, 5 }, { 5, 6 }, { 0, 5 }),
	RGB(ARGB1555, ARGB1555, 2, { 0, 5 }, { 5, 5 }, { 10, 5 }, { 15, 1 }),
	YUV(NV12, NV12, 2, 1, 2),
	YUV(NV21, NV21, 2, 1, 2),
	YUV(YUV420, YUV420, 2, 1, 1, 1),
	YUV(YVU420, YVU420, 2, 1, 1, 1),
	YUV(YUYV, YUYV, 1, 2),
	YUV(UYVY, UYVY, 1, 2),

	/* Shown with every other row of their chroma */
	YUV(NV16, NV12, 1, 1, 2),
	YUV(NV61, NV21, 1, 1, 2),
	YUV(YUV422, YUV420, 1, 1, 1, 1),
	YUV(YVU422, YVU420, 1, 1, 1, 1),

	/* Converted */
	RGB(RGBX8888, XRGB8888, 4, { 8, 8 }, { 16, 8 }, { 24, 8 }),
	RGB(RGBA8888, ARGB8888, 4, { 8, 8 }, { 16, 8 }, { 24, 8 }, { 0, 8 }),
	RGB(BGRX8888, XRGB8888, 4, { 24, 8 }, { 16, 8 }, { 8, 8 }),
	RGB(BGRA8888, ARGB8888, 4, { 24, 8 }, { 16, 8 }, { 8, 8 }, { 0, 8 }),
	RGB(XRGB2101010, XRGB8888, 4, { 2, 8 }, { 12, 8 }, { 22, 8 }),
	RGB(ARGB2101010, ARGB8888, 4, { 2, 8 }, { 12, 8 }, { 22, 8 }, { 30, 2 }),
	RGB(XBGR2101010, XRGB8888, 4, { 22, 8 }, { 12, 8 }, { 2, 8 }),
	RGB(ABGR2101010, ARGB8888, 4, { 22, 8 }, { 12, 8 }, { 2, 8 }, { 30, 2 }),
	RGB(XRGB16161616, XRGB8888, 8, { 8, 8 }, { 24, 8 }, { 40, 8 }),
	RGB(ARGB16161616, ARGB8888, 8, { 8, 8 }, { 24, 8 }, { 40, 8 }, { 56, 8 }),
	RGB(XRGB1555, XRGB8888, 2, { 0, 5 }, { 5, 5 }, { 10, 5 }),
	RGB(XRGB4444, XRGB8888, 2, { 0, 4 }, { 4, 4 }, { 8, 4 }),
	RGB(ARGB4444, ARGB8888, 2, { 0, 4 }, { 4, 4 }, { 8, 4 }, { 12, 4 }),
	RGB(RGB332, XRGB8888, 1, { 0, 2 }, { 2, 3 }, { 5, 3 }),
};

const struct format *format_find(uint32_t fourcc)
{
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
		if (formats[i].fourcc == fourcc)
			return &formats[i];

	return NULL;
}

bool format_is_yuv(const struct format *format)
{
	return !format->channels[0].bits;
}

bool format_has_alpha(const struct format *format)
{
	return format->channels[3].bits;
}

int format_planes(const struct format *format)
{
	return 1 + !!format->bytes[1] + !!format->bytes[2];
}

size_t format_row_bytes(const struct format *format, int plane, int width)
{
	return (size_t)width / (plane ? format->hsub : 1) * format->bytes[plane];
}

int format_vsub(const struct format *format, int plane)
{
	return plane ? format->vsub : 1;
}

static uint64_t load_pixel(const uint8_t *pixel, int bytes)
{
	uint64_t value = 0;
	uint32_t word;

	if (bytes == sizeof(word)) {
		memcpy(&word, pixel, sizeof(word));
		return le32toh(word);
	}

	while (bytes--)
		value = value << 8 | pixel[bytes];

	return value;
}

void format_to_argb(const struct format *format, uint32_t *argb, const uint8_t *pixels, int count)
{
	uint32_t opaque = format_has_alpha(format) ? 0 : 0xff000000;
	uint32_t masks[4], gains[4];

	for (int i = 0; i < 4; i++) {
		masks[i] = (1 << format->channels[i].bits) - 1;
		gains[i] = masks[i] ? 0xffff / masks[i] : 0;
	}

	for (; count--; pixels += format->bytes[0]) {
		uint64_t pixel = load_pixel(pixels, format->bytes[0]);
		uint32_t result = opaque;

		for (int i = 0; i < 4; i++)
			result |= (pixel >> format->channels[i].shift & masks[i]) * gains[i] >> 8
				  << 8 * i;
		*argb++ = result;
	}
}

/* Where the subtile lies that holds byte @x of row @y. drm_fourcc.h describes the layout. */
static size_t subtile_offset(size_t pitch, size_t x, int y)
{
	size_t tiles_across = pitch / TILE_WIDTH_BYTES, tile = x / TILE_WIDTH_BYTES;
	bool right = x / SUBTILE_WIDTH_BYTES % 2, later = y / SUBTILE_ROWS % 2;
	/* The subtiles follow a U, which odd rows of tiles turn round. */
	int subtile = right ? 3 - later : later;

	if (y / TILE_ROWS % 2) {
		tile = tiles_across - 1 - tile;
		subtile ^= 2;
	}

	return (y / TILE_ROWS * tiles_across + tile) * TILE_BYTES + subtile * SUBTILE_BYTES;
}

void untile_rows(uint8_t *rows, const uint8_t *tiled, size_t pitch, int y, size_t from, size_t to)
{
	uint8_t utiles[SUBTILE_WIDTH_BYTES / UTILE_WIDTH_BYTES][UTILE_ROWS][UTILE_WIDTH_BYTES];

	tiled += y % SUBTILE_ROWS / UTILE_ROWS * sizeof(utiles);
	for (size_t x = from - from % SUBTILE_WIDTH_BYTES; x < to; x += SUBTILE_WIDTH_BYTES) {
		/* Uncached memory is read fastest in order. */
		memcpy(utiles, tiled + subtile_offset(pitch, x, y), sizeof(utiles));
#pragma GCC unroll 4
		for (int row = 0; row < UTILE_ROWS; row++)
#pragma GCC unroll 4
			for (size_t i = 0; i < ARRAY_SIZE(utiles); i++)
				memcpy(rows + row * pitch + x + i * UTILE_WIDTH_BYTES,
				       utiles[i][row], UTILE_WIDTH_BYTES);
	}
}
