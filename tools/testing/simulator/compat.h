/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What differs between the kernels that the simulator builds on. Each file starts with it. */
#ifndef DBI_SIM_COMPAT_H
#define DBI_SIM_COMPAT_H

#include <linux/gpio/driver.h>
#include <linux/hrtimer.h>
#include <linux/minmax.h>
#include <linux/of.h>

#ifndef umin
#define umin(a, b) min_t(u64, a, b)
#endif

#ifndef HAVE_OVERLAY_BASE
#define of_overlay_fdt_apply(fdt, size, id, ...) of_overlay_fdt_apply((void *)(fdt), size, id)
#endif

/* GPIO setters return void in 6.12 and int in 6.18. */
#define SIM_GPIO_RESULT typeof(((struct gpio_chip *)NULL)->set(NULL, 0, 0))
#define SIM_GPIO_SET_CAN_FAIL __builtin_types_compatible_p(SIM_GPIO_RESULT, int)

static inline void sim_hrtimer_setup(struct hrtimer *timer,
				     enum hrtimer_restart (*function)(struct hrtimer *))
{
#ifdef HAVE_HRTIMER_SETUP
	hrtimer_setup(timer, function, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
#else
	hrtimer_init(timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
	timer->function = function;
#endif
}

#endif
