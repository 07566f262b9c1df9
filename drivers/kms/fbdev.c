// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Starts the fbdev emulation, for the console and for programs that use /dev/fbN.
 */

#include <drm/clients/drm_client_setup.h>
#include <drm/drm_client.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_fourcc.h>

#include "kms/device.h"
#include "kms/fbdev.h"

void sdbi_fbdev_setup(struct sdbi_device *sdbi)
{
	struct drm_device *drm = &sdbi->drm;

	/* Programs that write to a small panel's /dev/fbN expect 16 bits a pixel. */
	drm_client_setup_with_fourcc(drm, sdbi->props.format == SDBI_RGB666 ? DRM_FORMAT_XRGB8888 :
									      DRM_FORMAT_RGB565);

	/* If the console is on another display, nothing else sets a mode for those programs. */
	if (drm->fb_helper)
		drm_client_modeset_commit(&drm->fb_helper->client);
}
