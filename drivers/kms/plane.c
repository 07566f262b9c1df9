// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The primary plane and the overlays: their properties, and the check of a commit.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_print.h>

#include "frame/compose.h"
#include "kms/device.h"
#include "kms/plane.h"

/* Describes a visible plane, whose framebuffer is mapped, for sdbi_compose(). */
struct sdbi_layer sdbi_plane_layer(struct drm_plane_state *state,
				   const struct sdbi_viewport *viewport,
				   enum drm_scaling_filter crtc_filter)
{
	struct drm_rect src = drm_plane_state_src(state), dst = drm_plane_state_dest(state);
	struct sdbi_layer layer = {
		.fourcc = state->fb->format->format,
		.matrix = sdbi_yuv_matrix(state->color_encoding, state->color_range),
		.blend_mode = state->pixel_blend_mode,
		.alpha = DIV_ROUND_CLOSEST(state->alpha * U8_MAX, DRM_BLEND_ALPHA_OPAQUE),
		.nearest = state->scaling_filter == DRM_SCALING_FILTER_NEAREST_NEIGHBOR ||
			   crtc_filter == DRM_SCALING_FILTER_NEAREST_NEIGHBOR,
		.orientation = sdbi_orientation(state->rotation),
	};

	for (unsigned int i = 0; i < state->fb->format->num_planes; i++) {
		layer.maps[i] = to_drm_shadow_plane_state(state)->data[i];
		layer.pitches[i] = state->fb->pitches[i];
	}

	/* It stays at whole pixels, as when it is shown alone. */
	if (state->plane->type == DRM_PLANE_TYPE_PRIMARY)
		drm_rect_translate(&src, -(src.x1 & 0xffff), -(src.y1 & 0xffff));

	sdbi_layer_place(&layer, &src, &dst, viewport);

	return layer;
}

/* Returns whether pixels may change that the client's damage clips do not cover. */
static bool sdbi_plane_changes_all(const struct drm_plane_state *old,
				   const struct drm_plane_state *new)
{
	struct drm_rect old_src = drm_plane_state_src(old), new_src = drm_plane_state_src(new);
	struct drm_rect old_dst = drm_plane_state_dest(old), new_dst = drm_plane_state_dest(new);

	/* A player's buffers come in any order, unlike those of a compositor's swap chain. */
	if (new->plane->type == DRM_PLANE_TYPE_OVERLAY && new->fb != old->fb)
		return true;

	return !old->visible || !drm_rect_equals(&old_src, &new_src) ||
	       !drm_rect_equals(&old_dst, &new_dst) || new->rotation != old->rotation ||
	       new->zpos != old->zpos || new->alpha != old->alpha ||
	       new->pixel_blend_mode != old->pixel_blend_mode ||
	       new->color_encoding != old->color_encoding || new->color_range != old->color_range ||
	       new->scaling_filter != old->scaling_filter;
}

/*
 * With an odd width or height, the last pixels need a whole sample of chroma.
 * The core does not ask for that in packed formats, nor in others on every kernel.
 */
static bool sdbi_fb_holds_all_samples(const struct drm_framebuffer *fb)
{
	const struct drm_format_info *info = fb->format;

	for (unsigned int i = 0; i < info->num_planes; i++) {
		bool has_chroma = i || info->num_planes == 1;
		u32 width = has_chroma ? round_up(fb->width, info->hsub) : fb->width;
		u32 bytes = width / (i ? info->hsub : 1) * info->cpp[i];
		u32 rows = DIV_ROUND_UP(fb->height, i ? info->vsub : 1);
		u64 last_row = fb->offsets[i] + mul_u32_u32(rows - 1, fb->pitches[i]);

		if (bytes > fb->pitches[i] || last_row + bytes > fb->obj[i]->size)
			return false;
	}

	return true;
}

