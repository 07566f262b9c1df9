/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_PANEL_PROPERTIES_H
#define SDBI_PANEL_PROPERTIES_H

#include <linux/types.h>

#include <drm/drm_rect.h>

#include "chips/chip.h"

struct device;

/**
 * struct sdbi_format_name - A value of the format property
 * @name: the value; if it starts with "b", red and blue are exchanged
 * @format: the pixel format, as it is sent over an 8-bit or serial bus
 */
struct sdbi_format_name {
	const char *name;
	enum sdbi_format format;
};

/**
 * struct sdbi_properties - What the device tree says, checked against the chip
 * @chip: the type of controller
 * @area: where the glass lies in the frame memory
 * @orientation: from the KMS mode to the glass
 * @width_mm: width of the glass at rotation 0, or 0
 * @height_mm: height of the glass at rotation 0, or 0
 * @format: the pixel format; sysfs may change this and @dither, under the CRTC's lock
 * @dither: colours that the format lacks are to be dithered
 * @glass: the settings that the glass needs
 * @refresh_hz: the only refresh rate to offer, or 0
 * @min_refresh_hz: the lowest refresh rate to use, or 0 for the chip's default
 * @plain: the chip keeps its own rate, and each update is one window that is sent at once
 * @no_console: the console is kept off the panel
 * @virtual_width: width of the preferred mode, which is scaled to the glass, or 0
 * @virtual_height: height of that mode, or 0
 * @firmware: name of the init file, or NULL
 */
struct sdbi_properties {
	const struct sdbi_chip *chip;
	struct drm_rect area;
	unsigned int orientation;
	u32 width_mm;
	u32 height_mm;
	const struct sdbi_format_name *format;
	bool dither;
	struct sdbi_glass glass;
	u32 refresh_hz;
	u32 min_refresh_hz;
	bool plain;
	bool no_console;
	u32 virtual_width;
	u32 virtual_height;
	const char *firmware;
};

const struct sdbi_format_name *sdbi_format_find(const struct sdbi_chip *chip, const char *name);
int sdbi_properties_read(struct sdbi_properties *props, struct device *dev,
			 const struct sdbi_chip *chip);

#endif
