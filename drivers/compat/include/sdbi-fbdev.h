/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The parts of a driver's fbdev emulation that differ between kernels */

#ifndef SDBI_COMPAT_FBDEV_H
#define SDBI_COMPAT_FBDEV_H

#include <linux/fb.h>
#include <linux/fs.h>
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

/*
 * No operation tells a driver of fsync() and msync(). They only flush the work of
 * deferred I/O, so set that up with @func as its work. The last close() would flush
 * it too, and could not be told from them. It never comes, because one user stays.
 */
static inline int sdbi_fb_fsync_init(struct fb_info *info, work_func_t func)
{
	struct {
		struct file file;
		struct address_space mapping;
	} *user = kzalloc(sizeof(*user), GFP_KERNEL);
	int ret = user ? fb_deferred_io_init(info) : -ENOMEM;

	if (!ret) {
		INIT_DELAYED_WORK(&info->deferred_work, func);

		/* Only the mappings of deferred I/O, of which there are none, would use this. */
		user->file.f_mapping = &user->mapping;
		fb_deferred_io_open(info, NULL, &user->file);
	}
	kfree(user);

	return ret;
}

/* On Linux 6.1, the helper checks neither the offsets nor for grey and non-standard formats. */
static inline int sdbi_fb_helper_check_var(struct fb_var_screeninfo *var, struct fb_info *info)
{
	int ret = drm_fb_helper_check_var(var, info);

	if (ret)
		return ret;

	if (var->yoffset > var->yres_virtual - var->yres ||
	    var->xoffset > var->xres_virtual - var->xres || var->grayscale || var->nonstd)
		return -EINVAL;

	return 0;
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
