// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The shadow: a copy of the controller's frame memory. Damage limits which pixels
 * are converted and compared with it. The comparison decides what is sent.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "frame/diff.h"
#include "frame/shadow.h"
#include "timing/pace.h"

/* No scroll is looked for if the update costs less than a frame divided by this. */
#define SDBI_SCROLL_MIN_SHARE	16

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

/* Plans the update as it would be after a scroll by @shift rows. */
static void sdbi_shadow_compare(const struct sdbi_shadow *shadow, struct sdbi_update *update,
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

		/* The worker may be waiting to start a burst of the previous frame. */
		cond_resched();
	}

	sdbi_windows_finish(update);
}

static bool sdbi_is_whole(const struct sdbi_beam *beam, const struct sdbi_update *update)
{
	return !beam->synchronised || sdbi_beam_slot(beam, update).slack_ns >= 0;
}

static bool sdbi_tears_more(const struct sdbi_beam *beam, const struct sdbi_update *update,
			    const struct sdbi_update *rival)
{
	s64 excess_ns;

	if (beam->synchronised)
		return !sdbi_is_whole(beam, update) && sdbi_is_whole(beam, rival);

	excess_ns = sdbi_pace_excess_ns(beam, sdbi_pace_plan(beam, update));

	return excess_ns && excess_ns > sdbi_pace_excess_ns(beam, sdbi_pace_plan(beam, rival));
}

/* Joins the windows that share a row, if that keeps them from tearing. Returns false if torn. */
static bool sdbi_shadow_make_whole(struct sdbi_shadow *shadow, const struct sdbi_beam *beam)
{
	if (sdbi_is_whole(beam, &shadow->update))
		return true;

	shadow->other = shadow->update;
	sdbi_windows_join_rows(&shadow->other);
	if (!sdbi_is_whole(beam, &shadow->other))
		return false;

	shadow->update = shadow->other;

	return true;
}

/**
 * sdbi_shadow_plan() - Choose how to send what has changed
 * @shadow: the shadow
 * @beam: the scan and the bus
 * @can_scroll: whether the chip's scroll may be used
 *
 * An update that tears less is preferred to one that tears more. Between two that
 * are equal in this, the cheaper one is chosen.
 */
void sdbi_shadow_plan(struct sdbi_shadow *shadow, const struct sdbi_beam *beam, bool can_scroll)
{
	const struct sdbi_layout *layout = &shadow->layout;
	struct sdbi_update *update = &shadow->update, *other = &shadow->other;
	unsigned int price = div_u64((u64)beam->speed.window_ns * PSEC_PER_NSEC,
				     beam->speed.byte_ps * layout->pair_bytes);
	int shift;

	sdbi_shadow_compare(shadow, update, price, 0);
	if (!update->count)
		return;

	if (!sdbi_shadow_make_whole(shadow, beam) && beam->slowest_period_ns > beam->period_ns) {
		struct sdbi_beam slowest = *beam;

		slowest.period_ns = beam->slowest_period_ns;
		sdbi_shadow_make_whole(shadow, &slowest);
	}

	if (!can_scroll ||
	    sdbi_windows_cost(update) < layout->pairs * layout->height / SDBI_SCROLL_MIN_SHARE)
		return;

	shift = sdbi_diff_find_shift(layout, shadow->wanted, shadow->shown);
	if (!shift)
		return;

	sdbi_shadow_compare(shadow, other, price, shift);
	sdbi_windows_order(other, beam);
	if (sdbi_windows_cost(other) < sdbi_windows_cost(update) &&
	    !sdbi_tears_more(beam, other, update))
		*update = *other;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_shadow_plan);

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
 * sdbi_shadow_take() - Hand the planned update to the sender
 * @shadow: the shadow, planned since it was last drawn on
 * @update: receives the windows, to be sent from @shadow->shown
 *
 * From here on, @shadow->wanted is free for the next frame.
 */
void sdbi_shadow_take(struct sdbi_shadow *shadow, struct sdbi_update *update)
{
	*update = shadow->update;

	if (update->shift)
		memcpy(shadow->shown, shadow->wanted, sdbi_shadow_size(shadow));
	else
		for (unsigned int i = 0; i < update->count; i++)
			sdbi_shadow_copy(shadow, &update->windows[i]);

	sdbi_windows_init(&shadow->update, 0, 0);
	memset(shadow->damage, 0, sizeof(shadow->damage));
	shadow->bottom = 0;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_shadow_take);
