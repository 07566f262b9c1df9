/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PANELCTL_MIRROR_OUTPUT_H
#define PANELCTL_MIRROR_OUTPUT_H

#include <xf86drmMode.h>

#include "mirror_kms.h"
#include "panel.h"

/* The driver's primary plane, and its two overlays */
#define NUM_OUTPUT_PLANES	3
/* How far an overlay scales, and how much larger than the glass a mode may be */
#define MAX_SCALE		8
#define MAX_MODE_SIDE		4096

/* What the panel is to show */
struct frame {
	int zoom;	/* the mode is so many times the size of the glass; 0: off */
	struct state planes[NUM_OUTPUT_PLANES];
	struct rows damage[NUM_OUTPUT_PLANES];
};

struct output {
	const struct panel *panel;
	unsigned int minor;
	int card;			/* -1: the panel is unbound */
	drmModeModeInfo glass;
	struct object connector, crtc, planes[NUM_OUTPUT_PLANES];
	struct frame shown;
	uint32_t retired[NUM_OUTPUT_PLANES];
};

/* Take the panel, or return false with errno set. Exits if another program holds it. */
bool output_open(struct output *output);
void output_close(struct output *output);
/* Returns false if the panel has been unbound. */
bool output_check(struct output *output);

/* A frame with every plane off, and every property as the driver starts with it */
void frame_init(struct frame *frame, int zoom);
/* Commit, if anything has changed, and wait until the next frame can follow. */
bool output_show(struct output *output, const struct frame *frame);
/* Remove a framebuffer, as soon as it is on no plane. */
void output_retire(struct output *output, uint32_t fb_id);

#endif
