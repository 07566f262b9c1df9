/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_KMS_PLANE_H
#define SDBI_KMS_PLANE_H

#include <drm/drm_plane.h>

#include "frame/layer.h"

#define SDBI_SCALING_FILTERS \
	(BIT(DRM_SCALING_FILTER_DEFAULT) | BIT(DRM_SCALING_FILTER_NEAREST_NEIGHBOR))

struct sdbi_device;

int sdbi_planes_init(struct sdbi_device *sdbi);
struct sdbi_layer sdbi_plane_layer(struct drm_plane_state *state,
				   const struct sdbi_viewport *viewport,
				   enum drm_scaling_filter crtc_filter);

#endif
