/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FRAME_SHADOW_H
#define SDBI_FRAME_SHADOW_H

#include <linux/types.h>

#include "frame/convert.h"
#include "timing/windows.h"

/**
 * struct sdbi_shadow - The wanted picture, and a copy of the controller's frame memory
 * @layout: layout of both pictures
 * @wanted: the newest picture from a client
 * @shown: what the glass shows once the update in flight has ended. Its rows
 *	are in the order of the glass, wherever a scroll has put them in the memory.
 * @top: the first row with damage
 * @bottom: one past the last, or 0 if there is none
 * @damage: for each row, the pairs in which the two may differ
 * @buffers: working space for conversion
 */
struct sdbi_shadow {
	struct sdbi_layout layout;
	u8 *wanted;
	u8 *shown;
	int top;
	int bottom;
	struct {
		u16 x1, x2;
	} damage[SDBI_MAX_SIDE];
	struct sdbi_row_buffers buffers;
};

static inline size_t sdbi_shadow_size(const struct sdbi_shadow *shadow)
{
	return shadow->layout.height * shadow->layout.pitch;
}

u8 *sdbi_shadow_alloc(const struct sdbi_layout *layout);
void sdbi_shadow_adopt(struct sdbi_shadow *shadow, const struct sdbi_layout *layout, u8 *pictures);
void sdbi_shadow_draw(struct sdbi_shadow *shadow, const struct sdbi_source *src,
		      const struct drm_rect *clip);
void sdbi_shadow_clear(struct sdbi_shadow *shadow);
void sdbi_shadow_compare(const struct sdbi_shadow *shadow, struct sdbi_changes *changes,
			 unsigned int price, bool can_scroll);
void sdbi_shadow_take(struct sdbi_shadow *shadow, const struct sdbi_changes *changes);

#endif
