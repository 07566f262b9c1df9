/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_CHIPS_FORMAT_H
#define SDBI_CHIPS_FORMAT_H

/**
 * enum sdbi_format - Pixel layouts on the wire, red and high bits first
 * @SDBI_RGB444: two pixels in three bytes
 * @SDBI_XRGB4444: RGB444 as a 16-bit bus takes it, one pixel a word
 * @SDBI_RGB565: two bytes a pixel
 * @SDBI_RGB666: three bytes a pixel, with the low two bits of each unused
 */
enum sdbi_format {
	SDBI_RGB444,
	SDBI_XRGB4444,
	SDBI_RGB565,
	SDBI_RGB666,
};

#endif
