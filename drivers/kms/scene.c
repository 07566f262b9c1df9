// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Turns what the planes show into a frame, and hands that to the flush.
 *
 * The primary plane alone, in a mode of the glass's size, is handed over as it
 * is. Any other scene is first composed on a canvas.
 */

#include <linux/dma-direction.h>
#include <linux/vmalloc.h>

#include <drm/drm_atomic.h>
#include <drm/drm_blend.h>
#include <drm/drm_client.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_format_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_lock.h>

#include "frame/compose.h"
#include "kms/connector.h"
#include "kms/device.h"
#include "kms/keep.h"
#include "kms/plane.h"
#include "kms/scene.h"

static bool sdbi_scene_is_composed(const struct sdbi_device *sdbi,
				   const struct drm_crtc_state *crtc_state)
{
	if (crtc_state->plane_mask == drm_plane_mask(&sdbi->planes[SDBI_PRIMARY]))
		return !sdbi_mode_fills_glass(sdbi, &crtc_state->mode);

	return crtc_state->plane_mask;
}

static void sdbi_scene_free_canvas(struct drm_device *drm, void *canvas)
{
	vfree(canvas);
}

/* Makes sure that the commit cannot fail. Most panels never need a canvas, so none waits ready. */
int sdbi_scene_check(struct sdbi_device *sdbi, const struct drm_crtc_state *crtc_state)
{
	struct sdbi_canvas *canvas;
	int ret;

	if (sdbi->canvas || !crtc_state->enable || !sdbi_scene_is_composed(sdbi, crtc_state))
		return 0;

	canvas = sdbi_canvas_create(sdbi->modes->hdisplay, sdbi->modes->vdisplay);
	if (!canvas)
		return -ENOMEM;

	ret = drmm_add_action_or_reset(&sdbi->drm, sdbi_scene_free_canvas, canvas);
	if (!ret)
		WRITE_ONCE(sdbi->canvas, canvas);

	return ret;
}

static struct sdbi_layer sdbi_scene_layer(const struct sdbi_device *sdbi,
					  const struct drm_crtc_state *crtc_state,
					  struct drm_plane_state *state)
{
	struct sdbi_viewport viewport;

	sdbi_mode_fit(sdbi, &crtc_state->mode, &viewport);

	return sdbi_plane_layer(state, &viewport, crtc_state->scaling_filter);
}

/* Adds @clip, which is in the coordinates of the primary plane's framebuffer. */
static void sdbi_scene_damage_direct(struct sdbi_damage *damage,
				     const struct drm_plane_state *state, struct drm_rect clip)
{
	struct drm_rect visible;

	drm_rect_fp_to_int(&visible, &state->src);
	if (!drm_rect_intersect(&clip, &visible))
		return;

	drm_rect_translate(&clip, -visible.x1, -visible.y1);
	sdbi_damage_add(damage, &clip);
}

/* Adds what a commit changes of one plane. */
static void sdbi_scene_damage_plane(const struct sdbi_device *sdbi,
				    const struct drm_crtc_state *crtc_state,
				    struct drm_plane_state *old, struct drm_plane_state *new,
				    struct sdbi_damage *damage)
{
	struct drm_atomic_helper_damage_iter iter;
	struct sdbi_layer layer;
	struct drm_rect clip;

	drm_atomic_helper_damage_iter_init(&iter, old, new);

	if (!sdbi_scene_is_composed(sdbi, crtc_state)) {
		drm_atomic_for_each_plane_damage(&iter, &clip)
			sdbi_scene_damage_direct(damage, new, clip);
		return;
	}

	if (old->visible && (!new->visible || !drm_rect_equals(&old->dst, &new->dst)))
		sdbi_damage_join(damage, sdbi_scene_layer(sdbi, crtc_state, old).area);
	if (!new->visible)
		return;

	layer = sdbi_scene_layer(sdbi, crtc_state, new);
	drm_atomic_for_each_plane_damage(&iter, &clip)
		sdbi_damage_join(damage, sdbi_layer_damage(&layer, clip));
}

