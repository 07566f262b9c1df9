/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FRAME_COMPOSE_H
#define SDBI_FRAME_COMPOSE_H

#include <linux/types.h>

#include "frame/horizontal.h"
#include "frame/layer.h"
#include "frame/vertical.h"

#define SDBI_NUM_LAYER_FOURCCS	15

/* A format has RGB, or Y, U and V. */
#define SDBI_MAX_COMPONENTS	3

/**
 * struct sdbi_canvas - The screen as XRGB8888, and the space in which layers are drawn on it
 * @width: of the screen
 * @height: of the screen
 * @neon: NEON may be used
 * @bytes_read: all that has been read of clients' buffers
 * @rows: the vertical pass of each plane of memory
 * @columns: the horizontal pass of each component
 * @row_space: shared by @rows. Three planes of YUV need less than one of RGB.
 * @gather_space: shared by @columns
 * @line: a row of YUV, once it is converted
 * @pixels: the screen
 */
struct sdbi_canvas {
	int width;
	int height;
	bool neon;
	u64 bytes_read;
	struct sdbi_vertical rows[SDBI_FORMAT_PLANES];
	struct sdbi_horizontal columns[SDBI_MAX_COMPONENTS];
	u8 row_space[SDBI_VERTICAL_SPACE(SDBI_MAX_SOURCE_SIDE * 4)] __aligned(SDBI_NEON_WINDOW);
	u8 gather_space[SDBI_GATHER_SPACE];
	__le32 line[SDBI_MAX_SIDE + SDBI_NEON_PIXELS];
	__le32 pixels[];
};

u32 sdbi_layer_fourcc(unsigned int index);
struct sdbi_canvas *sdbi_canvas_create(int width, int height);
void sdbi_compose(struct sdbi_canvas *canvas, const struct sdbi_layer *layers, unsigned int count,
		  const struct drm_rect *clip);

#endif
