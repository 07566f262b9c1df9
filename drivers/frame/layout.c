// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The size and the layout of a picture in each wire format.
 */

#include <kunit/visibility.h>
#include <linux/align.h>
#include <linux/export.h>
#include <linux/math.h>

#include "frame/layout.h"

static const struct {
	const char *name;
	unsigned int pair_bytes;
} sdbi_formats[] = {
	[SDBI_RGB444] = { "RGB444", 3 },
	[SDBI_XRGB4444] = { "RGB444", 4 },
	[SDBI_RGB565] = { "RGB565", 4 },
	[SDBI_RGB666] = { "RGB666", 6 },
};

const char *sdbi_format_name(enum sdbi_format format)
{
	return sdbi_formats[format].name;
}

/**
 * sdbi_layout_init() - Work out the layout of a picture
 * @layout: the result
 * @format: wire format
 * @glass: where the glass lies in the chip's memory
 */
void sdbi_layout_init(struct sdbi_layout *layout, enum sdbi_format format,
		      const struct drm_rect *glass)
{
	layout->format = format;
	layout->width = drm_rect_width(glass);
	layout->height = drm_rect_height(glass);
	layout->lead = glass->x1 % 2;
	layout->pairs = DIV_ROUND_UP(layout->lead + layout->width, 2);
	layout->pair_bytes = sdbi_formats[format].pair_bytes;
	layout->pitch = ALIGN(layout->pairs * layout->pair_bytes, sizeof(long));
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_layout_init);
