/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FRAME_LAYOUT_H
#define SDBI_FRAME_LAYOUT_H

#include <drm/drm_rect.h>

#include "chips/format.h"

/* The longest side of any chip's frame memory */
#define SDBI_MAX_SIDE		480

/**
 * struct sdbi_layout - How a picture of the glass lies in a buffer
 * @format: the wire format that the buffer is in
 * @width: pixels across the glass
 * @height: rows of the glass
 * @lead: 1 if the first pair starts one column left of the glass, or else 0
 * @pairs: pixel pairs in a row
 * @pair_bytes: size of a pair
 * @pitch: bytes from row to row, a whole number of machine words
 *
 * Everything after conversion counts in pairs of pixels, aligned to the chip's
 * memory. A pair is whole bytes in each format and whole words on a 16-bit bus,
 * so no window ends in half a unit, which the datasheets leave undefined.
 */
struct sdbi_layout {
	enum sdbi_format format;
	unsigned int width;
	unsigned int height;
	unsigned int lead;
	unsigned int pairs;
	unsigned int pair_bytes;
	unsigned int pitch;
};

const char *sdbi_format_name(enum sdbi_format format);
void sdbi_layout_init(struct sdbi_layout *layout, enum sdbi_format format,
		      const struct drm_rect *glass);

#endif
