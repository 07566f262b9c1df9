// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * igt-tile WIDTH HEIGHT BYTES PITCH: has IGT's library lay out the pixels of standard
 * input as T-tiled, and writes that buffer to standard output.
 */

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define T_TILED		(7ULL << 56 | 1)
#define TILE_ROWS	32

/* The library's framebuffer in IGT 1.27, for which Debian has no header */
struct framebuffer {
	uint32_t handles[5];
	int width, height;
	int colours[2];
	uint64_t modifier;
	uint32_t others[5];
	unsigned int planes;
	uint32_t pitches[4], offsets[4], bits[4], rest[16];
};

void
vc4_fb_convert_plane_to_tiled(struct framebuffer *to, void *tiled, struct framebuffer *from,
			      void *linear);

int main(int argc, char **argv)
{
	struct framebuffer from = { .planes = 1 }, to;
	void *linear, *tiled;
	size_t rows;

	if (argc != 5)
		return 2;

	from.width = atoi(argv[1]);
	from.height = atoi(argv[2]);
	from.bits[0] = atoi(argv[3]) * 8;
	from.pitches[0] = from.width * from.bits[0] / 8;
	to = from;
	to.modifier = T_TILED;
	to.pitches[0] = atoi(argv[4]);

	rows = (to.height + TILE_ROWS - 1) / TILE_ROWS * TILE_ROWS;
	linear = calloc(from.height, from.pitches[0]);
	tiled = calloc(rows, to.pitches[0]);
	if (fread(linear, from.pitches[0], from.height, stdin) != (size_t)from.height)
		return 1;

	vc4_fb_convert_plane_to_tiled(&to, tiled, &from, linear);

	return fwrite(tiled, to.pitches[0], rows, stdout) != rows;
}
