// SPDX-License-Identifier: GPL-2.0-or-later
/* panelctl show: a PNG picture, centred and scaled to fit. */

#include <err.h>
#include <stdlib.h>
#include <sys/param.h>

#include "console.h"
#include "framebuffer.h"
#include "panelctl.h"
#include "picture.h"
#include "screen.h"

/* The mean of the picture's pixels that fall on pixel (@x, @y) of @area. */
static uint32_t sample(const struct picture *picture, const struct canvas *area, int x, int y)
{
	size_t left = x * picture->width / area->width, top = y * picture->height / area->height;
	size_t right = MAX((x + 1) * picture->width / area->width, left + 1);
	size_t bottom = MAX((y + 1) * picture->height / area->height, top + 1);
	uint32_t colour = 0;

	for (int channel = 0; channel < PICTURE_CHANNELS; channel++) {
		uint64_t sum = 0;

		for (size_t row = top; row < bottom; row++)
			for (size_t at = left; at < right; at++)
				sum += picture->rgb[(row * picture->width + at) * PICTURE_CHANNELS +
						    channel];
		colour = colour << 8 | sum / ((right - left) * (bottom - top));
	}

	return colour;
}

static void draw_picture(const struct canvas *canvas, const struct picture *picture)
{
	int width = canvas->width, height = canvas->height;
	struct canvas area;

	if (picture->width * height > picture->height * width)
		height = MAX(picture->height * width / picture->width, 1);
	else
		width = MAX(picture->width * height / picture->height, 1);

	area = canvas_part(canvas, (canvas->width - width) / 2, (canvas->height - height) / 2,
			   width, height);
	canvas_clear(canvas, BLACK);
	for (int y = 0; y < height; y++)
		for (int x = 0; x < width; x++)
			canvas_fill(&area, x, y, 1, 1, sample(picture, &area, x, y));
}

static void show_and_keep(const struct panel *panel, const struct picture *picture)
{
	bool has_console = console_is_on(panel);
	struct framebuffer fb;

	framebuffer_open(&fb, panel);
	draw_picture(&fb.canvas, picture);

	/* A console redraws itself when it wakes. Without one, wake last, to show no old frame. */
	if (has_console)
		framebuffer_unblank(panel);
	framebuffer_present(&fb);
	framebuffer_unblank(panel);

	panel_warn_if_off(panel);
	if (has_console)
		warnx("the console may draw over it; see 'sitronix-dbi-setup --no-console'");
}

int cmd_show(const struct options *options)
{
	struct picture picture;
	struct screen screen;
	struct panel panel;

	picture_load(&picture, options->args[0]);
	panel_find(&panel, options->device);
	if (options->keep) {
		show_and_keep(&panel, &picture);
		return EXIT_OK;
	}

	screen_open(&screen, &panel);
	draw_picture(screen_canvas(&screen), &picture);
	free(picture.rgb);
	screen_hold(&screen, options->seconds);

	return EXIT_OK;
}
