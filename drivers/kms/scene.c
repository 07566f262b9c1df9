// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Turns what the planes show into a frame, and hands that to the flush.
 */

#include <linux/dma-direction.h>

#include <drm/drm_atomic.h>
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
#include "kms/scene.h"

static struct sdbi_source sdbi_scene_source(const struct sdbi_device *sdbi,
					    const struct drm_plane_state *state,
					    const struct iosys_map *map)
{
	const struct drm_framebuffer *fb = state->fb;
	struct sdbi_source source = {
		.map = *map,
		.pitch = fb->pitches[0],
		.fourcc = fb->format->format,
		.orientation = sdbi_orient(sdbi_orientation(state->rotation),
					   sdbi->props.orientation),
		.gamma = sdbi->has_gamma ? &sdbi->gamma : NULL,
		.dither = sdbi->props.dither,
	};
	struct drm_rect visible;

	drm_rect_fp_to_int(&visible, &state->src);
	iosys_map_incr(&source.map, drm_fb_clip_offset(fb->pitches[0], fb->format, &visible));

	return source;
}

/* Adds @clip, which is in the coordinates of the plane's framebuffer. */
static void sdbi_scene_damage(struct sdbi_damage *damage, const struct drm_plane_state *state,
			      struct drm_rect clip)
{
	struct drm_rect visible;

	drm_rect_fp_to_int(&visible, &state->src);
	if (!drm_rect_intersect(&clip, &visible))
		return;

	drm_rect_translate(&clip, -visible.x1, -visible.y1);
	sdbi_damage_add(damage, &clip);
}

/**
 * sdbi_scene_commit() - Hand over the frame of a commit
 * @sdbi: the device, entered
 * @commit: the commit, whose CRTC is active
 * @event: its flip event, with a vblank reference; or NULL
 */
void sdbi_scene_commit(struct sdbi_device *sdbi, struct drm_atomic_commit *commit,
		       struct drm_pending_vblank_event *event)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(commit, &sdbi->plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(commit, &sdbi->plane);
	struct sdbi_frame frame = { .event = event };
	struct drm_atomic_helper_damage_iter iter;
	struct sdbi_source source;
	struct drm_rect clip;
	int ret;

	if (!new || !new->visible) {
		frame.black = !drm_atomic_get_new_crtc_state(commit, &sdbi->crtc)->plane_mask;
		sdbi_flush_put(&sdbi->flush, &frame);
		return;
	}

	source = sdbi_scene_source(sdbi, new, to_drm_shadow_plane_state(new)->data);
	frame.source = &source;
	drm_atomic_helper_damage_iter_init(&iter, old, new);
	drm_atomic_for_each_plane_damage(&iter, &clip)
		sdbi_scene_damage(&frame.damage, new, clip);

	/*
	 * This call fails if a signal interrupts its wait for a later writer. Read
	 * the buffer anyway: the commit's own fences have signalled, and nobody
	 * would report this damage again.
	 */
	ret = drm_gem_fb_begin_cpu_access(new->fb, DMA_FROM_DEVICE);
	sdbi_flush_put(&sdbi->flush, &frame);
	if (!ret)
		drm_gem_fb_end_cpu_access(new->fb, DMA_FROM_DEVICE);
}

static void sdbi_scene_redraw_locked(struct sdbi_device *sdbi,
				     const struct drm_client_buffer *buffer,
				     const struct drm_rect *area, bool wait)
{
	const struct drm_plane_state *state = sdbi->plane.state;
	const struct drm_crtc_state *crtc_state = sdbi->crtc.state;
	struct sdbi_frame frame = { .replaceable = !wait };
	struct sdbi_source source;

	if (!crtc_state->active || !crtc_state->plane_mask || state->fb != buffer->fb)
		return;

	sdbi_scene_damage(&frame.damage, state, *area);
	if (!frame.damage.count)
		return;

	/* A nonblocking commit may not yet have applied the state that was checked above. */
	if (drm_crtc_commit_wait(crtc_state->commit))
		return;

	/* Start the vblank clock now, so that it finds the beam while the frame is converted. */
	if (!drm_crtc_vblank_get(&sdbi->crtc))
		drm_crtc_vblank_put(&sdbi->crtc);

	source = sdbi_scene_source(sdbi, state, &buffer->map);
	frame.source = &source;
	sdbi_flush_put(&sdbi->flush, &frame);
}

/**
 * sdbi_scene_redraw() - Show a change to a buffer without a commit
 * @sdbi: the device
 * @buffer: a mapped buffer; nothing happens unless the primary plane shows it
 * @area: the part that has changed
 * @wait: wait until the previous frame has been sent, and let no later one
 *	replace this one
 *
 * The frame replaces any that still waits for the bus.
 */
void sdbi_scene_redraw(struct sdbi_device *sdbi, const struct drm_client_buffer *buffer,
		       const struct drm_rect *area, bool wait)
{
	int idx;

	if (!drm_dev_enter(&sdbi->drm, &idx))
		return;

	/* While the plane is on the CRTC, every commit to it takes the CRTC's lock too. */
	drm_modeset_lock(&sdbi->crtc.mutex, NULL);
	sdbi_scene_redraw_locked(sdbi, buffer, area, wait);
	drm_modeset_unlock(&sdbi->crtc.mutex);

	drm_dev_exit(idx);
}
