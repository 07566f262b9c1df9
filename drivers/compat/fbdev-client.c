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

#ifdef SDBI_NO_FB_HELPER_ALLOC_FBI
#define sdbi_client_has_info(helper) (!!(helper)->info)
#else
#define sdbi_client_has_info(helper) (!!(helper)->fbdev)
#define drm_fb_helper_unregister_info drm_fb_helper_unregister_fbi
#endif

/* On those kernels the depth goes to the initial configuration, and not to the helper. */
#ifdef SDBI_NO_FB_HELPER_UNPREPARE
static void sdbi_client_prepare(struct drm_device *dev, struct drm_fb_helper *helper,
				unsigned int bpp, const struct drm_fb_helper_funcs *funcs)
{
	drm_fb_helper_prepare(dev, helper, funcs);
	helper->preferred_bpp = bpp;
}

static int sdbi_client_initial_config(struct drm_fb_helper *helper)
{
	return drm_fb_helper_initial_config(helper, helper->preferred_bpp);
}

#define drm_fb_helper_prepare sdbi_client_prepare
#define drm_fb_helper_initial_config sdbi_client_initial_config
#endif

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
	if (sdbi_client_has_info(helper))
		drm_fb_helper_unregister_info(helper);
	else
		sdbi_fb_helper_release(helper);
}

/* With an owner, some kernels would keep the module from being unloaded. */
static const struct drm_client_funcs sdbi_client_funcs = {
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

	/* In the first 6.1 releases, registering sends no hotplug event. */
	if (!dev->fb_helper)
		sdbi_client_hotplug(&helper->client);
}
