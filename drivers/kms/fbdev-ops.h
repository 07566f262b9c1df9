/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_KMS_FBDEV_OPS_H
#define SDBI_KMS_FBDEV_OPS_H

struct drm_fb_helper;
struct drm_fb_helper_surface_size;

#ifdef CONFIG_DRM_FBDEV_EMULATION
int sdbi_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes);
#else
#define sdbi_fbdev_probe NULL
#endif

void sdbi_fbdev_wait_until_destroyed(void);

#endif
