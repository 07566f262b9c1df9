/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FRAME_DAMAGE_H
#define SDBI_FRAME_DAMAGE_H

#include <drm/drm_rect.h>

#include "timing/windows.h"

#define SDBI_MAX_CLIPS		24

/**
 * struct sdbi_damage - The parts of a picture that may have changed
 * @count: the number of clips
 * @clips: the parts, none of them empty; they may overlap
 */
struct sdbi_damage {
	unsigned int count;
	struct drm_rect clips[SDBI_MAX_CLIPS];
};

/* Damage only limits what is compared, so clips that find no room can join the last one. */
static inline void sdbi_damage_add(struct sdbi_damage *damage, const struct drm_rect *clip)
{
	struct drm_rect *last = &damage->clips[SDBI_MAX_CLIPS - 1];

	if (damage->count < SDBI_MAX_CLIPS)
		damage->clips[damage->count++] = *clip;
	else
		*last = sdbi_rect_union(last, clip);
}

/* Adds @clip, which may be empty, so that no pixel is in two clips. */
static inline void sdbi_damage_join(struct sdbi_damage *damage, struct drm_rect clip)
{
	unsigned int i = 0;

	if (!drm_rect_visible(&clip))
		return;

	while (i < damage->count) {
		struct drm_rect shared = damage->clips[i];

		if (drm_rect_intersect(&shared, &clip) || i == SDBI_MAX_CLIPS - 1) {
			clip = sdbi_rect_union(&clip, &damage->clips[i]);
			damage->clips[i] = damage->clips[--damage->count];
			i = 0;
		} else {
			i++;
		}
	}

	damage->clips[damage->count++] = clip;
}

#endif
