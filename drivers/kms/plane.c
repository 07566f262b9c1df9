// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The primary plane: checks a commit, and hands its framebuffer and damage over.
 */

#include <linux/dma-direction.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_client.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_format_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_modeset_lock.h>
#include <drm/drm_vblank.h>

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

static void sdbi_plane_hand_over(struct sdbi_device *sdbi, const struct drm_plane_state *new,
				 const struct iosys_map *map,
				 struct drm_atomic_helper_damage_iter *damage, bool replaceable)
{
	const struct drm_framebuffer *fb = new->fb;
	struct sdbi_frame frame = {
		.source = {
			.map = *map,
			.pitch = fb->pitches[0],
			.fourcc = fb->format->format,
			.orientation = sdbi_orient(sdbi_orientation(new->rotation),
						   sdbi->props.orientation),
			.gamma = sdbi->has_gamma ? &sdbi->gamma : NULL,
			.dither = sdbi->props.dither,
		},
		.damage = damage,
		.x = new->src.x1 >> 16,
		.y = new->src.y1 >> 16,
		.replaceable = replaceable,
	};
	struct drm_rect corner = DRM_RECT_INIT(frame.x, frame.y, 0, 0);

	iosys_map_incr(&frame.source.map, drm_fb_clip_offset(fb->pitches[0], fb->format, &corner));
	sdbi_flush_frame(&sdbi->flush, &frame);
}

static void sdbi_plane_atomic_update(struct drm_plane *plane, struct drm_atomic_commit *commit)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(commit, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(commit, plane);
	struct sdbi_device *sdbi = to_sdbi(plane->dev);
	struct drm_atomic_helper_damage_iter damage;
	int idx, ret;

	if (!new->visible || !drm_dev_enter(plane->dev, &idx))
		return;

	drm_atomic_helper_damage_iter_init(&damage, old, new);

	/*
	 * This call fails if a signal interrupts its wait for a later writer. Read
	 * the buffer anyway: the commit's own fences have signalled, and nobody
	 * would report this damage again.
	 */
	ret = drm_gem_fb_begin_cpu_access(new->fb, DMA_FROM_DEVICE);
	sdbi_plane_hand_over(sdbi, new, to_drm_shadow_plane_state(new)->data, &damage, false);
	if (!ret)
		drm_gem_fb_end_cpu_access(new->fb, DMA_FROM_DEVICE);

	drm_dev_exit(idx);
}

static void sdbi_plane_redraw_locked(struct sdbi_device *sdbi,
				     const struct drm_client_buffer *buffer,
				     const struct drm_rect *area, bool wait)
{
	struct drm_atomic_helper_damage_iter damage = { .plane_src = *area, .full_update = true };
	const struct drm_plane_state *state = sdbi->plane.state;
	const struct drm_crtc_state *crtc_state = sdbi->crtc.state;
	struct drm_rect visible;

	if (!crtc_state->active || !crtc_state->plane_mask || state->fb != buffer->fb)
		return;

	drm_rect_fp_to_int(&visible, &state->src);
	if (!drm_rect_intersect(&damage.plane_src, &visible))
		return;

	/* A nonblocking commit may not yet have applied the state that was checked above. */
	if (drm_crtc_commit_wait(crtc_state->commit))
		return;

	/* Start the vblank clock now, so that it finds the beam while the frame is converted. */
	if (!drm_crtc_vblank_get(&sdbi->crtc))
		drm_crtc_vblank_put(&sdbi->crtc);

	sdbi_plane_hand_over(sdbi, state, &buffer->map, &damage, !wait);
	if (wait)
		sdbi_flush_wait(&sdbi->flush);
	sdbi_flush_commit(&sdbi->flush, NULL);
}

/**
 * sdbi_plane_redraw() - Show a change to a buffer without a commit
 * @sdbi: the device
 * @buffer: a mapped buffer; nothing happens unless the plane shows it
 * @area: the part that has changed
 * @wait: wait until the previous frame has been sent, and let no later one
 *	replace this one
 *
 * The frame replaces any that still waits for the bus.
 */
void sdbi_plane_redraw(struct sdbi_device *sdbi, const struct drm_client_buffer *buffer,
		       const struct drm_rect *area, bool wait)
{
	int idx;

	if (!drm_dev_enter(&sdbi->drm, &idx))
		return;

	/* While the plane is on the CRTC, every commit to it takes the CRTC's lock too. */
	drm_modeset_lock(&sdbi->crtc.mutex, NULL);
	sdbi_plane_redraw_locked(sdbi, buffer, area, wait);
	drm_modeset_unlock(&sdbi->crtc.mutex);

	drm_dev_exit(idx);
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
