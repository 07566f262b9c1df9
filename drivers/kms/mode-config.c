// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Creates the KMS objects, and sets the order of the steps of a commit.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_vblank.h>

#include "kms/connector.h"
#include "kms/crtc.h"
#include "kms/device.h"
#include "kms/mode-config.h"
#include "kms/plane.h"

static void sdbi_atomic_commit_tail(struct drm_atomic_commit *commit)
{
	struct drm_device *drm = commit->dev;

	drm_atomic_helper_commit_modeset_disables(drm, commit);
	drm_atomic_helper_commit_modeset_enables(drm, commit);
	drm_atomic_helper_commit_planes(drm, commit, DRM_PLANE_COMMIT_ACTIVE_ONLY);
	drm_atomic_helper_commit_hw_done(commit);

	/* Wait for the flip and not for a vblank: on a slow bus, a frame lasts many vblanks. */
	drm_atomic_helper_wait_for_flip_done(drm, commit);
	drm_atomic_helper_cleanup_planes(drm, commit);
}

static const struct drm_mode_config_funcs sdbi_mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

static const struct drm_mode_config_helper_funcs sdbi_mode_config_helper_funcs = {
	.atomic_commit_tail = sdbi_atomic_commit_tail,
};

int sdbi_mode_config_init(struct sdbi_device *sdbi)
{
	struct drm_device *drm = &sdbi->drm;
	struct drm_mode_config *config = &drm->mode_config;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	config->min_width = 1;
	config->min_height = 1;
	config->max_width = SDBI_MAX_SOURCE_SIDE;
	config->max_height = SDBI_MAX_SOURCE_SIDE;
	config->preferred_depth = 24;
	/* The GEM DMA helper maps dumb buffers write-combined, so reads of them miss the cache. */
	config->prefer_shadow = 1;
	config->funcs = &sdbi_mode_config_funcs;
	config->helper_private = &sdbi_mode_config_helper_funcs;

	ret = sdbi_planes_init(sdbi);
	if (ret)
		return ret;

	ret = sdbi_crtc_init(sdbi);
	if (ret)
		return ret;

	ret = sdbi_connector_init(sdbi);
	if (ret)
		return ret;

	drm->max_vblank_count = U32_MAX;
	ret = drm_vblank_init(drm, 1);
	if (ret)
		return ret;

	/* This does not report a failed allocation, so check the states that it makes. */
	drm_mode_config_reset(drm);
	for (unsigned int i = 0; i < SDBI_NUM_PLANES; i++)
		if (!sdbi->planes[i].state)
			return -ENOMEM;

	return sdbi->crtc.state && sdbi->connector.state ? 0 : -ENOMEM;
}
