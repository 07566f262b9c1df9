# SPDX-License-Identifier: GPL-2.0-or-later
#
# The driver is written for the newest kernel. This finds out what the kernel
# at hand lacks. It searches the headers, because stable series take backports
# and so version numbers say little.

sdbi-compat := $(src)/drivers/compat

# $(call sdbi-lacks,word,header,NAME) defines SDBI_NO_NAME unless header has word.
sdbi-lacks = $(shell grep -qsw $(1) $(srctree)/include/$(2) || echo -DSDBI_NO_$(3))

# A header in include/ is found only if the kernel has none at that path.
sdbi-flags := -include $(sdbi-compat)/compat.h -idirafter $(sdbi-compat)/include

# For core.h
sdbi-flags += $(call sdbi-lacks,hrtimer_setup,linux/hrtimer.h,HRTIMER_SETUP)
sdbi-flags += $(call sdbi-lacks,kthread_run_worker,linux/kthread.h,RUN_WORKER)
sdbi-flags += $(call sdbi-lacks,vm_flags_set,linux/mm.h,VM_FLAGS_SET)
sdbi-flags += $(call sdbi-lacks,devm_mutex_init,linux/mutex.h,DEVM_MUTEX_INIT)
sdbi-flags += $(call sdbi-lacks,'DEFINE_FREE.fwnode_handle',linux/property.h,FWNODE_FREE)
sdbi-flags += $(call sdbi-lacks,of_phandle_args_equal,linux/of.h,PHANDLE_ARGS_EQUAL)
sdbi-flags += $(call sdbi-lacks,spi_get_device_match_data,linux/spi/spi.h,SPI_MATCH_DATA)
sdbi-flags += $(call sdbi-lacks,'int gpiod_set_value_cansleep',linux/gpio/consumer.h,GPIO_SET_RESULT)
sdbi-flags += $(call sdbi-lacks,'define __assign_str(dst)',trace/stages/stage6_event_callback.h,SHORT_ASSIGN_STR)
sdbi-flags += $(call sdbi-lacks,BACKLIGHT_POWER_ON,linux/backlight.h,BACKLIGHT_POWER)
sdbi-flags += $(call sdbi-lacks,'int fb_blank',linux/backlight.h,BACKLIGHT_FB_BLANK)

# For drm.h
sdbi-flags += $(call sdbi-lacks,dma_buf_vmap_unlocked,linux/dma-buf.h,VMAP_UNLOCKED)
sdbi-flags += $(call sdbi-lacks,drm_crtc_vblank_on_config,drm/drm_vblank.h,VBLANK_CONFIG)
sdbi-flags += $(call sdbi-lacks,'struct drm_atomic_commit',drm/drm_atomic.h,ATOMIC_COMMIT)
sdbi-flags += $(call sdbi-lacks,'char .date',drm/drm_drv.h,DRIVER_DATE)
sdbi-flags += $(call sdbi-lacks,'int ..gem_prime_mmap',drm/drm_drv.h,PRIME_MMAP_HOOK)
sdbi-flags += $(call sdbi-lacks,fbdev_probe,drm/drm_drv.h,FBDEV_PROBE)

# For mipi-dbi.h. No header shows this change.
ifneq ($(filter 6.1 6.2 6.3 6.4 6.5,$(VERSION).$(PATCHLEVEL)),)
sdbi-flags += -DSDBI_NO_LOCKED_TRANSFER
endif

# For the fbdev emulation
sdbi-flags += $(call sdbi-lacks,drm_client_setup,drm/drm_client_setup.h,OLD_CLIENT_SETUP)
sdbi-flags += $(call sdbi-lacks,drm_fb_helper_alloc_fbi,drm/drm_fb_helper.h,FB_HELPER_ALLOC_FBI)
sdbi-flags += $(call sdbi-lacks,drm_fb_helper_alloc_info,drm/drm_fb_helper.h,FB_HELPER_ALLOC_INFO)
sdbi-flags += $(call sdbi-lacks,drm_fb_helper_unprepare,drm/drm_fb_helper.h,FB_HELPER_UNPREPARE)
sdbi-flags += $(call sdbi-lacks,drm_client_buffer_create_dumb,drm/drm_client.h,CLIENT_CREATE_DUMB)
sdbi-flags += $(call sdbi-lacks,'void .\*free',drm/drm_client.h,CLIENT_FREE)

# For the KUnit tests
sdbi-flags += $(call sdbi-lacks,drm_fb_xrgb8888_to_rgb565be,drm/drm_format_helper.h,RGB565BE)
sdbi-flags += $(call sdbi-lacks,drm_format_conv_state,drm/drm_format_helper.h,CONV_STATE)

# guard() is a declaration.
subdir-ccflags-y += $(sdbi-flags) -Wno-declaration-after-statement

# 32-bit ARM's ndelay() is udelay(), rounded up.
subdir-ccflags-$(CONFIG_ARM) += -DSDBI_NO_NDELAY

# For drivers/Kbuild: a kernel without either header has no fbdev client to offer.
ifeq ($(wildcard $(srctree)/include/drm/drm_client_setup.h $(srctree)/include/drm/clients),)
export sdbi-compat-fbdev := compat/fbdev-client.o
endif

# Out of tree, no Kconfig has run.
ifneq ($(KBUILD_EXTMOD),)
export CONFIG_DRM_SITRONIX_DBI := m
endif
