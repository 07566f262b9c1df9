// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Where a plane lies on the screen, which is the glass as the user sees it.
 *
 * A plane is scaled once, straight to the screen, even if the mode has another
 * size than the screen.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include <drm/drm_blend.h>
#include <drm/drm_fourcc.h>

#include "frame/layer.h"
#include "frame/orientation.h"

/* Makes a mode as large as fits, in its own shape and centred. Returns false if out of range. */
bool sdbi_viewport_fit(struct sdbi_viewport *viewport, int width, int height, int screen_width,
		       int screen_height)
{
	int across, down;

	if (min(width, height) < 1 || max(width, height) > SDBI_MAX_SOURCE_SIDE)
		return false;

	across = clamp(DIV_ROUND_CLOSEST(width * screen_height, height), 1, screen_width);
	down = clamp(DIV_ROUND_CLOSEST(height * screen_width, width), 1, screen_height);

	viewport->width = width;
	viewport->height = height;
	drm_rect_init(&viewport->area, (screen_width - across) / 2, (screen_height - down) / 2,
		      across, down);

	return width <= screen_width * SDBI_MAX_SCALE && height <= screen_height * SDBI_MAX_SCALE &&
	       (width * SDBI_MAX_SCALE >= screen_width || height * SDBI_MAX_SCALE >= screen_height);
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_viewport_fit);

/* A range along one axis of the screen, as 16.16. It may reach far beyond the screen. */
struct sdbi_span {
	s64 from;
	s64 to;
};

/* Maps a range of a mode that is @size long and is shown from @start to @end. */
static struct sdbi_span sdbi_span(int from, int to, int size, int start, int end)
{
	s64 length = (s64)(end - start) << 16;

	return (struct sdbi_span) {
		.from = (start << 16) + div_s64(from * length, size),
		.to = (start << 16) + div_s64(to * length, size),
	};
}

static struct sdbi_span sdbi_span_reflected(struct sdbi_span span)
{
	return (struct sdbi_span) { -span.to, -span.from };
}

static int sdbi_round(s64 place)
{
	return (place + (1 << 15)) >> 16;
}

/**
 * sdbi_layer_place() - Work out where a layer lies
 * @layer: the layer, with its orientation and its filter set
 * @src: the part of the picture to show, as 16.16
 * @dst: its place in the mode, not clipped. Some of it is inside the mode.
 * @viewport: the mode
 */
void sdbi_layer_place(struct sdbi_layer *layer, const struct drm_rect *src,
		      const struct drm_rect *dst, const struct sdbi_viewport *viewport)
{
	const struct drm_rect *area = &viewport->area;
	struct sdbi_span x = sdbi_span(dst->x1, dst->x2, viewport->width, area->x1, area->x2);
	struct sdbi_span y = sdbi_span(dst->y1, dst->y2, viewport->height, area->y1, area->y2);

	layer->area = (struct drm_rect) {
		sdbi_round(x.from), sdbi_round(y.from), sdbi_round(x.to), sdbi_round(y.to)
	};
	drm_rect_intersect(&layer->area, area);

	if (layer->orientation & SDBI_REFLECT_X)
		x = sdbi_span_reflected(x);
	if (layer->orientation & SDBI_REFLECT_Y)
		y = sdbi_span_reflected(y);
	if (layer->orientation & SDBI_TRANSPOSE)
		swap(x, y);

	layer->x = sdbi_axis(src->x1, src->x2, x.from, x.to, layer->nearest);
	layer->y = sdbi_axis(src->y1, src->y2, y.from, y.to, layer->nearest);
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_layer_place);

static struct drm_rect sdbi_layer_reflect(const struct sdbi_layer *layer, struct drm_rect r)
{
	if (layer->orientation & SDBI_REFLECT_X)
		r = (struct drm_rect) { -r.x2, r.y1, -r.x1, r.y2 };
	if (layer->orientation & SDBI_REFLECT_Y)
		r = (struct drm_rect) { r.x1, -r.y2, r.x2, -r.y1 };

	return r;
}

static struct drm_rect sdbi_layer_transpose(const struct sdbi_layer *layer, struct drm_rect r)
{
	if (layer->orientation & SDBI_TRANSPOSE)
		r = (struct drm_rect) { r.y1, r.x1, r.y2, r.x2 };

	return r;
}

/* Turns a part of the screen so that its pixels count in the picture's own directions. */
struct drm_rect sdbi_layer_from_screen(const struct sdbi_layer *layer, struct drm_rect rect)
{
	return sdbi_layer_transpose(layer, sdbi_layer_reflect(layer, rect));
}

/* Returns the part of the screen, perhaps empty, that depends on @clip of the picture. */
struct drm_rect sdbi_layer_damage(const struct sdbi_layer *layer, struct drm_rect clip)
{
	/* The filter reaches beyond a pixel by less than a sample, and chroma's are longer. */
	int reach = drm_format_info(layer->fourcc)->hsub;

	clip = (struct drm_rect) {
		clip.x1 - reach, clip.y1 - reach, clip.x2 + reach, clip.y2 + reach
	};
	sdbi_axis_reach(&layer->x, &clip.x1, &clip.x2);
	sdbi_axis_reach(&layer->y, &clip.y1, &clip.y2);

	clip = sdbi_layer_reflect(layer, sdbi_layer_transpose(layer, clip));
	drm_rect_intersect(&clip, &layer->area);

	return clip;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_layer_damage);

bool sdbi_layer_has_pixel_alpha(const struct sdbi_layer *layer)
{
	return layer->blend_mode != DRM_MODE_BLEND_PIXEL_NONE &&
	       drm_format_info(layer->fourcc)->has_alpha;
}

/* Returns whether nothing below @layer can be seen in @rect. */
bool sdbi_layer_hides(const struct sdbi_layer *layer, const struct drm_rect *rect)
{
	struct drm_rect covered = *rect;

	drm_rect_intersect(&covered, &layer->area);

	return drm_rect_equals(&covered, rect) && layer->alpha == U8_MAX &&
	       !sdbi_layer_has_pixel_alpha(layer);
}
