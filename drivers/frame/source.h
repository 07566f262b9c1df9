/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FRAME_SOURCE_H
#define SDBI_FRAME_SOURCE_H

#include <linux/iosys-map.h>
#include <linux/types.h>

#include "frame/layout.h"

#define SDBI_GAMMA_SIZE		256

struct sdbi_gamma {
	u8 red[SDBI_GAMMA_SIZE];
	u8 green[SDBI_GAMMA_SIZE];
	u8 blue[SDBI_GAMMA_SIZE];
};

/**
 * struct sdbi_source - A client's picture
 * @map: its first visible pixel
 * @pitch: bytes from row to row
 * @fourcc: one of sdbi_fourccs
 * @orientation: from the picture to the glass
 * @gamma: a table to apply, or NULL
 * @dither: dither the colours that the wire format lacks
 */
struct sdbi_source {
	struct iosys_map map;
	unsigned int pitch;
	u32 fourcc;
	unsigned int orientation;
	const struct sdbi_gamma *gamma;
	bool dither;
};

/* Working space for a conversion, too large for the stack */
struct sdbi_row_buffers {
	u8 raw[SDBI_MAX_SIDE * 3] __aligned(8);
	__le32 wide[SDBI_MAX_SIDE];
	__le32 line[2][SDBI_MAX_SIDE];
};

#define SDBI_NUM_FOURCCS	8
extern const u32 sdbi_fourccs[SDBI_NUM_FOURCCS];

/**
 * struct sdbi_reader - Reads rows of a client's picture
 * @src: the picture
 * @layout: the glass that it is for
 * @width: its width
 * @height: its height
 * @buffers: working space
 * @cpp: its bytes a pixel
 * @blue_first: its format has blue in the high bits
 * @neon: NEON may be used
 * @unbroken: pixels read since other tasks last had a chance to run
 */
struct sdbi_reader {
	const struct sdbi_source *src;
	const struct sdbi_layout *layout;
	int width;
	int height;
	struct sdbi_row_buffers *buffers;
	unsigned int cpp;
	bool blue_first;
	bool neon;
	unsigned int unbroken;
};

void sdbi_reader_begin(struct sdbi_reader *reader, unsigned int pixels);
void sdbi_reader_advance(struct sdbi_reader *reader, unsigned int pixels);
void sdbi_reader_end(struct sdbi_reader *reader);
void sdbi_widen_rgb565(__le32 *line, const __le16 *raw, unsigned int count);
void sdbi_read_xrgb8888(const struct sdbi_reader *reader, void *line, int x1, int x2, int y);
void sdbi_read_rgb565be(const struct sdbi_reader *reader, void *line, int x1, int x2, int y);

#endif
