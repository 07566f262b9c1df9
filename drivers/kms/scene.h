/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_KMS_SCENE_H
#define SDBI_KMS_SCENE_H

#include <linux/types.h>

struct drm_atomic_commit;
struct drm_client_buffer;
struct drm_crtc_state;
struct drm_pending_vblank_event;
struct drm_rect;
struct sdbi_device;

int sdbi_scene_check(struct sdbi_device *sdbi, const struct drm_crtc_state *crtc_state);
void sdbi_scene_commit(struct sdbi_device *sdbi, struct drm_atomic_commit *commit,
		       struct drm_pending_vblank_event *event);
void sdbi_scene_redraw(struct sdbi_device *sdbi, const struct drm_client_buffer *buffer,
		       const struct drm_rect *area, bool wait);
void sdbi_scene_repaint(struct sdbi_device *sdbi);

#endif
