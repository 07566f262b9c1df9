// SPDX-License-Identifier: GPL-2.0-or-later
/* panelctl show: a PNG picture, centred and scaled to fit. */

#include <err.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "panelctl.h"
#include "screen.h"
#include "util.h"

#define CHANNELS	3
#define MAX_MEGAPIXELS	64

struct picture {
	uint8_t *rgb;
	uint64_t width, height;
};

static void load_png(struct picture *picture, const char *path)
{
	FILE *file = strcmp(path, "-") ? fopen(path, "r") : stdin;
	png_image image = { .version = PNG_IMAGE_VERSION };
	const png_color behind_transparency = { };

	if (!file)
		err(EXIT_FAILED, "cannot read %s", path);
	if (!png_image_begin_read_from_stdio(&image, file))
		errx(EXIT_FAILED, "cannot read %s as a PNG: %s", path, image.message);

	picture->width = image.width;
	picture->height = image.height;
	if (picture->width * picture->height > MAX_MEGAPIXELS * 1000000)
		errx(EXIT_FAILED, "%s has %ux%u pixels; the limit is %d million", path,
		     image.width, image.height, MAX_MEGAPIXELS);

	/* libpng assumes that 16-bit files are linear, but image editors write them in sRGB. */
	image.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
	image.format = PNG_FORMAT_RGB;
	picture->rgb = allocate(picture->width * picture->height, CHANNELS);
	if (!png_image_finish_read(&image, &behind_transparency, picture->rgb, 0, NULL))
		errx(EXIT_FAILED, "%s is damaged: %s", path, image.message);
	fclose(file);
}

/* The mean of the picture's pixels that fall on pixel (@x, @y) of @area. */
static uint32_t sample(const struct picture *picture, const struct canvas *area, int x, int y)
{
	size_t left = x * picture->width / area->width, top = y * picture->height / area->height;
	size_t right = MAX((x + 1) * picture->width / area->width, left + 1);
	size_t bottom = MAX((y + 1) * picture->height / area->height, top + 1);
	uint32_t colour = 0;

	for (int channel = 0; channel < CHANNELS; channel++) {
		uint64_t sum = 0;

		for (size_t row = top; row < bottom; row++)
			for (size_t at = left; at < right; at++)
				sum += picture->rgb[(row * picture->width + at) * CHANNELS +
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

int cmd_show(const struct options *options)
{
	struct picture picture;
	struct screen screen;
	struct panel panel;

	load_png(&picture, options->args[0]);
	panel_find(&panel, options->device);
	screen_open(&screen, &panel);
	draw_picture(screen_canvas(&screen), &picture);
	free(picture.rgb);
	screen_hold(&screen, options->seconds);

	return EXIT_OK;
}
