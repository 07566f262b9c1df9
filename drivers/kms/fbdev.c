// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Starts the fbdev emulation, for the console and for programs that use /dev/fbN.
 */

#include <linux/rcupdate.h>

#include <drm/clients/drm_client_setup.h>
#include <drm/drm_client.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_fourcc.h>

#include "kms/device.h"
#include "kms/fbdev-ops.h"
#include "kms/fbdev.h"

void sdbi_fbdev_setup(struct sdbi_device *sdbi)
{
	struct drm_device *drm = &sdbi->drm;

	/* Programs that write to a small panel's /dev/fbN expect 16 bits a pixel. */
	drm_client_setup_with_fourcc(drm, sdbi->props.format->format == SDBI_RGB666 ?
					  DRM_FORMAT_XRGB8888 : DRM_FORMAT_RGB565);

	if (!drm->fb_helper || !drm->fb_helper->fb)
		return;

	/* The console may be leaving, and should have gone before another display comes. */
	flush_work(&sdbi->console_work);

	/* Without the console, nothing else sets a mode for those programs. */
	drm_client_modeset_commit(&drm->fb_helper->client);
}

/*
 * The fbdev core destroys a device after it has dropped the module: at the end of the
 * last close(), or of an open() that came too late. So the module's exit waits for that.
 */
void sdbi_fbdev_exit(void)
{
	if (!IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION))
		return;

	sdbi_fbdev_wait_until_destroyed();

	/* Let the last caller return from the module's code. */
	synchronize_rcu_tasks();
}
