/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PANELCTL_MIRROR_KMS_H
#define PANELCTL_MIRROR_KMS_H

#include <stdbool.h>
#include <stdint.h>

enum property {
	/* The state of a plane */
	PROP_FB_ID,
	PROP_CRTC_ID,
	PROP_SRC_X,
	PROP_SRC_Y,
	PROP_SRC_W,
	PROP_SRC_H,
	PROP_CRTC_X,
	PROP_CRTC_Y,
	PROP_CRTC_W,
	PROP_CRTC_H,
	PROP_ZPOS,
	PROP_ROTATION,
	PROP_ALPHA,
	PROP_BLEND_MODE,
	PROP_COLOR_ENCODING,
	PROP_COLOR_RANGE,
	PROP_SCALING_FILTER,
	NUM_PLANE_PROPS,

	PROP_TYPE = NUM_PLANE_PROPS,
	PROP_DAMAGE_CLIPS,
	PROP_ACTIVE,
	PROP_MODE_ID,
	PROP_GAMMA_LUT,
	NUM_PROPS,
};

/* Values that are the same for every driver, but are in no header for programs */
#define ALPHA_OPAQUE	0xffff
enum { BLEND_PREMULTIPLIED, BLEND_COVERAGE, BLEND_NONE };
enum { ENCODING_BT601, ENCODING_BT709 };

/* A plane, a CRTC or a connector */
struct object {
	uint32_t id;
	uint32_t properties[NUM_PROPS];	/* 0: it has no such property */
};

struct state {
	int64_t values[NUM_PROPS];
};

/* Rows @top up to @bottom; none if those are equal */
struct rows {
	int top, bottom;
};

/* What an object behaves as if it lacks a property */
extern const struct state default_state;

/* These return false if the object or its card has gone. */
bool object_init(struct object *object, int card, uint32_t id);
bool object_read(const struct object *object, int card, struct state *state);
/* The framebuffer on a plane, or 0; -1 if the card has gone. Cheaper than object_read(). */
int64_t plane_fb(const struct object *plane, int card);

void rows_add(struct rows *rows, int top, int bottom);

#endif
