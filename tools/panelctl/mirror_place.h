/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PANELCTL_MIRROR_PLACE_H
#define PANELCTL_MIRROR_PLACE_H

#include "mirror_kms.h"

enum fit {
	FIT_CONTAIN,
	FIT_COVER,
	FIT_STRETCH,
};

struct point {
	double x, y;
};

struct box {
	double x1, y1, x2, y2;
};

/* Which part of the source's screen goes where on the glass */
struct view {
	struct box source, glass;
};

/* Which part of a plane's framebuffer goes where on the glass */
struct place {
	struct box src, dst;
	unsigned int rotation;
};

double box_width(struct box box);
double box_height(struct box box);
bool box_is_empty(struct box box);
bool box_contains(struct box outer, struct box inner);
struct box box_intersect(struct box a, struct box b);
/* @box, enlarged @zoom times and rounded to whole pixels */
struct box box_zoom(struct box box, int zoom);

struct view view_fit(struct box source, enum fit fit, int glass_width, int glass_height);
/* Returns false if none of the plane is in view. */
bool place_plane(struct place *place, const struct state *plane, const struct view *view);
/* The point of the framebuffer that is shown at @point of the glass */
struct point place_source_of(const struct place *place, struct point point);
/* For each axis of the glass, the source's pixels that make one of its pixels */
struct point place_shrink(const struct place *place);

#endif
