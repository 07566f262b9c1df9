/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What older kernels lack in DRM, apart from the fbdev emulation */

#ifndef SDBI_COMPAT_DRM_H
#define SDBI_COMPAT_DRM_H

#ifdef SDBI_NO_ATOMIC_COMMIT
#define drm_atomic_commit drm_atomic_state
#endif

/* Without this member of struct drm_driver, fbdev-client.c calls the function. */
#ifdef SDBI_NO_FBDEV_PROBE
#define SDBI_FBDEV_DRIVER_OPS .load = NULL
#else
#define SDBI_FBDEV_DRIVER_OPS .fbdev_probe = sdbi_fbdev_probe
#endif

/* Kernels that still have this hook share no buffer unless the driver names the helpers. */
#ifdef SDBI_NO_PRIME_MMAP_HOOK
#define SDBI_PRIME_DRIVER_OPS .prime_fd_to_handle = NULL
#else
#define SDBI_PRIME_DRIVER_OPS					\
	.prime_handle_to_fd = drm_gem_prime_handle_to_fd,	\
	.prime_fd_to_handle = drm_gem_prime_fd_to_handle,	\
	.gem_prime_mmap = drm_gem_prime_mmap
#endif

/* Kernels that still have a driver's date may warn if it is missing. */
#ifdef SDBI_NO_DRIVER_DATE
#define SDBI_DRIVER_DATE
#else
#define SDBI_DRIVER_DATE .date = "0"
#endif

#ifdef SDBI_NO_VMAP_UNLOCKED
#define dma_buf_vmap_unlocked dma_buf_vmap
#define dma_buf_vunmap_unlocked dma_buf_vunmap
#endif

/* There, the vblank clock stops one vblank later. */
#ifdef SDBI_NO_VBLANK_CONFIG
struct drm_vblank_crtc_config {
	int offdelay_ms;
};

#define drm_crtc_vblank_on_config(crtc, config)		\
	do {							\
		struct drm_crtc *__crtc = (crtc);		\
								\
		(void)(config);					\
		__crtc->dev->vblank_disable_immediate = true;	\
		drm_crtc_vblank_on(__crtc);			\
	} while (0)
#endif

#endif
