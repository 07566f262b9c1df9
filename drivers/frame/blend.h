/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FRAME_BLEND_H
#define SDBI_FRAME_BLEND_H

#include <linux/types.h>

/**
 * struct sdbi_blend - How lines of pixels are laid over others
 * @step: pixels from each of those below to the next
 * @alpha: the opacity of a whole line
 * @pixel_alpha: a line is premultiplied ARGB8888, and not XRGB8888
 * @neon: NEON may be used
 */
struct sdbi_blend {
	long step;
	u8 alpha;
	bool pixel_alpha;
	bool neon;
};

void sdbi_premultiply(__le32 *line, unsigned int count, bool neon);
void sdbi_blend(const struct sdbi_blend *blend, __le32 *dst, const __le32 *line,
		unsigned int count);

#endif
