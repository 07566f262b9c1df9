# SPDX-License-Identifier: GPL-2.0-or-later
#
# The driver is written for the newest kernel. This finds out what the kernel
# at hand lacks. It searches the headers, because stable series take backports
# and so version numbers say little.

sdbi-compat := $(src)/drivers/compat

# $(call sdbi-lacks,word,header,macro) defines macro unless header has word.
sdbi-lacks = $(shell grep -qsw $(1) $(srctree)/include/$(2) || echo -D$(3))

subdir-ccflags-y += -include $(sdbi-compat)/compat.h -idirafter $(sdbi-compat)/include
subdir-ccflags-y += $(call sdbi-lacks,hrtimer_setup,linux/hrtimer.h,SDBI_NO_HRTIMER_SETUP)
subdir-ccflags-y += $(call sdbi-lacks,'int gpiod_set_value_cansleep',linux/gpio/consumer.h,SDBI_NO_GPIO_SET_RESULT)
subdir-ccflags-y += $(call sdbi-lacks,kthread_run_worker,linux/kthread.h,SDBI_NO_RUN_WORKER)
subdir-ccflags-y += $(call sdbi-lacks,'struct drm_atomic_commit',drm/drm_atomic.h,SDBI_NO_ATOMIC_COMMIT)
subdir-ccflags-y += $(call sdbi-lacks,drm_fb_xrgb8888_to_rgb565be,drm/drm_format_helper.h,SDBI_NO_RGB565BE)
subdir-ccflags-y += $(call sdbi-lacks,drm_client_setup,drm/drm_client_setup.h,SDBI_NO_OLD_CLIENT_SETUP)
subdir-ccflags-y += $(call sdbi-lacks,fbdev_probe,drm/drm_drv.h,SDBI_NO_FBDEV_PROBE)
subdir-ccflags-y += $(call sdbi-lacks,drm_fb_helper_alloc_info,drm/drm_fb_helper.h,SDBI_NO_FB_HELPER_ALLOC_INFO)
subdir-ccflags-y += $(call sdbi-lacks,drm_client_buffer_create_dumb,drm/drm_client.h,SDBI_NO_CLIENT_CREATE_DUMB)
subdir-ccflags-y += $(call sdbi-lacks,'void .\*free',drm/drm_client.h,SDBI_NO_CLIENT_FREE)

# For drivers/Kbuild: a kernel without either header has no fbdev client to offer.
ifeq ($(wildcard $(srctree)/include/drm/drm_client_setup.h $(srctree)/include/drm/clients),)
export sdbi-compat-fbdev := compat/fbdev-client.o
endif

# 32-bit ARM's ndelay() is udelay(), rounded up.
subdir-ccflags-$(CONFIG_ARM) += -DSDBI_NO_NDELAY

# Out of tree, no Kconfig has run.
ifneq ($(KBUILD_EXTMOD),)
export CONFIG_DRM_SITRONIX_DBI := m
endif
