// SPDX-License-Identifier: GPL-2.0-or-later
/* The properties of KMS objects, on the source's card and on the panel's. */

#include <string.h>
#include <sys/param.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "mirror_kms.h"

/* The kernel's limit for one object */
#define MAX_PROPERTIES	64

static const char * const names[NUM_PROPS] = {
	[PROP_FB_ID] = "FB_ID",
	[PROP_CRTC_ID] = "CRTC_ID",
	[PROP_SRC_X] = "SRC_X",
	[PROP_SRC_Y] = "SRC_Y",
	[PROP_SRC_W] = "SRC_W",
	[PROP_SRC_H] = "SRC_H",
	[PROP_CRTC_X] = "CRTC_X",
	[PROP_CRTC_Y] = "CRTC_Y",
	[PROP_CRTC_W] = "CRTC_W",
	[PROP_CRTC_H] = "CRTC_H",
	[PROP_ZPOS] = "zpos",
	[PROP_ROTATION] = "rotation",
	[PROP_ALPHA] = "alpha",
	[PROP_BLEND_MODE] = "pixel blend mode",
	[PROP_COLOR_ENCODING] = "COLOR_ENCODING",
	[PROP_COLOR_RANGE] = "COLOR_RANGE",
	[PROP_SCALING_FILTER] = "SCALING_FILTER",
	[PROP_TYPE] = "type",
	[PROP_DAMAGE_CLIPS] = "FB_DAMAGE_CLIPS",
	[PROP_ACTIVE] = "ACTIVE",
	[PROP_MODE_ID] = "MODE_ID",
	[PROP_GAMMA_LUT] = "GAMMA_LUT",
};

const struct state default_state = {
	.values = { [PROP_ROTATION] = DRM_MODE_ROTATE_0, [PROP_ALPHA] = ALPHA_OPAQUE },
};

/* Returns the count, or -1. libdrm would ask twice, and each time locks the whole card. */
static int list_properties(int card, uint32_t id, uint32_t *ids, uint64_t *values)
{
	struct drm_mode_obj_get_properties request = {
		.props_ptr = (uintptr_t)ids,
		.prop_values_ptr = (uintptr_t)values,
		.count_props = MAX_PROPERTIES,
		.obj_id = id,
	};

	if (drmIoctl(card, DRM_IOCTL_MODE_OBJ_GETPROPERTIES, &request))
		return -1;

	return MIN(request.count_props, MAX_PROPERTIES);
}

bool object_init(struct object *object, int card, uint32_t id)
{
	uint64_t values[MAX_PROPERTIES];
	uint32_t ids[MAX_PROPERTIES];
	int count = list_properties(card, id, ids, values);

	*object = (struct object){ .id = id };
	for (int i = 0; i < count; i++) {
		struct drm_mode_get_property property = { .prop_id = ids[i] };

		if (drmIoctl(card, DRM_IOCTL_MODE_GETPROPERTY, &property))
			return false;
		for (int known = 0; known < NUM_PROPS; known++)
			if (!strcmp(property.name, names[known]))
				object->properties[known] = ids[i];
	}

	return count >= 0;
}

bool object_read(const struct object *object, int card, struct state *state)
{
	uint64_t values[MAX_PROPERTIES];
	uint32_t ids[MAX_PROPERTIES];
	int count = list_properties(card, object->id, ids, values);

	*state = default_state;
	for (int i = 0; i < count; i++)
		for (int known = 0; known < NUM_PROPS; known++)
			if (object->properties[known] == ids[i])
				state->values[known] = values[i];

	return count >= 0;
}

int64_t plane_fb(const struct object *plane, int card)
{
	struct drm_mode_get_plane request = { .plane_id = plane->id };

	return drmIoctl(card, DRM_IOCTL_MODE_GETPLANE, &request) ? -1 : (int64_t)request.fb_id;
}

void rows_add(struct rows *rows, int top, int bottom)
{
	if (top == bottom)
		return;

	rows->top = rows->top == rows->bottom ? top : MIN(rows->top, top);
	rows->bottom = MAX(rows->bottom, bottom);
}
