// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Follows one plane of the source.
 *
 * While a program flips, its buffers go on the panel's plane as they are. Once
 * a buffer stays, it may be drawn in, so a copy is shown and compared with it.
 */

#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "mirror_layer.h"

/* A buffer that has not been shown for this long is let go. */
#define KEEP_S	0.5

static void close_link(struct layer *layer, struct link *link, struct output *output)
{
	if (layer->current == &link->buffer)
		layer->current = NULL;
	buffer_close(&link->buffer, layer->card, output);
	link->seen_s = 0;
}

/*
 * The kernel reuses the IDs of framebuffers at once, so a buffer is known by its
 * dma-buf. That stays the same as long as we keep a handle on the source's card.
 */
static struct link *find_link(struct layer *layer, struct buffer *buffer, struct output *output)
{
	struct link *oldest = layer->chain;

	for (struct link *link = layer->chain; link < layer->chain + CHAIN_LENGTH; link++) {
		if (!memcmp(&link->buffer.layout, &buffer->layout, sizeof(buffer->layout))) {
			buffer_close(buffer, layer->card, output);
			return link;
		}
		if (link->seen_s < oldest->seen_s)
			oldest = link;
	}

	close_link(layer, oldest, output);
	oldest->buffer = *buffer;
	buffer_import(&oldest->buffer, output);

	return oldest;
}

static void note_flip(struct layer *layer, double now)
{
	layer->flipped_s = now;
	layer->copied = false;
}

bool layer_find_buffer(struct layer *layer, struct output *output, double now)
{
	uint32_t fb_id = layer->state.values[PROP_FB_ID];
	struct link *found = NULL;
	struct buffer buffer;

	if (!buffer_export(&buffer, layer->card, fb_id, layer->problem, sizeof(layer->problem)))
		return false;

	if (buffer.format) {
		found = find_link(layer, &buffer, output);
		found->seen_s = now;
		if (layer->current != &found->buffer || layer->fb_id != fb_id)
			note_flip(layer, now);
	} else {
		buffer_close(&buffer, layer->card, output);
	}
	layer->current = found ? &found->buffer : NULL;
	layer->fb_id = fb_id;

	for (struct link *link = layer->chain; link < layer->chain + CHAIN_LENGTH; link++)
		if (link->seen_s && now - link->seen_s > KEEP_S)
			close_link(layer, link, output);

	return true;
}

static int round_up(double value, int step)
{
	int whole = value;

	return roundup(whole + (whole < value), step);
}

/* The whole strips and chroma samples that @src touches */
static struct part part_around(struct box src, const struct buffer *buffer)
{
	int hsub = buffer->format->hsub, rows = strip_rows(buffer);
	struct part part = { .x = (int)src.x1 / hsub * hsub, .y = (int)src.y1 / rows * rows };

	part.width = round_up(src.x2, hsub) - part.x;
	part.height = round_up(src.y2, buffer->format->vsub) - part.y;

	return part;
}

static bool update_copy(struct layer *layer, struct output *output)
{
	if (layer->copied) {
		struct point shrink = place_shrink(&layer->place);

		copy_look(&layer->copy, layer->current, shrink.y, &layer->damage);
		return true;
	}

	if (!buffer_map(layer->current))
		snprintf(layer->problem, sizeof(layer->problem), "the CPU cannot read it: %m");
	else if (!copy_take(&layer->copy, layer->current, layer->part, output, &layer->damage))
		snprintf(layer->problem, sizeof(layer->problem),
			 "there is no memory for a copy of %dx%d; choose a smaller mode or --crop",
			 layer->part.width, layer->part.height);
	else
		layer->copied = true;

	return layer->copied;
}

bool layer_update(struct layer *layer, struct output *output, bool must_copy, double now)
{
	const struct layout *layout = &layer->current->layout;
	struct box src = box_intersect(layer->place.src,
				       (struct box){ 0, 0, layout->width, layout->height });
	struct part part = part_around(src, layer->current);

	/* Programs on a framebuffer device flip by panning. */
	if (memcmp(&part, &layer->part, sizeof(part)))
		note_flip(layer, now);
	layer->part = part;
	layer->damage = (struct rows){ };

	if (layer->current->fb_id && !must_copy && now - layer->flipped_s < SETTLE_S) {
		if (layer->flipped_s == now)
			rows_add(&layer->damage, 0, layout->height);
		layer->shown = layer->current;
		layer->src = src;
		return true;
	}

	layer->shown = &layer->copy.buffer;
	layer->src = (struct box){ src.x1 - part.x, src.y1 - part.y,
				   src.x2 - part.x, src.y2 - part.y };

	return update_copy(layer, output);
}

bool layer_is_opaque(const struct layer *layer)
{
	const int64_t *values = layer->state.values;

	return values[PROP_ALPHA] == ALPHA_OPAQUE &&
	       (!format_has_alpha(layer->current->format) || values[PROP_BLEND_MODE] == BLEND_NONE);
}

void layer_close(struct layer *layer, struct output *output)
{
	for (int i = 0; i < CHAIN_LENGTH; i++)
		close_link(layer, &layer->chain[i], output);
	buffer_close(&layer->copy.buffer, -1, output);
	*layer = (struct layer){ };
}
