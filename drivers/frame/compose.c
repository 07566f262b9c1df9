// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Draws layers on a canvas, which is then converted like any client's picture.
 *
 * A layer is drawn in the order of its own rows, however it is rotated: scaled
 * vertically, then horizontally, converted to RGB, and blended.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/overflow.h>
#include <linux/sched.h>
#include <linux/vmalloc.h>

#include <drm/drm_blend.h>
#include <drm/drm_fourcc.h>

#include "frame/blend.h"
#include "frame/compose.h"
#include "frame/neon.h"
#include "frame/orientation.h"

#define SDBI_RGB(stride, blue, red, alpha)	{ 0, stride, 4, { blue, 1, red, alpha } }
#define SDBI_BYTE(plane, stride, offset)	{ plane, stride, 1, { offset } }

/* The components of each format. Those of 16-bit RGB are given as they are once widened. */
static const struct sdbi_layer_format {
	u32 fourcc;
	struct sdbi_component components[SDBI_MAX_COMPONENTS];
} sdbi_layer_formats[SDBI_NUM_LAYER_FOURCCS] = {
	{ DRM_FORMAT_XRGB8888, { SDBI_RGB(4, 0, 2, 3) } },
	{ DRM_FORMAT_ARGB8888, { SDBI_RGB(4, 0, 2, 3) } },
	{ DRM_FORMAT_XBGR8888, { SDBI_RGB(4, 2, 0, 3) } },
	{ DRM_FORMAT_ABGR8888, { SDBI_RGB(4, 2, 0, 3) } },
	{ DRM_FORMAT_RGB888, { SDBI_RGB(3, 0, 2, 0) } },
	{ DRM_FORMAT_BGR888, { SDBI_RGB(3, 2, 0, 0) } },
	{ DRM_FORMAT_RGB565, { SDBI_RGB(4, 0, 2, 3) } },
	{ DRM_FORMAT_BGR565, { SDBI_RGB(4, 2, 0, 3) } },
	{ DRM_FORMAT_ARGB1555, { SDBI_RGB(4, 0, 2, 3) } },
	{ DRM_FORMAT_NV12, { SDBI_BYTE(0, 1, 0), SDBI_BYTE(1, 2, 0), SDBI_BYTE(1, 2, 1) } },
	{ DRM_FORMAT_NV21, { SDBI_BYTE(0, 1, 0), SDBI_BYTE(1, 2, 1), SDBI_BYTE(1, 2, 0) } },
	{ DRM_FORMAT_YUV420, { SDBI_BYTE(0, 1, 0), SDBI_BYTE(1, 1, 0), SDBI_BYTE(2, 1, 0) } },
	{ DRM_FORMAT_YVU420, { SDBI_BYTE(0, 1, 0), SDBI_BYTE(2, 1, 0), SDBI_BYTE(1, 1, 0) } },
	{ DRM_FORMAT_YUYV, { SDBI_BYTE(0, 2, 0), SDBI_BYTE(0, 4, 1), SDBI_BYTE(0, 4, 3) } },
	{ DRM_FORMAT_UYVY, { SDBI_BYTE(0, 2, 1), SDBI_BYTE(0, 4, 0), SDBI_BYTE(0, 4, 2) } },
};

u32 sdbi_layer_fourcc(unsigned int index)
{
	return sdbi_layer_formats[index].fourcc;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_layer_fourcc);

static const struct sdbi_component *sdbi_layer_components(const struct sdbi_layer *layer)
{
	const struct sdbi_layer_format *format = sdbi_layer_formats;

	while (format->fourcc != layer->fourcc)
		format++;

	return format->components;
}

/* Returns a black canvas, to be freed with vfree(), or NULL. */
struct sdbi_canvas *sdbi_canvas_create(int width, int height)
{
	struct sdbi_canvas *canvas;

	canvas = vzalloc(struct_size(canvas, pixels, width * height));
	if (!canvas)
		return NULL;

	canvas->width = width;
	canvas->height = height;
	canvas->neon = kernel_fpu_available();

	return canvas;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_canvas_create);

/* Sets up both passes, for pixels @x1 to @x2 of each of the layer's rows. */
static void sdbi_canvas_prepare(struct sdbi_canvas *canvas, const struct sdbi_layer *layer,
				const struct drm_format_info *info, int x1, int x2)
{
	const struct sdbi_component *components = sdbi_layer_components(layer);
	struct sdbi_axis chroma_x = sdbi_axis_subsampled(&layer->x, info->hsub);
	void *gathers = canvas->gather_space, *gathers_end = gathers + SDBI_GATHER_SPACE;
	u8 *space = canvas->row_space;

	for (unsigned int i = 0; i < info->num_planes; i++)
		canvas->rows[i] = (struct sdbi_vertical) {
			.map = layer->maps[i],
			.pitch = layer->pitches[i],
			.axis = sdbi_axis_subsampled(&layer->y, i ? info->vsub : 1),
			.widen_from = !info->is_yuv && info->cpp[0] == 2 ? layer->fourcc : 0,
			.premultiply = info->has_alpha &&
				       layer->blend_mode == DRM_MODE_BLEND_COVERAGE,
			.from = UINT_MAX,
			.neon = canvas->neon,
		};

	for (unsigned int i = 0; i < (info->is_yuv ? SDBI_MAX_COMPONENTS : 1); i++) {
		struct sdbi_vertical *rows = &canvas->rows[components[i].plane];
		struct sdbi_horizontal *columns = &canvas->columns[i];

		sdbi_horizontal_init(columns, &components[i], i ? &chroma_x : &layer->x, x1, x2);
		if (SDBI_NEON && canvas->neon)
			gathers = sdbi_horizontal_use_neon(columns, gathers, gathers_end);
		rows->from = min(rows->from, columns->from);
		rows->to = max(rows->to, columns->to);
	}

	for (unsigned int i = 0; i < info->num_planes; i++) {
		canvas->rows[i].space = space;
		space += SDBI_VERTICAL_SPACE(canvas->rows[i].to - canvas->rows[i].from);
	}
}

