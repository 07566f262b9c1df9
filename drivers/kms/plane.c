// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The primary plane: its properties, and the check of a commit.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_atomic_helper.h>

#include "kms/device.h"
#include "kms/plane.h"

static int sdbi_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_commit *commit)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(commit, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(commit, plane);
	struct drm_crtc_state *crtc_state = NULL;
	int ret;

	if (new->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(commit, new->crtc);

	/* These changes affect pixels that the client's damage clips do not cover. */
	if (!old->visible || new->rotation != old->rotation || new->crtc_x != old->crtc_x ||
	    new->crtc_y != old->crtc_y || (crtc_state && crtc_state->color_mgmt_changed))
		drm_property_replace_blob(&new->fb_damage_clips, NULL);

	ret = drm_atomic_helper_check_plane_state(new, crtc_state, DRM_PLANE_NO_SCALING,
						  DRM_PLANE_NO_SCALING, false, true);
	if (ret)
		return ret;

	/* The plane covers the whole glass, or else is off. */
	return crtc_state && crtc_state->enable && !new->visible ? -EINVAL : 0;
}

/* The helpers need this hook, but the CRTC's flush reads the planes. */
static void sdbi_plane_atomic_update(struct drm_plane *plane, struct drm_atomic_commit *commit)
{
}

static const struct drm_plane_helper_funcs sdbi_plane_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = sdbi_plane_atomic_check,
	.atomic_update = sdbi_plane_atomic_update,
};

static const struct drm_plane_funcs sdbi_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	DRM_GEM_SHADOW_PLANE_FUNCS,
};

int sdbi_plane_init(struct sdbi_device *sdbi)
{
	static const u64 modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };
	struct drm_plane *plane = &sdbi->plane;
	int ret;

	ret = drm_universal_plane_init(&sdbi->drm, plane, 0, &sdbi_plane_funcs, sdbi_fourccs,
				       SDBI_NUM_FOURCCS, modifiers, DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(plane, &sdbi_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(plane);

	/* Premultiplied colours over a black background are shown as they are. */
	ret = drm_plane_create_blend_mode_property(plane, BIT(DRM_MODE_BLEND_PREMULTI));
	if (ret)
		return ret;

	return drm_plane_create_rotation_property(plane, DRM_MODE_ROTATE_0,
						  DRM_MODE_ROTATE_MASK | DRM_MODE_REFLECT_MASK);
}
