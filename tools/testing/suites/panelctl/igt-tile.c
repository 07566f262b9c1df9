// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * igt-tile WIDTH HEIGHT BYTES PITCH: has IGT's library lay out the pixels of standard
 * input as T-tiled, and writes that buffer to standard output.
 */

#include <stdio.h>
#include <stdlib.h>

#include "igt-tile.h"

#define T_TILED		(7ULL << 56 | 1)
#define TILE_ROWS	32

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
