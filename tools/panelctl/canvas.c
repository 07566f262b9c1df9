// SPDX-License-Identifier: GPL-2.0-or-later
/* Rectangles and text. */

#include <string.h>
#include <sys/param.h>

#include "canvas.h"

/* Eight rows of five dots, from the top. */
static const char * const glyphs[UINT8_MAX + 1] = {
	['a'] = "..... ..... .###. ....# .#### #...# .#### .....",
	['b'] = "#.... #.... ####. #...# #...# #...# ####. .....",
	['c'] = "..... ..... .#### #.... #.... #.... .#### .....",
	['d'] = "....# ....# .#### #...# #...# #...# .#### .....",
	['e'] = "..... ..... .###. #...# ##### #.... .#### .....",
	['f'] = "..### .#... ####. .#... .#... .#... .#... .....",
	['g'] = "..... ..... .#### #...# #...# .#### ....# ####.",
	['h'] = "#.... #.... ####. #...# #...# #...# #...# .....",
	['i'] = "..#.. ..... .##.. ..#.. ..#.. ..#.. .###. .....",
	['j'] = "...#. ..... ..##. ...#. ...#. ...#. ...#. ###..",
	['k'] = "#.... #.... #...# #..#. ###.. #..#. #...# .....",
	['l'] = ".##.. ..#.. ..#.. ..#.. ..#.. ..#.. ..### .....",
	['m'] = "..... ..... ####. #.#.# #.#.# #.#.# #.#.# .....",
	['n'] = "..... ..... ####. #...# #...# #...# #...# .....",
	['o'] = "..... ..... .###. #...# #...# #...# .###. .....",
	['p'] = "..... ..... ####. #...# #...# ####. #.... #....",
	['q'] = "..... ..... .#### #...# #...# .#### ....# ....#",
	['r'] = "..... ..... #.### ##... #.... #.... #.... .....",
	['s'] = "..... ..... .#### #.... .###. ....# ####. .....",
	['t'] = ".#... .#... ####. .#... .#... .#... ..### .....",
	['u'] = "..... ..... #...# #...# #...# #...# .#### .....",
	['v'] = "..... ..... #...# #...# .#.#. .#.#. ..#.. .....",
	['w'] = "..... ..... #...# #.#.# #.#.# #.#.# .#.#. .....",
	['x'] = "..... ..... #...# .#.#. ..#.. .#.#. #...# .....",
	['y'] = "..... ..... #...# #...# #...# .#### ....# ####.",
	['z'] = "..... ..... ##### ...#. ..#.. .#... ##### .....",
	['0'] = ".###. #...# #...# #...# #...# #...# .###. .....",
	['1'] = "..#.. ###.. ..#.. ..#.. ..#.. ..#.. ##### .....",
	['2'] = "####. ....# ....# .###. #.... #.... ##### .....",
	['3'] = "####. ....# ....# .###. ....# ....# ####. .....",
	['4'] = "#...# #...# #...# ##### ....# ....# ....# .....",
	['5'] = "##### #.... #.... ####. ....# ....# ####. .....",
	['6'] = ".###. #.... #.... ####. #...# #...# .###. .....",
	['7'] = "##### ....# ...#. ...#. ..#.. ..#.. ..#.. .....",
	['8'] = ".###. #...# #...# .###. #...# #...# .###. .....",
	['9'] = ".###. #...# #...# .#### ....# ....# .###. .....",
	['+'] = "..... ..#.. ..#.. ##### ..#.. ..#.. ..... .....",
	['-'] = "..... ..... ..... ##### ..... ..... ..... .....",
	['='] = "..... ..... ##### ..... ##### ..... ..... .....",
	['^'] = "..#.. .###. #.#.# ..#.. ..#.. ..#.. ..#.. .....",
};

struct canvas canvas_part(const struct canvas *canvas, int x, int y, int width, int height)
{
	struct canvas part = *canvas;

	part.origin += x * canvas->x_step + y * canvas->y_step;
	part.width = width;
	part.height = height;

	return part;
}

struct canvas canvas_rotated(const struct canvas *canvas, unsigned int degrees)
{
	struct canvas view = *canvas;

	for (; degrees >= 90; degrees -= 90)
		view = (struct canvas){
			.origin = view.origin + (view.height - 1) * view.y_step,
			.width = view.height,
			.height = view.width,
			.x_step = -view.y_step,
			.y_step = view.x_step,
		};

	return view;
}

struct canvas canvas_reflected(const struct canvas *canvas)
{
	struct canvas view = *canvas;

	view.origin += (view.width - 1) * view.x_step;
	view.x_step *= -1;

	return view;
}

void canvas_fill(const struct canvas *canvas, int x, int y, int width, int height,
		 uint32_t colour)
{
	int right = MIN(x + width, canvas->width), bottom = MIN(y + height, canvas->height);

	for (int row = MAX(y, 0); row < bottom; row++)
		for (int column = MAX(x, 0); column < right; column++)
			canvas->origin[column * canvas->x_step + row * canvas->y_step] = colour;
}

void canvas_clear(const struct canvas *canvas, uint32_t colour)
{
	canvas_fill(canvas, 0, 0, canvas->width, canvas->height, colour);
}

int text_width(const char *text)
{
	return (int)strlen(text) * CELL_WIDTH - 1;
}

void canvas_text(const struct canvas *canvas, int x, int y, int scale, uint32_t colour,
		 const char *text)
{
	x -= text_width(text) * scale / 2;

	for (; *text; text++, x += CELL_WIDTH * scale) {
		const char *dots = glyphs[(uint8_t)*text];

		for (int i = 0; dots && dots[i]; i++)
			if (dots[i] == '#')
				canvas_fill(canvas, x + i % CELL_WIDTH * scale,
					    y + i / CELL_WIDTH * scale, scale, scale, colour);
	}
}
