/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_TIMING_UPDATE_H
#define SDBI_TIMING_UPDATE_H

#include <linux/types.h>

#include <drm/drm_rect.h>

#define SDBI_MAX_WINDOWS	48

/* Windows are cut where the frame memory wraps: once before a scroll, and once after it. */
#define SDBI_MAX_CUTS		2

/**
 * struct sdbi_update - What must be sent to get from one frame to the next
 * @price: the bus time to open a window, counted in pixel pairs
 * @shift: rows by which the controller is to scroll up first (down if negative)
 * @count: number of windows
 * @windows: the areas to write, in pixel pairs and rows of the glass; they may overlap
 * @waste: the unchanged pairs that each window has taken in while it was built
 */
struct sdbi_update {
	unsigned int price;
	int shift;
	unsigned int count;
	struct drm_rect windows[SDBI_MAX_WINDOWS + SDBI_MAX_CUTS];
	unsigned int waste[SDBI_MAX_WINDOWS];
};

#endif
