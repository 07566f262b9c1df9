/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Found only where the kernel has no header at this path. */

#ifndef SDBI_NO_OLD_CLIENT_SETUP
#include <drm/drm_client_setup.h>
#else
#include <linux/types.h>

struct drm_device;

#ifdef CONFIG_DRM_FBDEV_EMULATION
void drm_client_setup_with_fourcc(struct drm_device *dev, u32 fourcc);
#else
static inline void drm_client_setup_with_fourcc(struct drm_device *dev, u32 fourcc) { }
#endif
#endif