static void sdbi_scene_damage_all(const struct sdbi_device *sdbi,
				  const struct drm_crtc_state *crtc_state,
				  struct sdbi_damage *damage)
{
	const struct drm_plane_state *primary = sdbi->shown[SDBI_PRIMARY];

	if (sdbi_scene_is_composed(sdbi, crtc_state))
		sdbi_damage_add(damage, &DRM_RECT_INIT(0, 0, sdbi->canvas->width,
						       sdbi->canvas->height));
	else if (primary)
		sdbi_scene_damage_direct(damage, primary, DRM_RECT_INIT(0, 0, primary->fb->width,
									primary->fb->height));
}

/* Draws @damage on the canvas, and returns that. */
static struct sdbi_source sdbi_scene_compose(struct sdbi_device *sdbi,
					     const struct drm_crtc_state *crtc_state,
					     const struct sdbi_damage *damage)
{
	struct drm_plane_state *states[SDBI_NUM_PLANES];
	struct sdbi_layer layers[SDBI_NUM_PLANES];
	unsigned int count = 0;

	/* From the bottom up. Of two planes with the same zpos, the later one is on top. */
	for (unsigned int i = 0; i < SDBI_NUM_PLANES; i++) {
		unsigned int at = count;

		if (!sdbi->shown[i])
			continue;
		for (count++; at && states[at - 1]->zpos > sdbi->shown[i]->zpos; at--)
			states[at] = states[at - 1];
		states[at] = sdbi->shown[i];
	}

	for (unsigned int i = 0; i < count; i++)
		layers[i] = sdbi_scene_layer(sdbi, crtc_state, states[i]);

	/* Over black, premultiplied colours need no blending. */
	if (count && layers->blend_mode == DRM_MODE_BLEND_PREMULTI)
		layers->blend_mode = DRM_MODE_BLEND_PIXEL_NONE;

	for (unsigned int i = 0; i < damage->count; i++)
		sdbi_compose(sdbi->canvas, layers, count, &damage->clips[i]);

	return (struct sdbi_source) {
		.map = IOSYS_MAP_INIT_VADDR(sdbi->canvas->pixels),
		.pitch = sdbi->canvas->width * sizeof(*sdbi->canvas->pixels),
		.fourcc = DRM_FORMAT_XRGB8888,
	};
}

static struct sdbi_source sdbi_scene_direct(struct drm_plane_state *state)
{
	const struct drm_framebuffer *fb = state->fb;
	struct sdbi_source source = {
		.map = to_drm_shadow_plane_state(state)->data[0],
		.pitch = fb->pitches[0],
		.fourcc = fb->format->format,
		.orientation = sdbi_orientation(state->rotation),
	};
	struct drm_rect visible;

	drm_rect_fp_to_int(&visible, &state->src);
	iosys_map_incr(&source.map, drm_fb_clip_offset(fb->pitches[0], fb->format, &visible));

	return source;
}

/* Gives @frame, which has its damage, a source, and hands it over. */
static void sdbi_scene_put(struct sdbi_device *sdbi, const struct drm_crtc_state *crtc_state,
			   struct sdbi_frame *frame)
{
	struct sdbi_source source;
	unsigned long begun = 0;
	unsigned int i;

	/*
	 * This call fails if a signal interrupts its wait for a later writer. Read
	 * the buffer anyway: the commit's own fences have signalled, and nobody
	 * would report this damage again.
	 */
	for (i = 0; i < SDBI_NUM_PLANES; i++)
		if (sdbi->shown[i] &&
		    !drm_gem_fb_begin_cpu_access(sdbi->shown[i]->fb, DMA_FROM_DEVICE))
			begun |= BIT(i);

	if (sdbi_scene_is_composed(sdbi, crtc_state))
		source = sdbi_scene_compose(sdbi, crtc_state, &frame->damage);
	else
		source = sdbi_scene_direct(sdbi->shown[SDBI_PRIMARY]);

	source.orientation = sdbi_orient(source.orientation, sdbi->props.orientation);
	source.gamma = sdbi->has_gamma ? &sdbi->gamma : NULL;
	source.dither = sdbi->props.dither;
	frame->source = &source;
	sdbi_flush_put(&sdbi->flush, frame);
	frame->source = NULL;

