// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The fbdev client, for kernels on which each driver must bring its own.
 */

#include <linux/slab.h>

#include <drm/clients/drm_client_setup.h>
#include <drm/drm_device.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_print.h>

#include <sdbi-fbdev.h>

#include "kms/fbdev-ops.h"

static const struct drm_fb_helper_funcs sdbi_client_helper_funcs = {
	.fb_probe = sdbi_fbdev_probe,
};

static int sdbi_client_hotplug(struct drm_client_dev *client)
{
	struct drm_fb_helper *helper = drm_fb_helper_from_client(client);
	int ret;

	if (client->dev->fb_helper)
		return drm_fb_helper_hotplug_event(helper);

	ret = drm_fb_helper_init(client->dev, helper);
	if (ret)
		return ret;

	ret = drm_fb_helper_initial_config(helper);
	if (ret) {
		drm_err(client->dev, "cannot create the fbdev device (%pe)\n", ERR_PTR(ret));
		drm_fb_helper_fini(helper);
	}

	return ret;
}

static int sdbi_client_restore(struct drm_client_dev *client)
{
	drm_fb_helper_lastclose(client->dev);

	return 0;
}

static void sdbi_client_unregister(struct drm_client_dev *client)
{
	struct drm_fb_helper *helper = drm_fb_helper_from_client(client);

	/* A registered device releases the helper when its last user has gone. */
	if (helper->info)
		drm_fb_helper_unregister_info(helper);
	else
		sdbi_fb_helper_release(helper);
}

static const struct drm_client_funcs sdbi_client_funcs = {
	.owner = THIS_MODULE,
	.hotplug = sdbi_client_hotplug,
	.restore = sdbi_client_restore,
	.unregister = sdbi_client_unregister,
};

void drm_client_setup_with_fourcc(struct drm_device *dev, u32 fourcc)
{
	struct drm_fb_helper *helper;
	int ret;

	helper = kzalloc(sizeof(*helper), GFP_KERNEL);
	if (!helper)
		return;

	drm_fb_helper_prepare(dev, helper, drm_format_info_bpp(drm_format_info(fourcc), 0),
			      &sdbi_client_helper_funcs);

	ret = drm_client_init(dev, &helper->client, "fbdev", &sdbi_client_funcs);
	if (ret) {
		drm_err(dev, "cannot create the fbdev client (%pe)\n", ERR_PTR(ret));
		drm_fb_helper_unprepare(helper);
		kfree(helper);
		return;
	}

	drm_client_register(&helper->client);
}
