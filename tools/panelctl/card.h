/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PANELCTL_CARD_H
#define PANELCTL_CARD_H

#include <stdbool.h>

#include "canvas.h"

/* The settings in force, from which the card works out the ones that would fix it. */
struct card_settings {
	unsigned int rotation;
	unsigned int x_offset, y_offset;
	bool mirrored, inverted, bgr;
};

/* Everything fits on a canvas of 64x64 or more. */
void card_draw(const struct canvas *canvas, const struct card_settings *settings);

#endif
