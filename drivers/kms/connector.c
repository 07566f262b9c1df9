// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The connector and its modes: one size, at a few refresh rates.
 */

#include <linux/math64.h>

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "kms/connector.h"
#include "kms/device.h"
#include "timing/refresh.h"

/* A client's own timings are accepted if their period is within 1/50 of a mode's. */
#define SDBI_MODE_TOLERANCE	50

static u64 sdbi_mode_period_ns(const struct drm_display_mode *mode)
{
	return div_u64(mul_u32_u32(mode->htotal, mode->vtotal) * USEC_PER_SEC, max(mode->clock, 1));
}

/* Returns the chip's code for the rate of @mode, or -EINVAL if that is not on offer. */
int sdbi_modes_find_rate(const struct sdbi_device *sdbi, const struct drm_display_mode *mode)
{
	u64 period_ns = sdbi_mode_period_ns(mode);
	u64 nearest_ns = div_u64(period_ns, SDBI_MODE_TOLERANCE);
	int rate = -EINVAL;

	if (mode->hdisplay != sdbi->modes->hdisplay || mode->vdisplay != sdbi->modes->vdisplay ||
	    mode->flags & (DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN))
		return -EINVAL;

	for (unsigned int i = 0; i < sdbi->num_modes; i++) {
		u64 distance_ns = abs_diff(period_ns, sdbi_mode_period_ns(&sdbi->modes[i]));

		if (distance_ns < nearest_ns) {
			nearest_ns = distance_ns;
			rate = sdbi->mode_rates[i];
		}
	}

	return rate;
}

static void sdbi_modes_add(struct sdbi_device *sdbi, const struct sdbi_rates *rates,
			   unsigned int rate)
{
	struct drm_display_mode *mode = &sdbi->modes[sdbi->num_modes];
	const struct sdbi_properties *props = &sdbi->props;

	for (unsigned int i = 0; i < sdbi->num_modes; i++)
		if (sdbi->mode_rates[i] == rate)
			return;

	mode->hdisplay = drm_rect_width(&props->area);
	mode->vdisplay = drm_rect_height(&props->area);
	mode->width_mm = props->width_mm;
	mode->height_mm = props->height_mm;
	if (props->orientation & SDBI_TRANSPOSE) {
		swap(mode->hdisplay, mode->vdisplay);
		swap(mode->width_mm, mode->height_mm);
	}

	/* The chip scans all of its memory, however much of it lies behind glass. */
	mode->hsync_start = mode->hdisplay;
	mode->hsync_end = mode->hdisplay;
	mode->htotal = max_t(u16, mode->hdisplay, props->chip->columns);
	mode->vsync_start = mode->vdisplay;
	mode->vsync_end = mode->vdisplay;
	mode->vtotal = sdbi->panel.ctrl.raster.total_lines;
	mode->clock = DIV_ROUND_CLOSEST_ULL(mul_u32_u32(mode->htotal * mode->vtotal, USEC_PER_SEC),
					    sdbi_rate_period_ns(rates, rate));

	mode->type = DRM_MODE_TYPE_DRIVER | (sdbi->num_modes ? 0 : DRM_MODE_TYPE_PREFERRED);
	drm_mode_set_name(mode);
	sdbi->mode_rates[sdbi->num_modes++] = rate;
}

void sdbi_modes_init(struct sdbi_device *sdbi, const struct sdbi_rates *rates,
		     unsigned int fitted_rate)
{
	if (sdbi->props.refresh_hz) {
		sdbi_modes_add(sdbi, rates, sdbi_refresh_nearest(rates, sdbi->props.refresh_hz));
		return;
	}

	/*
	 * The preferred mode has the rate for light loads, which heavy ones may lower.
	 * That is about 60 Hz, or the next rate above if full frames do better there.
	 * The other modes keep their rates.
	 */
	sdbi_modes_add(sdbi, rates, fitted_rate < rates->usual ? rates->usual - 1 : rates->usual);
	sdbi_modes_add(sdbi, rates, fitted_rate);
	sdbi_modes_add(sdbi, rates, rates->usual);
	sdbi_modes_add(sdbi, rates, rates->first);
	sdbi_modes_add(sdbi, rates, rates->last);
}

static int sdbi_connector_get_modes(struct drm_connector *connector)
{
	struct sdbi_device *sdbi = to_sdbi(connector->dev);
	unsigned int count;

	connector->display_info.width_mm = sdbi->modes->width_mm;
	connector->display_info.height_mm = sdbi->modes->height_mm;

	for (count = 0; count < sdbi->num_modes; count++) {
		struct drm_display_mode *mode = drm_mode_duplicate(connector->dev,
								   &sdbi->modes[count]);

		if (!mode)
			break;
		drm_mode_probed_add(connector, mode);
	}

	return count;
}

static const struct drm_connector_helper_funcs sdbi_connector_helper_funcs = {
	.get_modes = sdbi_connector_get_modes,
};

static const struct drm_connector_funcs sdbi_connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static const struct drm_encoder_funcs sdbi_encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

int sdbi_connector_init(struct sdbi_device *sdbi)
{
	struct drm_connector *connector = &sdbi->connector;
	struct drm_encoder *encoder = &sdbi->encoder;
	int ret;

	ret = drm_encoder_init(&sdbi->drm, encoder, &sdbi_encoder_funcs, DRM_MODE_ENCODER_NONE,
			       NULL);
	if (ret)
		return ret;

	/* KMS has no connector type for a parallel command bus. */
	ret = drm_connector_init(&sdbi->drm, connector, &sdbi_connector_funcs,
				 DRM_MODE_CONNECTOR_SPI);
	if (ret)
		return ret;

	encoder->possible_crtcs = drm_crtc_mask(&sdbi->crtc);
	drm_connector_helper_add(connector, &sdbi_connector_helper_funcs);

	return drm_connector_attach_encoder(connector, encoder);
}
