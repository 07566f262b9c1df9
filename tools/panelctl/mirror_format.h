/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PANELCTL_MIRROR_FORMAT_H
#define PANELCTL_MIRROR_FORMAT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MAX_FORMAT_PLANES	3
/* Of the T-tiled layout: the rows that lie together, and the bytes and rows of a tile */
#define UTILE_ROWS		4
#define TILE_WIDTH_BYTES	128
#define TILE_ROWS		32

struct format {
	uint32_t fourcc;
	uint32_t shown_as;			/* by the panel's planes */
	uint8_t bytes[MAX_FORMAT_PLANES];	/* of a pixel, or of a sample of chroma */
	uint8_t hsub, vsub;
	struct channel {
		uint8_t shift, bits;
	} channels[4];				/* RGB only: blue, green, red and alpha */
};

/* NULL if it cannot be read */
const struct format *format_find(uint32_t fourcc);
bool format_is_yuv(const struct format *format);
bool format_has_alpha(const struct format *format);
int format_planes(const struct format *format);
/* The bytes that @width pixels take in one of the format's planes */
size_t format_row_bytes(const struct format *format, int plane, int width);
/* The rows of pixels that share a row of that plane */
int format_vsub(const struct format *format, int plane);

void format_to_argb(const struct format *format, uint32_t *argb, const uint8_t *pixels, int count);
/*
 * Read bytes @from up to @to of rows @y to @y + 3 of a T-tiled buffer, into the
 * same places of four linear @rows of that pitch. @y is a multiple of four.
 */
void untile_rows(uint8_t *rows, const uint8_t *tiled, size_t pitch, int y, size_t from, size_t to);

#endif
