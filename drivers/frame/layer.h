/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FRAME_LAYER_H
#define SDBI_FRAME_LAYER_H

#include <linux/iosys-map.h>
#include <linux/types.h>

#include <drm/drm_rect.h>

#include "frame/axis.h"
#include "frame/yuv.h"

/* The longest side of a framebuffer or a mode */
#define SDBI_MAX_SOURCE_SIDE	4096

/* A plane may be scaled by this much either way, and so may a mode. */
#define SDBI_MAX_SCALE		8

/* The most planes of memory in a format */
#define SDBI_FORMAT_PLANES	3

/**
 * struct sdbi_viewport - Where a mode lies on the screen
 * @width: of the mode
 * @height: of the mode
 * @area: the part of the screen that shows it
 */
struct sdbi_viewport {
	int width;
	int height;
	struct drm_rect area;
};

/**
 * struct sdbi_layer - One plane's picture, and how it is shown
 * @maps: the start of each of the format's planes
 * @pitches: bytes from row to row in each
 * @fourcc: one that sdbi_layer_fourcc() gives
 * @matrix: for YUV formats
 * @blend_mode: a DRM_MODE_BLEND_*
 * @alpha: the opacity of the whole layer
 * @nearest: enlarge by repeating pixels
 * @orientation: from the picture to the screen
 * @area: the part of the screen that it covers, which may be empty
 * @x: along the picture's rows, for pixels as sdbi_layer_from_screen() counts them
 * @y: likewise, along its columns
 *
 * sdbi_layer_place() sets the last three.
 */
struct sdbi_layer {
	struct iosys_map maps[SDBI_FORMAT_PLANES];
	unsigned int pitches[SDBI_FORMAT_PLANES];
	u32 fourcc;
	struct sdbi_yuv_matrix matrix;
	unsigned int blend_mode;
	u8 alpha;
	bool nearest;
	unsigned int orientation;
	struct drm_rect area;
	struct sdbi_axis x;
	struct sdbi_axis y;
};

bool sdbi_viewport_fit(struct sdbi_viewport *viewport, int width, int height, int screen_width,
		       int screen_height);
void sdbi_layer_place(struct sdbi_layer *layer, const struct drm_rect *src,
		      const struct drm_rect *dst, const struct sdbi_viewport *viewport);
struct drm_rect sdbi_layer_from_screen(const struct sdbi_layer *layer, struct drm_rect rect);
struct drm_rect sdbi_layer_damage(const struct sdbi_layer *layer, struct drm_rect clip);
bool sdbi_layer_has_pixel_alpha(const struct sdbi_layer *layer);
bool sdbi_layer_hides(const struct sdbi_layer *layer, const struct drm_rect *rect);

#endif
