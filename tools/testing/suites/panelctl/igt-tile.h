/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What is used of IGT 1.27's library, for which Debian has no header */

#include <stdint.h>

struct framebuffer {
	uint32_t handles[5];
	int width, height;
	int colours[2];
	uint64_t modifier;
	uint32_t others[5];
	unsigned int planes;
	uint32_t pitches[4], offsets[4], bits[4], rest[16];
};

void vc4_fb_convert_plane_to_tiled(struct framebuffer *to, void *tiled, struct framebuffer *from,
				   void *linear);
