// SPDX-License-Identifier: GPL-2.0-or-later
/* The geometry of --crop and --fit. */

#include <stdint.h>
#include <sys/param.h>
#include <xf86drmMode.h>

#include "mirror_place.h"

double box_width(struct box box)
{
	return box.x2 - box.x1;
}

double box_height(struct box box)
{
	return box.y2 - box.y1;
}

bool box_is_empty(struct box box)
{
	return box.x2 <= box.x1 || box.y2 <= box.y1;
}

bool box_contains(struct box outer, struct box inner)
{
	return outer.x1 <= inner.x1 && outer.y1 <= inner.y1 &&
	       outer.x2 >= inner.x2 && outer.y2 >= inner.y2;
}

struct box box_intersect(struct box a, struct box b)
{
	return (struct box){ MAX(a.x1, b.x1), MAX(a.y1, b.y1), MIN(a.x2, b.x2), MIN(a.y2, b.y2) };
}

static int nearest(double value)
{
	return value + 0.5;
}

struct box box_zoom(struct box box, int zoom)
{
	return (struct box){ nearest(box.x1 * zoom), nearest(box.y1 * zoom),
			     nearest(box.x2 * zoom), nearest(box.y2 * zoom) };
}

/* The largest box of whole pixels in the middle of @outer that has the shape of @shape */
static struct box inscribe(struct box outer, struct box shape)
{
	double ratio = box_width(shape) / box_height(shape);
	int width = MAX(nearest(MIN(box_width(outer), box_height(outer) * ratio)), 1);
	int height = MAX(nearest(MIN(box_height(outer), box_width(outer) / ratio)), 1);
	int x = outer.x1 + (box_width(outer) - width) / 2;
	int y = outer.y1 + (box_height(outer) - height) / 2;

	return (struct box){ x, y, x + width, y + height };
}

struct view view_fit(struct box source, enum fit fit, int glass_width, int glass_height)
{
	struct box glass = { 0, 0, glass_width, glass_height };

	return (struct view){
		.source = fit == FIT_COVER ? inscribe(source, glass) : source,
		.glass = fit == FIT_CONTAIN ? inscribe(glass, source) : glass,
	};
}

struct point place_source_of(const struct place *place, struct point point)
{
	double x = (point.x - place->dst.x1) / box_width(place->dst);
	double y = (point.y - place->dst.y1) / box_height(place->dst);
	struct point share = { x, y };

	/* KMS reflects a plane first, and then turns it anticlockwise. */
	if (place->rotation & DRM_MODE_ROTATE_90)
		share = (struct point){ 1 - y, x };
	else if (place->rotation & DRM_MODE_ROTATE_180)
		share = (struct point){ 1 - x, 1 - y };
	else if (place->rotation & DRM_MODE_ROTATE_270)
		share = (struct point){ y, 1 - x };
	if (place->rotation & DRM_MODE_REFLECT_X)
		share.x = 1 - share.x;
	if (place->rotation & DRM_MODE_REFLECT_Y)
		share.y = 1 - share.y;

	return (struct point){ place->src.x1 + share.x * box_width(place->src),
			       place->src.y1 + share.y * box_height(place->src) };
}

static struct box source_box(const struct place *place, struct box box)
{
	struct point a = place_source_of(place, (struct point){ box.x1, box.y1 });
	struct point b = place_source_of(place, (struct point){ box.x2, box.y2 });

	return (struct box){ MIN(a.x, b.x), MIN(a.y, b.y), MAX(a.x, b.x), MAX(a.y, b.y) };
}

/* Four properties from @first on, which are x, y, width and height */
static struct box box_from(const int64_t *first, double unit)
{
	return (struct box){ first[0] / unit, first[1] / unit,
			     (first[0] + first[2]) / unit, (first[1] + first[3]) / unit };
}

bool place_plane(struct place *place, const struct state *plane, const struct view *view)
{
	struct place on_source = {
		.src = box_from(&plane->values[PROP_SRC_X], 1 << 16),
		.dst = box_from(&plane->values[PROP_CRTC_X], 1),
		.rotation = plane->values[PROP_ROTATION],
	};
	struct place to_glass = { .src = view->glass, .dst = view->source };
	struct box seen = box_intersect(on_source.dst, view->source);

	if (box_is_empty(seen))
		return false;

	place->src = source_box(&on_source, seen);
	place->dst = source_box(&to_glass, seen);
	place->rotation = on_source.rotation;

	return !box_is_empty(place->src) && !box_is_empty(box_zoom(place->dst, 1));
}

struct point place_shrink(const struct place *place)
{
	bool turned = place->rotation & (DRM_MODE_ROTATE_90 | DRM_MODE_ROTATE_270);

	return (struct point){
		(turned ? box_height(place->src) : box_width(place->src)) / box_width(place->dst),
		(turned ? box_width(place->src) : box_height(place->src)) / box_height(place->dst),
	};
}
