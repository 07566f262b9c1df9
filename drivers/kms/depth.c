// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Changes the wire format or the dithering between two frames of a running panel.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_modeset_lock.h>

#include "flush/control.h"
#include "kms/depth.h"
#include "kms/device.h"
#include "kms/scene.h"

static int sdbi_depth_apply(struct sdbi_device *sdbi, const struct sdbi_format_name *format,
			    bool dither)
{
	int ret;

	ret = sdbi_flush_set_format(&sdbi->flush, format->format);
	if (ret)
		return ret;

	WRITE_ONCE(sdbi->props.format, format);
	WRITE_ONCE(sdbi->props.dither, dither);
	sdbi_scene_repaint(sdbi);

	return 0;
}

static int sdbi_depth_set_locked(struct sdbi_device *sdbi, const struct sdbi_format_name *format,
				 const bool *dither)
{
	const struct sdbi_format_name *old_format = sdbi->props.format;
	bool old_dither = sdbi->props.dither;
	int ret;

	/* A nonblocking commit may still be converting its frame. */
	ret = drm_crtc_commit_wait(sdbi->crtc.state->commit) ?:
	      sdbi_depth_apply(sdbi, format ?: old_format, dither ? *dither : old_dither);
	if (ret)
		return ret;

	ret = sdbi_flush_wait(&sdbi->flush);
	if (ret)
		sdbi_depth_apply(sdbi, old_format, old_dither);

	return ret;
}

/**
 * sdbi_depth_set() - Show the present scene, and all later ones, at another depth
 * @sdbi: the device, bound
 * @format: one of the chip's formats, or NULL to keep it
 * @dither: whether to dither, or NULL to keep that
 *
 * Red and blue stay as the device tree has them, whatever the format's name.
 *
 * Return: 0, or an error, after which the old depth stays.
 */
int sdbi_depth_set(struct sdbi_device *sdbi, const struct sdbi_format_name *format,
		   const bool *dither)
{
	int ret;

	drm_modeset_lock(&sdbi->crtc.mutex, NULL);
	ret = sdbi_depth_set_locked(sdbi, format, dither);
	drm_modeset_unlock(&sdbi->crtc.mutex);

	return ret;
}
