// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The connector and its modes: the glass's size at a few refresh rates, and
 * perhaps a virtual size. A client may set a mode of another size too.
 */

#include <linux/math64.h>

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "flush/calibrate.h"
#include "frame/layer.h"
#include "kms/connector.h"
#include "kms/device.h"

/* A client's own timings are accepted if their period is within 1/50 of a mode's. */
#define SDBI_MODE_TOLERANCE	50

static u64 sdbi_mode_period_ns(const struct drm_display_mode *mode)
{
	return div_u64(mul_u32_u32(mode->htotal, mode->vtotal) * USEC_PER_SEC, max(mode->clock, 1));
}

bool sdbi_mode_fills_glass(const struct sdbi_device *sdbi, const struct drm_display_mode *mode)
{
	return mode->hdisplay == sdbi->modes->hdisplay && mode->vdisplay == sdbi->modes->vdisplay;
}

/* Finds the part of the glass that shows @mode. Returns false if it cannot be scaled that far. */
bool sdbi_mode_fit(const struct sdbi_device *sdbi, const struct drm_display_mode *mode,
		   struct sdbi_viewport *viewport)
{
	return sdbi_viewport_fit(viewport, mode->hdisplay, mode->vdisplay, sdbi->modes->hdisplay,
				 sdbi->modes->vdisplay);
}

/* Returns the period of the listed mode that @mode stands for, or 0 if there is none. */
u32 sdbi_modes_find_period(const struct sdbi_device *sdbi, const struct drm_display_mode *mode)
{
	u64 period_ns = sdbi_mode_period_ns(mode);
	u64 nearest_ns = div_u64(period_ns, SDBI_MODE_TOLERANCE);
	struct sdbi_viewport viewport;
	u32 found_ns = 0;

	if (!sdbi_mode_fit(sdbi, mode, &viewport) ||
	    mode->flags & (DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN))
		return 0;

	/* The timings of another size were made for a monitor, and say nothing about the chip. */
	if (!sdbi_mode_fills_glass(sdbi, mode))
		return sdbi_mode_period_ns(sdbi->modes);

	for (unsigned int i = 0; i < sdbi->num_modes; i++) {
		u64 distance_ns = abs_diff(period_ns, sdbi_mode_period_ns(&sdbi->modes[i]));

		if (distance_ns < nearest_ns) {
			nearest_ns = distance_ns;
			found_ns = sdbi_mode_period_ns(&sdbi->modes[i]);
		}
	}

	return found_ns;
}

static void sdbi_modes_add(struct sdbi_device *sdbi, u32 period_ns)
{
	struct drm_display_mode *mode = &sdbi->modes[sdbi->num_modes];
	const struct sdbi_properties *props = &sdbi->props;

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
					    period_ns);

	for (unsigned int i = 0; i < sdbi->num_modes; i++)
		if (sdbi->modes[i].clock == mode->clock)
			return;

	mode->type = DRM_MODE_TYPE_DRIVER;
	drm_mode_set_name(mode);
	sdbi->num_modes++;
}

void sdbi_modes_init(struct sdbi_device *sdbi, const struct sdbi_mode_periods *periods)
{
	u32 refresh_hz = sdbi->props.refresh_hz;

	if (refresh_hz) {
		sdbi_modes_add(sdbi, sdbi_periods_nearest(&periods->all,
							  (u32)NSEC_PER_SEC / refresh_hz));
		return;
	}

	/* In the preferred mode the refresh rate follows the load. The others keep their rates. */
	sdbi_modes_add(sdbi, periods->preferred_ns);
	sdbi_modes_add(sdbi, periods->fitted_ns);
	sdbi_modes_add(sdbi, periods->usual_ns);
	sdbi_modes_add(sdbi, periods->all.shortest_ns);
	sdbi_modes_add(sdbi, periods->all.longest_ns);
}

/* Gives @mode another size, at the same rate. */
static void sdbi_mode_resize(struct drm_display_mode *mode, u16 width, u16 height)
{
	u64 period_ns = sdbi_mode_period_ns(mode);

	mode->hdisplay = width;
	mode->hsync_start = width;
	mode->hsync_end = width;
	mode->htotal = max(mode->htotal, width);
	mode->vdisplay = height;
	mode->vsync_start = height;
	mode->vsync_end = height;
	mode->vtotal = max(mode->vtotal, height);
	mode->clock = DIV_ROUND_CLOSEST_ULL(mul_u32_u32(mode->htotal * mode->vtotal, USEC_PER_SEC),
					    period_ns);
	drm_mode_set_name(mode);
}

static int sdbi_connector_add_mode(struct drm_connector *connector,
				   const struct drm_display_mode *mode)
{
	struct drm_display_mode *copy = drm_mode_duplicate(connector->dev, mode);

	if (!copy)
		return 0;

	drm_mode_probed_add(connector, copy);

	return 1;
}

static int sdbi_connector_get_modes(struct drm_connector *connector)
{
	struct sdbi_device *sdbi = to_sdbi(connector->dev);
	struct drm_display_info *info = &connector->display_info;
	const struct drm_display_mode *glass = sdbi->modes;
	struct drm_display_mode preferred;
	struct sdbi_viewport viewport;
	int count;

	drm_mode_init(&preferred, glass);
	preferred.type |= DRM_MODE_TYPE_PREFERRED;
	if (sdbi->props.virtual_width)
		sdbi_mode_resize(&preferred, sdbi->props.virtual_width, sdbi->props.virtual_height);
	count = sdbi_connector_add_mode(connector, &preferred);

	/* Players work out the shape of a pixel from this, so it leaves out the bars. */
	sdbi_mode_fit(sdbi, &preferred, &viewport);
	info->width_mm = DIV_ROUND_CLOSEST(glass->width_mm * drm_rect_width(&viewport.area),
					   glass->hdisplay);
	info->height_mm = DIV_ROUND_CLOSEST(glass->height_mm * drm_rect_height(&viewport.area),
					    glass->vdisplay);

	for (unsigned int i = sdbi_mode_fills_glass(sdbi, &preferred); i < sdbi->num_modes; i++)
		count += sdbi_connector_add_mode(connector, &sdbi->modes[i]);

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

/*
 * A video= that names no connector applies to all, and the helpers add its mode
 * to the list. The CRTC would scale it, so drop one that is not for this panel.
 */
static void sdbi_connector_filter_cmdline(struct drm_connector *connector,
					  const struct sdbi_properties *props)
{
	int width = drm_rect_width(&props->area), height = drm_rect_height(&props->area);
	struct drm_cmdline_mode *mode = &connector->cmdline_mode;

	if (props->orientation & SDBI_TRANSPOSE)
		swap(width, height);
	if (!mode->specified || !mode->xres || (mode->xres == width && mode->yres == height))
		return;

	if (mode->xres == props->virtual_width && mode->yres == props->virtual_height)
		mode->refresh_specified = false;
	else if (mode->xres == height && mode->yres == width)
		mode->specified = false;	/* The size before rotation: take only the depth. */
	else
		memset(mode, 0, sizeof(*mode));
}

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

	sdbi_connector_filter_cmdline(connector, &sdbi->props);
	encoder->possible_crtcs = drm_crtc_mask(&sdbi->crtc);
	drm_connector_helper_add(connector, &sdbi_connector_helper_funcs);

	return drm_connector_attach_encoder(connector, encoder);
}
