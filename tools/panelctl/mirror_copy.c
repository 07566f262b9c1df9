// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Copies of the source's buffers.
 *
 * The console and Xorg draw into the buffer that is shown, and tell nobody. Only
 * a comparison finds that, and reading such a buffer is slow, for it is uncached.
 * So a look reads as many rows as it can afford, and the next look reads others.
 */

#include <drm_fourcc.h>
#include <linux/dma-buf.h>
#include <string.h>
#include <sys/param.h>
#include <time.h>

#include "mirror_copy.h"
#include "util.h"

/* The CPU time for a look that finds nothing */
#define LOOK_BUDGET_S		0.0006
/* Whatever it costs, a look finds every change that is this tall on the glass. */
#define SURE_GLASS_ROWS		4

/* One pass over the source */
struct pass {
	struct copy *copy;
	const struct buffer *source;
	int rows;		/* of a strip */
	int strips;
	uint8_t *raw;		/* a strip as it was read */
	uint32_t *converted;	/* one of its rows */
	struct rows damage;
};

int strip_rows(const struct buffer *source)
{
	return source->layout.modifier == DRM_FORMAT_MOD_LINEAR ? source->format->vsub : UTILE_ROWS;
}

static struct pass pass_begin(struct copy *copy, const struct buffer *source)
{
	struct pass pass = { .copy = copy, .source = source, .rows = strip_rows(source) };

	pass.strips = howmany(copy->part.height, pass.rows);
	pass.raw = allocate(pass.rows, source->layout.pitches[0]);
	pass.converted = allocate(copy->part.width, sizeof(*pass.converted));
	buffer_sync(source, DMA_BUF_SYNC_START | DMA_BUF_SYNC_READ);

	return pass;
}

static void pass_end(struct pass *pass, struct rows *damage)
{
	buffer_sync(pass->source, DMA_BUF_SYNC_END | DMA_BUF_SYNC_READ);
	if (pass->damage.bottom)
		buffer_sync(&pass->copy->buffer, DMA_BUF_SYNC_END | DMA_BUF_SYNC_WRITE);
	rows_add(damage, pass->damage.top, pass->damage.bottom);
	free(pass->converted);
	free(pass->raw);
}

/* Makes row @y of the copy equal to @pixels, and returns whether that has changed it. */
static bool store_row(struct pass *pass, int plane, int y, const void *pixels)
{
	const struct buffer *buffer = &pass->copy->buffer;
	size_t bytes = buffer->layout.pitches[plane];
	void *row = buffer_at(buffer, plane, 0, y);

	if (buffer->format != pass->source->format) {
		format_to_argb(pass->source->format, pass->converted, pixels, buffer->layout.width);
		pixels = pass->converted;
	}
	if (!memcmp(row, pixels, bytes))
		return false;

	if (!pass->damage.bottom)
		buffer_sync(buffer, DMA_BUF_SYNC_START | DMA_BUF_SYNC_WRITE);
	memcpy(row, pixels, bytes);
	rows_add(&pass->damage, y, y + format_vsub(buffer->format, plane));

	return true;
}

static bool update_tiled(struct pass *pass, int top, int bottom)
{
	const struct buffer *source = pass->source;
	const struct part *part = &pass->copy->part;
	size_t from = format_row_bytes(source->format, 0, part->x);
	size_t to = format_row_bytes(source->format, 0, part->x + part->width);
	size_t pitch = source->layout.pitches[0];
	bool changed = false;

	untile_rows(pass->raw, buffer_at(source, 0, 0, 0), pitch, part->y + top, from, to);
	for (int y = top; y < bottom; y++)
		changed |= store_row(pass, 0, y, pass->raw + (y - top) * pitch + from);

	return changed;
}

static bool update_linear(struct pass *pass, int top, int bottom)
{
	const struct format *format = pass->source->format;
	const struct part *part = &pass->copy->part;
	bool changed = false;

	for (int plane = 0; plane < format_planes(format); plane++) {
		for (int y = top; y < bottom; y += format_vsub(format, plane)) {
			memcpy(pass->raw, buffer_at(pass->source, plane, part->x, part->y + y),
			       format_row_bytes(format, plane, part->width));
			changed |= store_row(pass, plane, y, pass->raw);
		}
	}

	return changed;
}

/* Returns whether the strip has changed. */
static bool update_strip(struct pass *pass, int strip)
{
	int top = strip * pass->rows, bottom = MIN(top + pass->rows, pass->copy->part.height);

	if (pass->source->layout.modifier == DRM_FORMAT_MOD_LINEAR)
		return update_linear(pass, top, bottom);

	return update_tiled(pass, top, bottom);
}

bool copy_take(struct copy *copy, const struct buffer *source, struct part part,
	       struct output *output, struct rows *damage)
{
	const struct format *format = format_find(source->format->shown_as);
	struct buffer *buffer = &copy->buffer;
	struct pass pass;

	if (buffer->format != format || buffer->layout.width != part.width ||
	    buffer->layout.height != part.height) {
		buffer_close(buffer, -1, output);
		*copy = (struct copy){ .stride = 1 };
		if (!buffer_create(buffer, output, format, part.width, part.height))
			return false;
	}

	copy->part = part;
	pass = pass_begin(copy, source);
	for (int strip = 0; strip < pass.strips; strip++)
		update_strip(&pass, strip);
	pass_end(&pass, damage);

	return true;
}

static double cpu_s(void)
{
	struct timespec used;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);

	return used.tv_sec + used.tv_nsec / 1e9;
}

/* After a round has read each strip once, the stride is fitted to what that has cost. */
static void next_phase(struct copy *copy, int longest_stride)
{
	if (++copy->phase < copy->stride)
		return;

	if (!copy->round_changed)
		copy->stride = 1 + copy->round_s / LOOK_BUDGET_S;
	copy->stride = MAX(MIN(copy->stride, longest_stride), 1);
	copy->phase = 0;
	copy->round_s = 0;
	copy->round_changed = false;
}

void copy_look(struct copy *copy, const struct buffer *source, double shrink, struct rows *damage)
{
	double start_s = cpu_s();
	struct pass pass = pass_begin(copy, source);
	int unread = 0;

	/* Around each strip that has changed, read those that the stride leaves out. */
	for (int strip = copy->phase; strip < pass.strips; strip += copy->stride) {
		if (!update_strip(&pass, strip))
			continue;

		unread = MAX(unread, strip - copy->stride + 1);
		for (; unread < MIN(strip + copy->stride, pass.strips); unread++)
			if (unread != strip)
				update_strip(&pass, unread);
	}
	pass_end(&pass, damage);

	copy->round_s += cpu_s() - start_s;
	copy->round_changed |= pass.damage.bottom;
	next_phase(copy, SURE_GLASS_ROWS * shrink / pass.rows);
}
