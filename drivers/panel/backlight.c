// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A panel's backlight: another device, or the controller's own PWM output.
 */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/device.h>

#include "panel/backlight.h"
#include "panel/panel.h"

/* Enables the backlight, after the glass has had time to show the picture. */
void sdbi_backlight_on(struct sdbi_panel *panel, u32 period_ns)
{
	if (panel->backlight_on)
		return;

	/* The display comes on at the next vblank, and covers the glass one scan later. */
	panel->backlight_on = true;
	fsleep(2 * period_ns / NSEC_PER_USEC);
	backlight_enable(panel->backlight);
}

void sdbi_backlight_off(struct sdbi_panel *panel)
{
	if (!panel->backlight_on)
		return;

	panel->backlight_on = false;
	backlight_disable(panel->backlight);
}

static int sdbi_backlight_update_status(struct backlight_device *backlight)
{
	struct sdbi_panel *panel = bl_get_data(backlight);
	struct sdbi_controller *ctrl = &panel->ctrl;

	guard(mutex)(&panel->lock);

	ctrl->controls.brightness = backlight_get_brightness(backlight);
	if (panel->running)
		ctrl->chip->ops.set_levels(ctrl);
	if (sdbi_panel_take_error(panel))
		panel->recover(panel->recover_data);

	return 0;
}

static const struct backlight_ops sdbi_backlight_ops = {
	.update_status = sdbi_backlight_update_status,
};

int sdbi_backlight_init(struct sdbi_panel *panel)
{
	static const struct backlight_properties properties = {
		.type = BACKLIGHT_RAW,
		.brightness = SDBI_MAX_BRIGHTNESS,
		.max_brightness = SDBI_MAX_BRIGHTNESS,
		.scale = BACKLIGHT_SCALE_LINEAR,
	};
	struct device *dev = panel->ctrl.bus->dev;
	struct backlight_device *backlight;

	if (panel->ctrl.glass.on_chip_backlight)
		backlight = devm_backlight_device_register(dev, dev_name(dev), dev, panel,
							   &sdbi_backlight_ops, &properties);
	else
		backlight = devm_of_find_backlight(dev);
	if (IS_ERR(backlight))
		return dev_err_probe(dev, PTR_ERR(backlight), "backlight: cannot get it\n");

	/* A boot loader may have left it on, and the glass is white during a reset. */
	panel->backlight = backlight;
	backlight_disable(backlight);

	return 0;
}
