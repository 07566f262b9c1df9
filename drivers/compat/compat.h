/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The newest kernel's interfaces on older ones. The Makefile puts this file
 * ahead of every source file.
 */

#ifndef SDBI_COMPAT_H
#define SDBI_COMPAT_H

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/hrtimer.h>
#include <linux/module.h>

/* Namespaces were bare words before they became strings. */
#undef MODULE_IMPORT_NS
#define MODULE_IMPORT_NS(ns) MODULE_INFO(import_ns, ns)

#ifdef SDBI_NO_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

#ifdef SDBI_NO_GPIO_SET_RESULT
#define gpiod_set_value_cansleep(...) ({ gpiod_set_value_cansleep(__VA_ARGS__); 0; })
#define gpiod_set_raw_value_cansleep(...) ({ gpiod_set_raw_value_cansleep(__VA_ARGS__); 0; })
#endif

#ifdef SDBI_NO_NDELAY
/*
 * A turn of this loop takes at least one clock cycle, so it is long enough on any
 * CPU of up to 2.5 GHz. No timer can do it: a Raspberry Pi Zero's ticks at 1 MHz.
 */
static inline void sdbi_ndelay(unsigned long ns)
{
	for (unsigned long turns = DIV_ROUND_UP(5 * ns, 2); turns; turns--)
		OPTIMIZER_HIDE_VAR(turns);
}

#undef ndelay
#define ndelay sdbi_ndelay
#endif

#ifdef SDBI_NO_RUN_WORKER
#define kthread_run_worker kthread_create_worker
#endif

#ifdef SDBI_NO_ATOMIC_COMMIT
#define drm_atomic_commit drm_atomic_state
#endif

/* Without this member of struct drm_driver, fbdev-client.c calls the function. */
#ifdef SDBI_NO_FBDEV_PROBE
#define SDBI_FBDEV_DRIVER_OPS .load = NULL
#else
#define SDBI_FBDEV_DRIVER_OPS .fbdev_probe = sdbi_fbdev_probe
#endif

#ifdef SDBI_NO_RGB565BE
#define drm_fb_xrgb8888_to_rgb565be(...) drm_fb_xrgb8888_to_rgb565(__VA_ARGS__, true)
#endif

#endif
