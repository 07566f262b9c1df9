/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PANELCTL_CANVAS_H
#define PANELCTL_CANVAS_H

#include <stdint.h>

#define BLACK	0x000000
#define WHITE	0xffffff

/* A character's cell at scale 1, with the gap to the next. */
#define CELL_WIDTH	6
#define CELL_HEIGHT	9

/* XRGB8888 pixels. The steps are in pixels; a cropped or rotated view has its own. */
struct canvas {
	uint32_t *origin;
	int width, height;
	int x_step, y_step;
};

/* The rectangle must lie inside the canvas. */
struct canvas canvas_part(const struct canvas *canvas, int x, int y, int width, int height);
/* A view in which drawing comes out rotated counter-clockwise, by a multiple of 90 degrees. */
struct canvas canvas_rotated(const struct canvas *canvas, unsigned int degrees);
/* A view in which left and right are exchanged. */
struct canvas canvas_reflected(const struct canvas *canvas);

/* Drawing is clipped to the canvas. */
void canvas_fill(const struct canvas *canvas, int x, int y, int width, int height,
		 uint32_t colour);
void canvas_clear(const struct canvas *canvas, uint32_t colour);
/* At scale 1 */
int text_width(const char *text);
/* One line, centred on @x. The font has a-z, 0-9, + - = and ^, which is an arrow. */
void canvas_text(const struct canvas *canvas, int x, int y, int scale, uint32_t colour,
		 const char *text);

#endif
