/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PANELCTL_PICTURE_H
#define PANELCTL_PICTURE_H

#include <stdint.h>

#define PICTURE_CHANNELS	3

/* Rows of sRGB pixels, without padding. */
struct picture {
	uint8_t *rgb;
	uint64_t width, height;
};

/* Read a PNG file, or standard input for "-". Exits on failure. Black lies behind transparency. */
void picture_load(struct picture *picture, const char *path);

#endif
