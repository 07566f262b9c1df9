// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The panel has two planes that scale. A source may show more, most often a
 * pointer above a video and a desktop. The CPU scales those.
 */

#include <drm_fourcc.h>
#include <linux/dma-buf.h>
#include <string.h>
#include <sys/param.h>

#include "mirror_sheet.h"

/* A pixel is the mean of so many samples across, and as many down. */
#define TAPS	2

static uint32_t channel(uint32_t argb, int index)
{
	return argb >> 8 * index & 0xff;
}

/* Adds the layer's premultiplied colour at @point of the sheet. */
static void add_sample(uint32_t *sums, const struct layer *layer, const struct place *place,
		       struct point point)
{
	int blend_mode = layer->state.values[PROP_BLEND_MODE];
	struct point at = place_source_of(place, point);
	const struct buffer *buffer = layer->shown;
	uint32_t argb, alpha;

	format_to_argb(buffer->format, &argb,
		       buffer_at(buffer, 0, MIN((int)at.x, buffer->layout.width - 1),
				 MIN((int)at.y, buffer->layout.height - 1)), 1);
	alpha = blend_mode == BLEND_NONE ? 0xff : channel(argb, 3);

	for (int i = 0; i < 3; i++)
		sums[i] += channel(argb, i) * (blend_mode == BLEND_COVERAGE ? alpha : 0xff) / 0xff;
	sums[3] += alpha;
}

static uint32_t blend_pixel(const struct layer *layer, const struct place *place, int x, int y,
			    uint32_t below)
{
	uint32_t sums[4] = { }, result = 0;

	for (int down = 0; down < TAPS; down++) {
		for (int across = 0; across < TAPS; across++) {
			struct point point = { x + (across + 0.5) / TAPS, y + (down + 0.5) / TAPS };

			add_sample(sums, layer, place, point);
		}
	}

	for (int i = 0; i < 4; i++)
		sums[i] = sums[i] * (uint32_t)layer->state.values[PROP_ALPHA] /
			  (TAPS * TAPS * ALPHA_OPAQUE);
	for (int i = 0; i < 4; i++)
		result |= MIN(sums[i] + channel(below, i) * (0xff - sums[3]) / 0xff, 0xff) << 8 * i;

	return result;
}

static void draw_layer(struct sheet *sheet, const struct layer *layer, const struct place *place)
{
	for (int y = place->dst.y1; y < place->dst.y2; y++) {
		uint32_t *row = (uint32_t *)buffer_at(&sheet->buffer, 0, 0, y);

		for (int x = place->dst.x1; x < place->dst.x2; x++)
			row[x] = blend_pixel(layer, place, x, y, row[x]);
	}
	rows_add(&sheet->used, place->dst.y1, place->dst.y2);
}

/* Notes what is to be drawn, and returns whether that differs from what has been. */
static bool note_layers(struct sheet *sheet, int zoom, struct layer *const *layers, int count)
{
	bool changed = count != sheet->count;

	sheet->count = count;
	for (int i = 0; i < count; i++) {
		const struct layer *layer = layers[i];
		struct drawn *drawn = &sheet->drawn[i], before;

		memcpy(&before, drawn, sizeof(before));
		drawn->place.src = layer->src;
		drawn->place.dst = box_zoom(layer->place.dst, zoom);
		drawn->place.rotation = layer->place.rotation;
		drawn->plane_id = layer->plane_id;
		drawn->alpha = layer->state.values[PROP_ALPHA];
		drawn->blend_mode = layer->state.values[PROP_BLEND_MODE];
		changed |= layer->damage.bottom || memcmp(&before, drawn, sizeof(before));
	}

	return changed;
}

bool sheet_draw(struct sheet *sheet, struct output *output, int zoom, struct layer *const *layers,
		int count, struct rows *damage)
{
	int width = output->glass.hdisplay * zoom, height = output->glass.vdisplay * zoom;
	struct buffer *buffer = &sheet->buffer;

	if (buffer->layout.width != width) {
		sheet_close(sheet, output);
		if (!buffer_create(buffer, output, format_find(DRM_FORMAT_ARGB8888), width, height))
			return false;
	}
	if (!note_layers(sheet, zoom, layers, count))
		return true;

	buffer_sync(buffer, DMA_BUF_SYNC_START | DMA_BUF_SYNC_RW);
	memset(buffer_at(buffer, 0, 0, sheet->used.top), 0,
	       (sheet->used.bottom - sheet->used.top) * buffer->layout.pitches[0]);
	*damage = sheet->used;
	sheet->used = (struct rows){ };
	for (int i = 0; i < count; i++)
		draw_layer(sheet, layers[i], &sheet->drawn[i].place);
	rows_add(damage, sheet->used.top, sheet->used.bottom);
	buffer_sync(buffer, DMA_BUF_SYNC_END | DMA_BUF_SYNC_RW);

	return true;
}

void sheet_close(struct sheet *sheet, struct output *output)
{
	buffer_close(&sheet->buffer, -1, output);
	*sheet = (struct sheet){ };
}
