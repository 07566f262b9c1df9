/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FRAME_VERTICAL_H
#define SDBI_FRAME_VERTICAL_H

#include <linux/iosys-map.h>
#include <linux/math.h>
#include <linux/types.h>

#include "frame/axis.h"
#include "frame/neon.h"

/* The working space for rows of @bytes, a whole number of windows */
#define SDBI_VERTICAL_PITCH(bytes)	(round_up(bytes, SDBI_NEON_WINDOW) + SDBI_NEON_WINDOW)
#define SDBI_VERTICAL_SPACE(bytes)	((SDBI_ROW_TAPS + 1) * SDBI_VERTICAL_PITCH(bytes))

/**
 * struct sdbi_vertical - Scales one plane of a framebuffer's memory vertically
 * @map: the plane
 * @pitch: bytes from row to row
 * @axis: along its columns
 * @widen_from: the fourcc of 16-bit RGB, which is widened to 32 bits once read; or 0
 * @premultiply: the colours are to be multiplied by their alpha once read
 * @from: the first byte that is wanted of each row, counted once it is widened
 * @to: one past the last
 * @neon: NEON may be used
 * @space: SDBI_VERTICAL_SPACE(@to - @from) bytes, for the rows that are held and their mean
 * @held: the rows that were read last
 * @reads: how many rows have been read; start at 0
 */
struct sdbi_vertical {
	struct iosys_map map;
	unsigned int pitch;
	struct sdbi_axis axis;
	u32 widen_from;
	bool premultiply;
	unsigned int from;
	unsigned int to;
	bool neon;
	u8 *space;
	int held[SDBI_ROW_TAPS];
	unsigned int reads;
};

const u8 *sdbi_vertical_scale(struct sdbi_vertical *pass, int y);
unsigned int sdbi_vertical_bytes_read(const struct sdbi_vertical *pass);

#endif
