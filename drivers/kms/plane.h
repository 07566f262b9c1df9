/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_KMS_PLANE_H
#define SDBI_KMS_PLANE_H

#include <linux/types.h>

struct drm_client_buffer;
struct drm_rect;
struct sdbi_device;

int sdbi_plane_init(struct sdbi_device *sdbi);
void sdbi_plane_redraw(struct sdbi_device *sdbi, const struct drm_client_buffer *buffer,
		       const struct drm_rect *area, bool wait);

#endif
