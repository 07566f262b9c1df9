/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PANELCTL_MIRROR_SHEET_H
#define PANELCTL_MIRROR_SHEET_H

#include "mirror_layer.h"
#include "mirror_source.h"

/* A transparent buffer for the panel's primary plane, on which the CPU draws layers */
struct sheet {
	struct buffer buffer;
	struct rows used;
	int count;
	struct drawn {
		struct place place;
		uint32_t plane_id, alpha, blend_mode;
	} drawn[MAX_LAYERS];
};

/*
 * Draw the copies of RGB layers, from the bottom up, if they have changed. Returns
 * false if there is no memory.
 */
bool sheet_draw(struct sheet *sheet, struct output *output, int zoom, struct layer *const *layers,
		int count, struct rows *damage);
void sheet_close(struct sheet *sheet, struct output *output);

#endif