static int sdbi_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_commit *commit)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(commit, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(commit, plane);
	bool overlay = plane->type == DRM_PLANE_TYPE_OVERLAY;
	int scale = overlay ? SDBI_MAX_SCALE : 1;
	struct drm_crtc_state *crtc_state = NULL;
	int ret;

	if (new->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(commit, new->crtc);

	if (sdbi_plane_changes_all(old, new))
		drm_property_replace_blob(&new->fb_damage_clips, NULL);

	ret = drm_atomic_helper_check_plane_state(new, crtc_state, DRM_PLANE_NO_SCALING / scale,
						  DRM_PLANE_NO_SCALING * scale, overlay, true);
	if (ret)
		return ret;

	if (new->fb && !sdbi_fb_holds_all_samples(new->fb)) {
		drm_dbg_kms(plane->dev, "the framebuffer has no room for its last chroma\n");
		return -EINVAL;
	}

	/* The primary plane covers the whole mode, or else is off. */
	return !overlay && crtc_state && crtc_state->enable && !new->visible ? -EINVAL : 0;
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

static int sdbi_plane_init(struct drm_device *drm, struct drm_plane *plane,
			   enum drm_plane_type type, const u32 *fourccs, unsigned int count)
{
	static const u64 modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };
	int ret;

	ret = drm_universal_plane_init(drm, plane, BIT(0), &sdbi_plane_funcs, fourccs, count,
				       modifiers, type, NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(plane, &sdbi_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(plane);

	ret = drm_plane_create_zpos_property(plane, plane->index, 0, SDBI_NUM_PLANES - 1);
	if (ret)
		return ret;

	return drm_plane_create_rotation_property(plane, DRM_MODE_ROTATE_0,
						  DRM_MODE_ROTATE_MASK | DRM_MODE_REFLECT_MASK);
}

/* It offers no YUV, or Kodi would take it for the video. */
static int sdbi_primary_init(struct drm_device *drm, struct drm_plane *plane)
{
	int ret;

	ret = sdbi_plane_init(drm, plane, DRM_PLANE_TYPE_PRIMARY, sdbi_fourccs, SDBI_NUM_FOURCCS);
	if (ret)
		return ret;

	/* Premultiplied colours over a black background are shown as they are. */
	return drm_plane_create_blend_mode_property(plane, BIT(DRM_MODE_BLEND_PREMULTI));
}

static int sdbi_overlay_init(struct drm_device *drm, struct drm_plane *plane)
{
	u32 fourccs[SDBI_NUM_LAYER_FOURCCS];
	int ret;

	for (unsigned int i = 0; i < ARRAY_SIZE(fourccs); i++)
		fourccs[i] = sdbi_layer_fourcc(i);

	ret = sdbi_plane_init(drm, plane, DRM_PLANE_TYPE_OVERLAY, fourccs, ARRAY_SIZE(fourccs));
	if (ret)
		return ret;

	ret = drm_plane_create_color_properties(plane, BIT(DRM_COLOR_YCBCR_BT601) |
						BIT(DRM_COLOR_YCBCR_BT709),
						BIT(DRM_COLOR_YCBCR_LIMITED_RANGE) |
						BIT(DRM_COLOR_YCBCR_FULL_RANGE),
						DRM_COLOR_YCBCR_BT601,
						DRM_COLOR_YCBCR_LIMITED_RANGE);
	if (ret)
		return ret;

	ret = drm_plane_create_blend_mode_property(plane, BIT(DRM_MODE_BLEND_PREMULTI) |
						   BIT(DRM_MODE_BLEND_COVERAGE) |
						   BIT(DRM_MODE_BLEND_PIXEL_NONE));
	if (ret)
		return ret;

	ret = drm_plane_create_alpha_property(plane);
	if (ret)
		return ret;

	return drm_plane_create_scaling_filter_property(plane, SDBI_SCALING_FILTERS);
}

int sdbi_planes_init(struct sdbi_device *sdbi)
{
	int ret = sdbi_primary_init(&sdbi->drm, &sdbi->planes[SDBI_PRIMARY]);

	for (unsigned int i = SDBI_PRIMARY + 1; !ret && i < SDBI_NUM_PLANES; i++)
		ret = sdbi_overlay_init(&sdbi->drm, &sdbi->planes[i]);

	return ret;
}
