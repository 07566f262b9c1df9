// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The shadow: a copy of the controller's frame memory. Damage limits which pixels
 * are converted and compared with it. The comparison decides what is sent.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/sched.h>
#include <linux/string.h>
#include <linux/vmalloc.h>

#include "frame/diff.h"
#include "frame/shadow.h"

/* No scroll is looked for if the update costs less than a frame divided by this. */
#define SDBI_SCROLL_MIN_SHARE	16

/* Returns two black pictures in one block, or NULL. */
u8 *sdbi_shadow_alloc(const struct sdbi_layout *layout)
{
	return vzalloc(2 * layout->height * layout->pitch);
}

/* Replaces the shadow's pictures. The last ones are to be freed with vfree(@shadow->wanted). */
void sdbi_shadow_adopt(struct sdbi_shadow *shadow, const struct sdbi_layout *layout, u8 *pictures)
{
	vfree(shadow->wanted);
	shadow->layout = *layout;
	shadow->wanted = pictures;
	shadow->shown = pictures + sdbi_shadow_size(shadow);
}

static void sdbi_shadow_damage(struct sdbi_shadow *shadow, const struct drm_rect *area)
{
	shadow->top = shadow->bottom ? min(shadow->top, area->y1) : area->y1;
	shadow->bottom = max(shadow->bottom, area->y2);

	for (int y = area->y1; y < area->y2; y++) {
		if (!shadow->damage[y].x2 || area->x1 < shadow->damage[y].x1)
			shadow->damage[y].x1 = area->x1;
		if (area->x2 > shadow->damage[y].x2)
			shadow->damage[y].x2 = area->x2;
	}
}

static struct drm_rect sdbi_shadow_rows(const struct sdbi_shadow *shadow, int y, int count)
{
	return DRM_RECT_INIT(0, y, shadow->layout.pairs, count);
}

/**
 * sdbi_shadow_draw() - Convert a part of a client's picture
 * @shadow: the shadow
 * @src: the picture
 * @clip: the part, not empty and inside the picture
 */
void sdbi_shadow_draw(struct sdbi_shadow *shadow, const struct sdbi_source *src,
		      const struct drm_rect *clip)
{
	struct drm_rect area = sdbi_convert(shadow->wanted, &shadow->layout, src, clip,
					    &shadow->buffers);

	sdbi_shadow_damage(shadow, &area);
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_shadow_draw);

void sdbi_shadow_clear(struct sdbi_shadow *shadow)
{
	struct drm_rect all = sdbi_shadow_rows(shadow, 0, shadow->layout.height);

	memset(shadow->wanted, 0, sdbi_shadow_size(shadow));
	sdbi_shadow_damage(shadow, &all);
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_shadow_clear);

/* Finds the windows that are needed after a scroll by @shift rows. */
static void sdbi_shadow_diff(const struct sdbi_shadow *shadow, struct sdbi_update *update,
			     unsigned int price, int shift)
{
	const struct sdbi_layout *layout = &shadow->layout;
	int height = layout->height;
	int bottom = shift ? height : shadow->bottom;

	sdbi_windows_init(update, price, shift);

	for (int y = shift ? 0 : shadow->top; y < bottom; y++) {
		int x1 = shift ? 0 : shadow->damage[y].x1;
		int x2 = shift ? layout->pairs : shadow->damage[y].x2;

		if (!x2)
			continue;

		if (y + shift >= 0 && y + shift < height) {
			sdbi_diff_row(update, layout, shadow->wanted + y * layout->pitch,
				      shadow->shown + (y + shift) * layout->pitch, x1, x2, y);
		} else {
			/* No copy is kept of the rows that scroll in. */
			struct drm_rect row = sdbi_shadow_rows(shadow, y, 1);

			sdbi_windows_add(update, &row);
		}

		/* The loop may be waiting to start a burst of the previous frame. */
		cond_resched();
	}

	sdbi_windows_finish(update);
}

/**
 * sdbi_shadow_compare() - Find out what has changed since the last frame that was taken
 * @shadow: the shadow
 * @changes: the result
 * @price: the bus time to open a window, counted in pixel pairs
 * @can_scroll: whether to look for a scroll
 */
void sdbi_shadow_compare(const struct sdbi_shadow *shadow, struct sdbi_changes *changes,
			 unsigned int price, bool can_scroll)
{
	const struct sdbi_layout *layout = &shadow->layout;
	unsigned int cost;
	int shift;

	sdbi_windows_init(&changes->scrolled, price, 0);
	sdbi_shadow_diff(shadow, &changes->in_place, price, 0);
	cost = sdbi_windows_cost(&changes->in_place);
	if (!can_scroll || cost <= layout->pairs * layout->height / SDBI_SCROLL_MIN_SHARE)
		return;

	shift = sdbi_diff_find_shift(layout, shadow->wanted, shadow->shown);
	if (!shift)
		return;

	sdbi_shadow_diff(shadow, &changes->scrolled, price, shift);
	if (sdbi_windows_cost(&changes->scrolled) >= cost)
		sdbi_windows_init(&changes->scrolled, price, 0);
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_shadow_compare);

static void sdbi_shadow_copy(struct sdbi_shadow *shadow, const struct drm_rect *window)
{
	const struct sdbi_layout *layout = &shadow->layout;
	size_t offset = window->y1 * layout->pitch + window->x1 * layout->pair_bytes;

	if (drm_rect_width(window) == layout->pairs) {
		memcpy(shadow->shown + offset, shadow->wanted + offset,
		       drm_rect_height(window) * layout->pitch);
		return;
	}

	for (int y = window->y1; y < window->y2; y++, offset += layout->pitch)
		memcpy(shadow->shown + offset, shadow->wanted + offset,
		       drm_rect_width(window) * layout->pair_bytes);
}

/**
 * sdbi_shadow_take() - Make the wanted picture the shown one
 * @shadow: the shadow
 * @changes: the result of comparing them, since the shadow was last drawn on
 *
 * From here on, @shadow->wanted is free for the next frame.
 */
void sdbi_shadow_take(struct sdbi_shadow *shadow, const struct sdbi_changes *changes)
{
	for (unsigned int i = 0; i < changes->in_place.count; i++)
		sdbi_shadow_copy(shadow, &changes->in_place.windows[i]);

	memset(shadow->damage, 0, sizeof(shadow->damage));
	shadow->bottom = 0;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_shadow_take);
