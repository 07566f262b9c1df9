// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Switches a panel's backlight: another device, or the controller's own PWM output.
 */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/fb.h>
#include <linux/math64.h>

#include "panel/backlight.h"
#include "panel/panel.h"

/*
 * The backlight core counts the unblanked framebuffers of all displays, and switches
 * every backlight when that count leaves or reaches 0. Counting as more uses than
 * there can be framebuffers keeps it from doing either. That stays so after an unbind,
 * when the light would show white glass.
 */
#define SDBI_BACKLIGHT_USES	(FB_MAX + 1)

bool sdbi_backlight_exists(const struct sdbi_panel *panel)
{
	return panel->backlight || panel->ctrl.glass.on_chip_backlight;
}

/* Leaves bl_power alone, unlike backlight_enable(): that is the user's own switch. */
static void sdbi_backlight_switch(struct backlight_device *backlight, bool lit)
{
	guard(mutex)(&backlight->ops_lock);

	if (lit)
		backlight->props.state &= ~BL_CORE_FBBLANK;
	else
		backlight->props.state |= BL_CORE_FBBLANK;
	backlight_update_status(backlight);
}

static int sdbi_backlight_set_lit(struct sdbi_panel *panel, bool lit)
{
	struct sdbi_controller *ctrl = &panel->ctrl;

	ctrl->lit = lit;
	if (panel->backlight)
		sdbi_backlight_switch(panel->backlight, lit);
	else if (ctrl->glass.on_chip_backlight && panel->running)
		ctrl->chip->ops.set_levels(ctrl);

	return sdbi_panel_take_error(panel);
}

/* Lights the backlight, after the glass has had time to show the picture. Returns a bus error. */
int sdbi_backlight_on(struct sdbi_panel *panel)
{
	u32 period_ns = panel->ctrl.period_ns;
	s64 wait_ns;

	if (panel->ctrl.lit)
		return 0;

	/* The last write takes one scan to show, and the oscillator may be slow. */
	wait_ns = max_t(s64, panel->shown_time - ktime_get(), period_ns + period_ns / 8);
	usleep_range(div_u64(wait_ns, NSEC_PER_USEC), div_u64(wait_ns, NSEC_PER_USEC) + 200);

	return sdbi_backlight_set_lit(panel, true);
}

/* After a bus error, the restart or the sleep that follows turns the controller's output off. */
void sdbi_backlight_off(struct sdbi_panel *panel)
{
	if (panel->ctrl.lit)
		sdbi_backlight_set_lit(panel, false);
}

int sdbi_backlight_init(struct sdbi_panel *panel)
{
	struct device *dev = panel->ctrl.bus->dev;
	struct backlight_device *backlight;

	if (panel->ctrl.glass.on_chip_backlight)
		return 0;

	backlight = devm_of_find_backlight(dev);
	if (IS_ERR(backlight))
		return dev_err_probe(dev, PTR_ERR(backlight), "backlight: cannot get it\n");
	if (!backlight)
		return 0;

	mutex_lock(&backlight->ops_lock);
	backlight->use_count = max(backlight->use_count, SDBI_BACKLIGHT_USES);
	backlight->props.power = BACKLIGHT_POWER_ON;
	sdbi_backlight_clear_fb_blank(backlight);
	mutex_unlock(&backlight->ops_lock);

	/* A boot loader may have left it on, and the glass is white during a reset. */
	panel->backlight = backlight;
	sdbi_backlight_switch(backlight, false);

	return 0;
}
