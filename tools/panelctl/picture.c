// SPDX-License-Identifier: GPL-2.0-or-later
/* PNG files. libpng's simplified reader is not used: it gets some of them wrong in silence. */

#include <err.h>
#include <png.h>
#include <stdio.h>
#include <string.h>

#include "panelctl.h"
#include "picture.h"
#include "util.h"

#define MAX_MEGAPIXELS	64

/* The error pointer is what to say before the reason. */
static void fail(png_struct *png, const char *reason)
{
	errx(EXIT_FAILED, "%s: %s", (const char *)png_get_error_ptr(png), reason);
}

static void keep_quiet(png_struct *png, const char *warning)
{
	(void)png;
	(void)warning;
}

static void accept_any_valid_file(png_struct *png)
{
	static const png_byte colour_chunks[] = "gAMA\0sRGB";

	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);

	/* Text, profiles and the like may have any size, since they are skipped. */
	png_set_chunk_malloc_max(png, 0);
	png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
	png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_AS_DEFAULT, colour_chunks, 2);
}

/* Returns the number of passes over the rows. */
static int ask_for_srgb(png_struct *png, png_info *info)
{
	png_color_16 black = { };
	int passes;

	png_set_expand(png);
	png_set_scale_16(png);
	png_set_gray_to_rgb(png);

	/* This also takes a file that names no gamma to be sRGB, as image editors do. */
	png_set_alpha_mode(png, PNG_ALPHA_PNG, PNG_DEFAULT_sRGB);
	png_set_background(png, &black, PNG_BACKGROUND_GAMMA_SCREEN, 0, 1);

	passes = png_set_interlace_handling(png);
	png_read_update_info(png, info);

	return passes;
}

void picture_load(struct picture *picture, const char *path)
{
	FILE *file = strcmp(path, "-") ? fopen(path, "r") : stdin;
	png_struct *png;
	png_info *info;

	if (!file)
		err(EXIT_FAILED, "cannot read %s", path);

	png = png_create_read_struct(PNG_LIBPNG_VER_STRING, format("cannot read %s as a PNG", path),
				     fail, keep_quiet);
	info = png_create_info_struct(png);
	if (!info)
		errx(EXIT_FAILED, "cannot start libpng");

	png_init_io(png, file);
	accept_any_valid_file(png);
	png_read_info(png, info);

	picture->width = png_get_image_width(png, info);
	picture->height = png_get_image_height(png, info);
	if (picture->width * picture->height > MAX_MEGAPIXELS * 1000000)
		errx(EXIT_FAILED, "%s has %ux%u pixels; the limit is %d million", path,
		     (unsigned int)picture->width, (unsigned int)picture->height, MAX_MEGAPIXELS);

	picture->rgb = allocate(picture->width * picture->height, PICTURE_CHANNELS);
	png_set_error_fn(png, format("%s is damaged", path), fail, keep_quiet);
	for (int passes = ask_for_srgb(png, info); passes; passes--)
		for (size_t y = 0; y < picture->height; y++)
			png_read_row(png, picture->rgb + y * picture->width * PICTURE_CHANNELS,
				     NULL);

	png_destroy_read_struct(&png, &info, NULL);
	fclose(file);
}
