/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What older kernels lack outside DRM */

#ifndef SDBI_COMPAT_CORE_H
#define SDBI_COMPAT_CORE_H

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/hrtimer.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/property.h>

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

#ifdef SDBI_NO_VM_FLAGS_SET
#define vm_flags_set(vma, flags) ((vma)->vm_flags |= (flags))
#endif

#ifndef abs_diff
#define abs_diff(a, b) ({ typeof(a) __x = (a), __y = (b); max(__x, __y) - min(__x, __y); })
#endif

#ifndef dev_err_ptr_probe
#define dev_err_ptr_probe(...) ERR_PTR(dev_err_probe(__VA_ARGS__))
#define dev_err_cast_probe(dev, ptr, ...) dev_err_ptr_probe(dev, PTR_ERR(ptr), __VA_ARGS__)
#endif

/* Destroying a mutex only helps the lock debugger. */
#ifdef SDBI_NO_DEVM_MUTEX_INIT
#define devm_mutex_init(dev, lock) ({ (void)(dev); mutex_init(lock); 0; })
#endif

#ifdef SDBI_NO_FWNODE_FREE
DEFINE_FREE(fwnode_handle, struct fwnode_handle *, fwnode_handle_put(_T))
#endif

#ifdef SDBI_NO_PHANDLE_ARGS_EQUAL
static inline bool of_phandle_args_equal(const struct of_phandle_args *a,
					 const struct of_phandle_args *b)
{
	if (a->np != b->np || a->args_count != b->args_count)
		return false;

	for (int i = 0; i < a->args_count; i++)
		if (a->args[i] != b->args[i])
			return false;

	return true;
}
#endif

#ifdef SDBI_NO_SPI_MATCH_DATA
#include <linux/spi/spi.h>

static inline const void *spi_get_device_match_data(struct spi_device *spi)
{
	const void *data = device_get_match_data(&spi->dev);

	return data ? data : (const void *)spi_get_device_id(spi)->driver_data;
}
#endif

#ifdef SDBI_NO_BACKLIGHT_POWER
#define BACKLIGHT_POWER_ON 0
#endif

/* Older kernels have a third switch beside a backlight's power and state. */
#ifdef SDBI_NO_BACKLIGHT_FB_BLANK
#define sdbi_backlight_clear_fb_blank(backlight) ((void)(backlight))
#else
#define sdbi_backlight_clear_fb_blank(backlight) ((backlight)->props.fb_blank = 0)
#endif

/* The tracing headers define __assign_str() anew, so it cannot be replaced under its own name. */
#ifdef SDBI_NO_SHORT_ASSIGN_STR
#define sdbi_assign_str __assign_str
#else
#define sdbi_assign_str(field, ...) __assign_str(field)
#endif

#endif