	for_each_set_bit(i, &begun, SDBI_NUM_PLANES)
		drm_gem_fb_end_cpu_access(sdbi->shown[i]->fb, DMA_FROM_DEVICE);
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
	struct drm_crtc_state *before = drm_atomic_get_old_crtc_state(commit, &sdbi->crtc);
	struct drm_crtc_state *after = drm_atomic_get_new_crtc_state(commit, &sdbi->crtc);
	bool all = drm_atomic_crtc_needs_modeset(after) || after->color_mgmt_changed ||
		   sdbi->keep.on || after->scaling_filter != before->scaling_filter ||
		   sdbi_scene_is_composed(sdbi, after) != sdbi_scene_is_composed(sdbi, before);
	struct sdbi_frame frame = { .event = event };
	struct drm_plane_state *old, *new;
	struct drm_plane *plane;
	int i;

	/* Planes may have changed while the CRTC was off. A modeset has all that are on. */
	if (drm_atomic_crtc_needs_modeset(after))
		memset(sdbi->shown, 0, sizeof(sdbi->shown));

	for_each_oldnew_plane_in_state(commit, plane, old, new, i) {
		sdbi->shown[plane->index] = new->visible ? new : NULL;
		if (!all)
			sdbi_scene_damage_plane(sdbi, after, old, new, &frame.damage);
	}
	if (all)
		sdbi_scene_damage_all(sdbi, after, &frame.damage);

	sdbi_keep_commit(sdbi, commit);
	if (sdbi->keep.on)
		frame.damage.count = 0;
	else
		frame.black = !after->plane_mask;

	if (frame.damage.count)
		sdbi_scene_put(sdbi, after, &frame);
	else
		sdbi_flush_put(&sdbi->flush, &frame);
}

static void sdbi_scene_redraw_locked(struct sdbi_device *sdbi,
				     const struct drm_client_buffer *buffer,
				     const struct drm_rect *area, bool wait)
{
	const struct drm_plane *primary = &sdbi->planes[SDBI_PRIMARY];
	const struct drm_crtc_state *crtc_state = sdbi->crtc.state;
	struct sdbi_frame frame = { .replaceable = !wait };
	bool kept = false;

	if (!(crtc_state->plane_mask & drm_plane_mask(primary)) || primary->state->fb != buffer->fb)
		return;

	/* A nonblocking commit may not yet have applied the state that was checked above. */
	if (drm_crtc_commit_wait(crtc_state->commit))
		return;

	swap(kept, sdbi->keep.on);
	if (!crtc_state->active)
		return;

	if (kept) {
		sdbi_scene_damage_all(sdbi, crtc_state, &frame.damage);
	} else if (sdbi_scene_is_composed(sdbi, crtc_state)) {
		struct sdbi_layer layer = sdbi_scene_layer(sdbi, crtc_state, primary->state);

		sdbi_damage_join(&frame.damage, sdbi_layer_damage(&layer, *area));
	} else {
		sdbi_scene_damage_direct(&frame.damage, primary->state, *area);
	}
	if (!frame.damage.count)
		return;

	sdbi_scene_put(sdbi, crtc_state, &frame);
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

	/* While a plane is on the CRTC, every commit to it takes the CRTC's lock too. */
	drm_modeset_lock(&sdbi->crtc.mutex, NULL);
	sdbi_scene_redraw_locked(sdbi, buffer, area, wait);
	drm_modeset_unlock(&sdbi->crtc.mutex);

	drm_dev_exit(idx);
}

/* Shows the whole scene again. The caller holds the CRTC's lock, and has waited for its commit. */
void sdbi_scene_repaint(struct sdbi_device *sdbi)
{
	const struct drm_crtc_state *crtc_state = sdbi->crtc.state;
	struct sdbi_frame frame = { .black = !crtc_state->plane_mask, .replaceable = true };

	sdbi->keep.on = false;
	if (!crtc_state->active)
		return;

	sdbi_scene_damage_all(sdbi, crtc_state, &frame.damage);
	if (frame.damage.count)
		sdbi_scene_put(sdbi, crtc_state, &frame);
	else
		sdbi_flush_put(&sdbi->flush, &frame);
}