/* @lines has the result of the vertical pass for each plane. */
static const void *sdbi_canvas_component(struct sdbi_canvas *canvas, const u8 *const *lines,
					 unsigned int index)
{
	struct sdbi_horizontal *columns = &canvas->columns[index];
	unsigned int plane = columns->component->plane;
	unsigned int skip = columns->from - canvas->rows[plane].from;

	return sdbi_horizontal_scale(columns, lines[plane] + skip);
}

/* Returns row @y of the layer that has been prepared, as ARGB8888. */
static const __le32 *sdbi_canvas_scale(struct sdbi_canvas *canvas, const struct sdbi_layer *layer,
				       const struct drm_format_info *info, int y)
{
	const u8 *lines[SDBI_FORMAT_PLANES], *luma, *u, *v;
	unsigned int count = canvas->columns->count;

	for (unsigned int i = 0; i < info->num_planes; i++)
		lines[i] = sdbi_vertical_scale(&canvas->rows[i], y);

	if (!info->is_yuv)
		return sdbi_canvas_component(canvas, lines, 0);

	luma = sdbi_canvas_component(canvas, lines, 0);
	u = sdbi_canvas_component(canvas, lines, 1);
	v = sdbi_canvas_component(canvas, lines, 2);
	if (SDBI_NEON && canvas->neon)
		sdbi_yuv_to_xrgb8888_neon(canvas->line, luma, u, v, count, &layer->matrix);
	else
		sdbi_yuv_to_xrgb8888(canvas->line, luma, u, v, count, &layer->matrix);

	return canvas->line;
}

static void sdbi_canvas_draw(struct sdbi_canvas *canvas, const struct sdbi_layer *layer,
			     const struct drm_rect *clip)
{
	const struct drm_format_info *info = drm_format_info(layer->fourcc);
	struct drm_rect part = sdbi_layer_from_screen(layer, *clip);
	bool reflect_x = layer->orientation & SDBI_REFLECT_X;
	bool reflect_y = layer->orientation & SDBI_REFLECT_Y;
	struct sdbi_blend blend = {
		.step = reflect_x ? -1 : 1,
		.alpha = layer->alpha,
		.pixel_alpha = sdbi_layer_has_pixel_alpha(layer),
		.neon = canvas->neon,
	};
	long row_step = reflect_y ? -canvas->width : canvas->width;
	__le32 *dst = canvas->pixels + (reflect_y ? clip->y2 - 1 : clip->y1) * canvas->width +
		      (reflect_x ? clip->x2 - 1 : clip->x1);

	if (layer->orientation & SDBI_TRANSPOSE)
		swap(blend.step, row_step);

	sdbi_canvas_prepare(canvas, layer, info, part.x1, part.x2);

	for (int y = part.y1; y < part.y2; y++, dst += row_step) {
		const __le32 *line;

		if (canvas->neon)
			kernel_fpu_begin();
		line = sdbi_canvas_scale(canvas, layer, info, y);
		sdbi_blend(&blend, dst, line, drm_rect_width(&part));
		if (canvas->neon)
			kernel_fpu_end();

		/* The previous frame may be on the bus, and its next burst be due. */
		cond_resched();
	}

	for (unsigned int i = 0; i < info->num_planes; i++)
		canvas->bytes_read += sdbi_vertical_bytes_read(&canvas->rows[i]);
}

static void sdbi_canvas_clear(struct sdbi_canvas *canvas, const struct drm_rect *clip)
{
	for (int y = clip->y1; y < clip->y2; y++)
		memset(canvas->pixels + y * canvas->width + clip->x1, 0,
		       drm_rect_width(clip) * sizeof(*canvas->pixels));
}

/**
 * sdbi_compose() - Draw a part of the screen anew
 * @canvas: the screen
 * @layers: from the bottom up, over black
 * @count: their number
 * @clip: the part, not empty and inside the screen
 *
 * Context: may sleep.
 */
void sdbi_compose(struct sdbi_canvas *canvas, const struct sdbi_layer *layers, unsigned int count,
		  const struct drm_rect *clip)
{
	int bottom = count - 1;

	while (bottom >= 0 && !sdbi_layer_hides(&layers[bottom], clip))
		bottom--;
	if (bottom < 0)
		sdbi_canvas_clear(canvas, clip);

	for (unsigned int i = max(bottom, 0); i < count; i++) {
		struct drm_rect part = *clip;

		if (layers[i].alpha && drm_rect_intersect(&part, &layers[i].area))
			sdbi_canvas_draw(canvas, &layers[i], &part);
	}
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_compose);
