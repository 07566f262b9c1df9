// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Switches a panel's backlight: another device, or the controller's own PWM output.
 */

#include <linux/backlight.h>
#include <linux/delay.h>
#include <linux/device.h>

#include "panel/backlight.h"
#include "panel/panel.h"

bool sdbi_backlight_exists(const struct sdbi_panel *panel)
{
	return panel->backlight || panel->ctrl.glass.on_chip_backlight;
}

static int sdbi_backlight_set_lit(struct sdbi_panel *panel, bool lit)
{
	struct sdbi_controller *ctrl = &panel->ctrl;

	ctrl->lit = lit;
	if (ctrl->glass.on_chip_backlight && panel->running)
		ctrl->chip->ops.set_levels(ctrl);

	return sdbi_panel_take_error(panel);
}

/* Lights the backlight, after the glass has had time to show the picture. Returns a bus error. */
int sdbi_backlight_on(struct sdbi_panel *panel)
{
	if (panel->ctrl.lit)
		return 0;

	/* The display comes on at the next vblank, and covers the glass one scan later. */
	fsleep(2 * panel->ctrl.period_ns / NSEC_PER_USEC);
	backlight_enable(panel->backlight);

	return sdbi_backlight_set_lit(panel, true);
}

/* After a bus error, the restart or the sleep that follows turns the controller's output off. */
void sdbi_backlight_off(struct sdbi_panel *panel)
{
	if (!panel->ctrl.lit)
		return;

	backlight_disable(panel->backlight);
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

	/* A boot loader may have left it on, and the glass is white during a reset. */
	panel->backlight = backlight;
	backlight_disable(backlight);

	return 0;
}
