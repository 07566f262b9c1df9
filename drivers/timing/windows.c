// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Covering the changed spans of a picture with few windows.
 *
 * Spans arrive in scan order and grow the windows nearby. That is one pass of
 * bounded work for each span. The few windows that result are then merged in
 * pairs for as long as that saves time.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/sort.h>
#include <linux/string.h>

#include "timing/windows.h"

/* How many of the newest windows a span may join */
#define SDBI_WINDOWS_LOOK_BACK	6

/*
 * A span joins no window that is further to its side than this. The gap would be
 * cheap in one row, but every later row of the window would have to send it too.
 */
#define SDBI_WINDOWS_REACH_PAIRS	8

static int sdbi_area(const struct drm_rect *rect)
{
	return drm_rect_width(rect) * drm_rect_height(rect);
}

/* Returns how many more pairs one window around both would send than the two windows do. */
static int sdbi_union_waste(const struct drm_rect *a, const struct drm_rect *b)
{
	struct drm_rect both = sdbi_rect_union(a, b);

	return sdbi_area(&both) - sdbi_area(a) - sdbi_area(b);
}

void sdbi_windows_init(struct sdbi_update *update, unsigned int price, int shift)
{
	update->price = price;
	update->shift = shift;
	update->count = 0;
	update->hidden = 0;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_windows_init);

/* Makes an update of one window, around the whole glass. */
void sdbi_windows_fill(struct sdbi_update *update, unsigned int pairs, unsigned int rows)
{
	sdbi_windows_init(update, 0, 0);
	update->windows[update->count++] = DRM_RECT_INIT(0, 0, pairs, rows);
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_windows_fill);

/**
 * sdbi_windows_add() - Cover a changed area
 * @update: the update
 * @changed: the area, which starts no higher than any before it
 */
void sdbi_windows_add(struct sdbi_update *update, const struct drm_rect *changed)
{
	int oldest = max_t(int, update->count - SDBI_WINDOWS_LOOK_BACK, 0);
	bool full = update->count == SDBI_MAX_WINDOWS;
	int best = -1, least = INT_MAX;

	for (int i = update->count - 1; i >= oldest && least > 0; i--) {
		const struct drm_rect *window = &update->windows[i];
		int waste = sdbi_union_waste(window, changed);

		if (waste >= least)
			continue;

		if (full || (changed->x1 <= window->x2 + SDBI_WINDOWS_REACH_PAIRS &&
			     window->x1 <= changed->x2 + SDBI_WINDOWS_REACH_PAIRS &&
			     (int)update->waste[i] + waste <= (int)update->price)) {
			best = i;
			least = waste;
		}
	}

	if (best < 0) {
		update->windows[update->count] = *changed;
		update->waste[update->count++] = 0;
		return;
	}

	update->windows[best] = sdbi_rect_union(&update->windows[best], changed);
	update->waste[best] = max((int)update->waste[best] + least, 0);
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_windows_add);

/* Window @from, the later of the two, becomes part of window @into. */
static void sdbi_windows_merge(struct sdbi_update *update, unsigned int into, unsigned int from)
{
	struct drm_rect *windows = update->windows;

	windows[into] = sdbi_rect_union(&windows[into], &windows[from]);
	update->count--;
	memmove(&windows[from], &windows[from + 1], (update->count - from) * sizeof(*windows));
}

/**
 * sdbi_windows_cost() - Estimate the cost of an update
 * @update: the update
 *
 * Return: its time on the bus, in pixel pairs.
 */
unsigned int sdbi_windows_cost(const struct sdbi_update *update)
{
	unsigned int cost = update->shift ? update->price : 0;

	for (unsigned int i = 0; i < update->count; i++)
		cost += update->price + sdbi_area(&update->windows[i]);

	return cost;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_windows_cost);

/**
 * sdbi_windows_finish() - Merge the windows that cost less together
 * @update: the update
 *
 * The result is sorted by first row, and never costs more than one window
 * around everything.
 */
void sdbi_windows_finish(struct sdbi_update *update)
{
	struct drm_rect *windows = update->windows;
	struct drm_rect bounds = windows[0];
	unsigned int before, apart = 0;
	int price = update->price;

	do {
		before = update->count;
		for (unsigned int i = 0; i < update->count; i++)
			for (unsigned int j = i + 1; j < update->count; j++)
				if (sdbi_union_waste(&windows[i], &windows[j]) <= price)
					sdbi_windows_merge(update, i, j--);
	} while (update->count < before);

	for (unsigned int i = 0; i < update->count; i++) {
		bounds = sdbi_rect_union(&bounds, &windows[i]);
		apart += update->price + sdbi_area(&windows[i]);
	}

	if (update->count && update->price + sdbi_area(&bounds) <= apart) {
		windows[0] = bounds;
		update->count = 1;
	}
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_windows_finish);

/**
 * sdbi_windows_join_rows() - Merge the windows that share a row
 * @update: an update that sdbi_windows_finish() has seen
 *
 * Tall windows side by side each start again at the top, and so fall behind
 * the beam. Joined, they cost more but go out strictly in scan order.
 */
void sdbi_windows_join_rows(struct sdbi_update *update)
{
	for (unsigned int i = 1; i < update->count; i++) {
		if (update->windows[i].y1 < update->windows[i - 1].y2) {
			sdbi_windows_merge(update, i - 1, i);
			i--;
		}
	}
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_windows_join_rows);

/* Leaves one window, around all of them. */
void sdbi_windows_join_all(struct sdbi_update *update)
{
	while (update->count > 1)
		sdbi_windows_merge(update, 0, update->count - 1);
}

static int sdbi_compare_tops(const void *a, const void *b)
{
	const struct drm_rect *first = a, *second = b;

	return first->y1 - second->y1;
}

/**
 * sdbi_windows_cut() - Split the windows that cross a boundary between two rows
 * @update: a finished update, cut fewer than SDBI_MAX_CUTS times so far
 * @y: the first row below the boundary
 */
void sdbi_windows_cut(struct sdbi_update *update, int y)
{
	/* If there is no room for another window, the lower parts are merged into the last. */
	unsigned int count = update->count;
	unsigned int room = max_t(unsigned int, count + 1, SDBI_MAX_WINDOWS);

	for (unsigned int i = 0; i < count; i++) {
		struct drm_rect lower = update->windows[i];

		if (lower.y1 >= y || lower.y2 <= y)
			continue;

		lower.y1 = y;
		update->windows[i].y2 = y;
		if (update->count == room)
			lower = sdbi_rect_union(&lower, &update->windows[--update->count]);
		update->windows[update->count++] = lower;
	}

	if (update->count > count)
		sort(update->windows, update->count, sizeof(*update->windows), sdbi_compare_tops,
		     NULL);
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_windows_cut);
