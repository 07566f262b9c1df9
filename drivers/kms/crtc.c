// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The CRTC: enabling the panel, gamma, flip events and the vblank hooks.
 */

#include <linux/cleanup.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_drv.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>
#include <drm/drm_vblank.h>

#include "kms/connector.h"
#include "kms/crtc.h"
#include "kms/device.h"
#include "kms/plane.h"
#include "kms/scene.h"

static enum drm_mode_status sdbi_crtc_mode_valid(struct drm_crtc *crtc,
						 const struct drm_display_mode *mode)
{
	return sdbi_modes_find_period(to_sdbi(crtc->dev), mode) ? MODE_OK : MODE_BAD;
}

static int sdbi_crtc_atomic_check(struct drm_crtc *crtc, struct drm_atomic_commit *commit)
{
	struct drm_crtc_state *state = drm_atomic_get_new_crtc_state(commit, crtc);

	if (state->gamma_lut && drm_color_lut_size(state->gamma_lut) != SDBI_GAMMA_SIZE) {
		drm_dbg_kms(crtc->dev, "GAMMA_LUT must have %d entries\n", SDBI_GAMMA_SIZE);
		return -EINVAL;
	}

	return sdbi_scene_check(to_sdbi(crtc->dev), state);
}

static void sdbi_crtc_load_gamma(struct sdbi_device *sdbi, const struct drm_property_blob *blob)
{
	const struct drm_color_lut *lut = blob ? blob->data : NULL;
	struct sdbi_gamma *gamma = &sdbi->gamma;

	/* Compositors set an identity table to mean no table, so that one is not applied. */
	sdbi->has_gamma = false;
	for (unsigned int i = 0; lut && i < SDBI_GAMMA_SIZE; i++) {
		gamma->red[i] = lut[i].red >> 8;
		gamma->green[i] = lut[i].green >> 8;
		gamma->blue[i] = lut[i].blue >> 8;
		sdbi->has_gamma |= gamma->red[i] != i || gamma->green[i] != i ||
				   gamma->blue[i] != i;
	}
}

static void sdbi_crtc_atomic_begin(struct drm_crtc *crtc, struct drm_atomic_commit *commit)
{
	struct drm_crtc_state *state = drm_atomic_get_new_crtc_state(commit, crtc);

	if (state->color_mgmt_changed || drm_atomic_crtc_needs_modeset(state))
		sdbi_crtc_load_gamma(to_sdbi(crtc->dev), state->gamma_lut);
}

static void sdbi_crtc_send_event(struct drm_crtc *crtc, struct drm_crtc_state *state)
{
	guard(spinlock_irq)(&crtc->dev->event_lock);

	if (state->event)
		drm_crtc_send_vblank_event(crtc, state->event);
	state->event = NULL;
}

static void sdbi_crtc_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_commit *commit)
{
	struct drm_crtc_state *state = drm_atomic_get_new_crtc_state(commit, crtc);
	struct drm_pending_vblank_event *event = NULL;
	int idx;

	if (drm_dev_enter(crtc->dev, &idx)) {
		if (state->event && !drm_crtc_vblank_get(crtc))
			swap(event, state->event);
		sdbi_scene_commit(to_sdbi(crtc->dev), commit, event);
		drm_dev_exit(idx);
	}

	sdbi_crtc_send_event(crtc, state);
}

static void sdbi_crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_commit *commit)
{
	/* The vblank clock counts on while it is stopped, so it stops as soon as nobody waits. */
	static const struct drm_vblank_crtc_config config = { .offdelay_ms = -1 };
	struct drm_crtc_state *state = drm_atomic_get_new_crtc_state(commit, crtc);
	struct sdbi_device *sdbi = to_sdbi(crtc->dev);
	u32 period_ns = sdbi_modes_find_period(sdbi, &state->mode);
	bool preferred = period_ns == sdbi_modes_find_period(sdbi, sdbi->modes);
	int idx;

	if (!drm_dev_enter(crtc->dev, &idx))
		return;

	drm_crtc_vblank_on_config(crtc, &config);
	sdbi_flush_enable(&sdbi->flush, period_ns, preferred && !sdbi->props.refresh_hz);
	drm_dev_exit(idx);
}

static void sdbi_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_commit *commit)
{
	struct drm_crtc_state *state = drm_atomic_get_new_crtc_state(commit, crtc);
	struct sdbi_flush *flush = &to_sdbi(crtc->dev)->flush;
	int idx;

	/* To the chip, modes differ only in refresh rate, so it can stay on during a modeset. */
	if (drm_dev_enter(crtc->dev, &idx)) {
		if (state->active)
			sdbi_flush_pause(flush);
		else
			sdbi_flush_disable(flush);
		drm_dev_exit(idx);
	}

	drm_crtc_vblank_off(crtc);
	if (!state->active)
		sdbi_crtc_send_event(crtc, state);
}

static const struct drm_crtc_helper_funcs sdbi_crtc_helper_funcs = {
	.mode_valid = sdbi_crtc_mode_valid,
	.atomic_check = sdbi_crtc_atomic_check,
	.atomic_begin = sdbi_crtc_atomic_begin,
	.atomic_flush = sdbi_crtc_atomic_flush,
	.atomic_enable = sdbi_crtc_atomic_enable,
	.atomic_disable = sdbi_crtc_atomic_disable,
};

static int sdbi_crtc_enable_vblank(struct drm_crtc *crtc)
{
	sdbi_vblank_run(&to_sdbi(crtc->dev)->flush.clock, true);

	return 0;
}

static void sdbi_crtc_disable_vblank(struct drm_crtc *crtc)
{
	sdbi_vblank_run(&to_sdbi(crtc->dev)->flush.clock, false);
}

static u32 sdbi_crtc_get_vblank_counter(struct drm_crtc *crtc)
{
	return sdbi_vblank_read(&to_sdbi(crtc->dev)->flush.clock).count;
}

static bool sdbi_crtc_get_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time,
					   bool in_vblank_irq)
{
	*time = sdbi_vblank_read(&to_sdbi(crtc->dev)->flush.clock).time;

	return true;
}

static const struct drm_crtc_funcs sdbi_crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.enable_vblank = sdbi_crtc_enable_vblank,
	.disable_vblank = sdbi_crtc_disable_vblank,
	.get_vblank_counter = sdbi_crtc_get_vblank_counter,
	.get_vblank_timestamp = sdbi_crtc_get_vblank_timestamp,
};

int sdbi_crtc_init(struct sdbi_device *sdbi)
{
	struct drm_crtc *crtc = &sdbi->crtc;
	int ret;

	ret = drm_crtc_init_with_planes(&sdbi->drm, crtc, &sdbi->planes[SDBI_PRIMARY], NULL,
					&sdbi_crtc_funcs, NULL);
	if (ret)
		return ret;

	/* For a mode that is smaller than the glass */
	ret = drm_crtc_create_scaling_filter_property(crtc, SDBI_SCALING_FILTERS);
	if (ret)
		return ret;

	drm_crtc_helper_add(crtc, &sdbi_crtc_helper_funcs);
	drm_crtc_enable_color_mgmt(crtc, 0, false, SDBI_GAMMA_SIZE);

	return drm_mode_crtc_set_gamma_size(crtc, SDBI_GAMMA_SIZE);
}
