/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PANELCTL_MIRROR_LAYER_H
#define PANELCTL_MIRROR_LAYER_H

#include "mirror_copy.h"
#include "mirror_place.h"

/* The buffers that are kept of one plane, which is enough for any swap chain */
#define CHAIN_LENGTH	8
/* A buffer that has been shown for this long may be one that is drawn in. */
#define SETTLE_S	0.06
#define PROBLEM_SIZE	256

/* One of the source's planes, followed from frame to frame */
struct layer {
	uint32_t plane_id;		/* 0: unused */
	int card;			/* the source's */
	struct link {
		struct buffer buffer;
		double seen_s;
	} chain[CHAIN_LENGTH];
	struct buffer *current;		/* in @chain; NULL if it cannot be read */
	uint32_t fb_id;			/* on the source's card */
	struct part part;		/* what is in view of it */
	double flipped_s;
	struct copy copy;
	bool copied;			/* @copy is of @current */
	char problem[PROBLEM_SIZE];

	/* As of the last look */
	struct state state;
	struct place place;
	const struct buffer *shown;	/* @current or the copy, which @src and @damage refer to */
	struct box src;
	struct rows damage;
};

/* Find the buffer that @layer->state names. Returns false if that has gone meanwhile. */
bool layer_find_buffer(struct layer *layer, struct output *output, double now);
/* Bring @layer->shown up to date. Returns false, and names the problem, if there is none. */
bool layer_update(struct layer *layer, struct output *output, bool must_copy, double now);
bool layer_is_opaque(const struct layer *layer);
void layer_close(struct layer *layer, struct output *output);

#endif
