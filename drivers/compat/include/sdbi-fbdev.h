/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The parts of a driver's fbdev emulation that differ between kernels */

#ifndef SDBI_COMPAT_FBDEV_H
#define SDBI_COMPAT_FBDEV_H

#include <linux/slab.h>

#include <drm/drm_client.h>
#include <drm/drm_fb_helper.h>

#ifdef SDBI_NO_CLIENT_CREATE_DUMB
#define drm_client_buffer_create_dumb drm_client_framebuffer_create
#define drm_client_buffer_delete drm_client_framebuffer_delete
#endif

#ifdef SDBI_NO_FB_HELPER_UNPREPARE
#define drm_fb_helper_unprepare(helper) ((void)(helper))
#endif

/* Returns the fb_info that the driver's probe is to fill in, or an error pointer. */
static inline struct fb_info *sdbi_fb_helper_info(struct drm_fb_helper *helper)
{
#if !defined(SDBI_NO_FB_HELPER_ALLOC_FBI)
	return drm_fb_helper_alloc_fbi(helper);
#elif !defined(SDBI_NO_FB_HELPER_ALLOC_INFO)
	return drm_fb_helper_alloc_info(helper);
#else
	return helper->info;
#endif
}

/* Releases the helper's client, and frees the helper. */
static inline void sdbi_fb_helper_release(struct drm_fb_helper *helper)
{
	drm_client_release(&helper->client);
#ifdef SDBI_NO_CLIENT_FREE
	drm_fb_helper_unprepare(helper);
	kfree(helper);
#endif
}

#endif
