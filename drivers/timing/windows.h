/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_TIMING_WINDOWS_H
#define SDBI_TIMING_WINDOWS_H

#include <linux/minmax.h>
#include <linux/types.h>

#include <drm/drm_rect.h>

#define SDBI_MAX_WINDOWS	48

/* Windows are cut where the frame memory wraps, and at both ends of the rows behind no glass. */
#define SDBI_MAX_CUTS		3

/**
 * struct sdbi_update - What must be sent to get from one frame to the next
 * @price: the bus time to open a window, counted in pixel pairs
 * @shift: rows by which the controller is to scroll up (down if negative)
 * @count: number of windows
 * @hidden: how many of them, the first, lie behind no glass until the scroll
 * @windows: the areas to write, in pixel pairs and rows of the glass; they may overlap
 * @waste: the unchanged pairs that each window has taken in while it was built
 */
struct sdbi_update {
	unsigned int price;
	int shift;
	unsigned int count;
	unsigned int hidden;
	struct drm_rect windows[SDBI_MAX_WINDOWS + SDBI_MAX_CUTS];
	unsigned int waste[SDBI_MAX_WINDOWS];
};

/**
 * struct sdbi_changes - The ways to get from one frame to the next
 * @in_place: write what has changed; no windows if the frames are equal
 * @scrolled: scroll, and write what is left; no windows unless that costs less
 */
struct sdbi_changes {
	struct sdbi_update in_place;
	struct sdbi_update scrolled;
};

static inline struct drm_rect sdbi_rect_union(const struct drm_rect *a, const struct drm_rect *b)
{
	return (struct drm_rect) {
		.x1 = min(a->x1, b->x1), .y1 = min(a->y1, b->y1),
		.x2 = max(a->x2, b->x2), .y2 = max(a->y2, b->y2),
	};
}

void sdbi_windows_init(struct sdbi_update *update, unsigned int price, int shift);
void sdbi_windows_fill(struct sdbi_update *update, unsigned int pairs, unsigned int rows);
void sdbi_windows_add(struct sdbi_update *update, const struct drm_rect *changed);
void sdbi_windows_finish(struct sdbi_update *update);
void sdbi_windows_join_rows(struct sdbi_update *update);
void sdbi_windows_join_all(struct sdbi_update *update);
void sdbi_windows_cut(struct sdbi_update *update, int y);
unsigned int sdbi_windows_cost(const struct sdbi_update *update);

#endif
