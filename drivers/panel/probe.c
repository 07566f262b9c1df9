// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Gathers what a panel needs: its settings, init file, supplies and backlight.
 */

#include <linux/device.h>

#include "frame/layout.h"
#include "panel/backlight.h"
#include "panel/init-load.h"
#include "panel/panel.h"
#include "panel/probe.h"
#include "panel/properties.h"

static void sdbi_panel_init_timing(struct sdbi_controller *ctrl, bool plain)
{
	ctrl->raster = ctrl->glass.keep_timing ? *ctrl->chip->any_raster : ctrl->chip->raster;
	ctrl->rates = ctrl->chip->rates;
	ctrl->period_ns = sdbi_rates_usual_ns(&ctrl->rates);
	if (ctrl->glass.keep_timing || plain)
		sdbi_rates_fix(&ctrl->rates);
}

static int sdbi_panel_init_controller(struct sdbi_panel *panel, const struct sdbi_properties *props,
				      struct sdbi_bus *bus)
{
	struct sdbi_controller *ctrl = &panel->ctrl;
	const struct sdbi_chip *chip = props->chip;
	int ret;
	int format;

	ctrl->chip = chip;
	ctrl->bus = bus;
	format = sdbi_ctrl_wire_format(ctrl, props->format->format);
	if (format < 0)
		return dev_err_probe(bus->dev, format,
				     "format: an %s has no %s with 16 data-gpios, use r5g6b5\n",
				     chip->name, sdbi_format_name(props->format->format));

	ctrl->format = format;
	ctrl->glass = props->glass;
	ctrl->glass.keep_timing |= props->plain && chip->any_raster;
	sdbi_panel_init_timing(ctrl, props->plain);
	ctrl->scrolls = chip->ops.scroll && !props->plain &&
			(!chip->ops.can_scroll || chip->ops.can_scroll(&props->area));
	ctrl->controls.brightness = SDBI_MAX_BRIGHTNESS;
	ctrl->controls.gamma_preset = 1;
	ctrl->controls.contrast = SDBI_MID_CONTRAST;

	ret = sdbi_init_file_load(&panel->init_file, ctrl, props->firmware);
	if (ret)
		return ret;

	ctrl->glass.bgr ^= props->format->name[0] == 'b';

	if (!chip->ops.check_drive)
		return 0;

	return chip->ops.check_drive(ctrl, ctrl->controls.contrast);
}

static void sdbi_panel_release(void *data)
{
	struct sdbi_panel *panel = data;

	sdbi_power_off(&panel->power);
}

/**
 * sdbi_panel_probe() - Get what a panel needs, without sending anything to it
 * @panel: the result, zeroed by the caller
 * @props: its properties
 * @bus: its bus
 *
 * Return: 0, or an error whose cause has been logged.
 */
int sdbi_panel_probe(struct sdbi_panel *panel, const struct sdbi_properties *props,
		     struct sdbi_bus *bus)
{
	int ret;

	panel->floor_hz = props->min_refresh_hz;
	panel->plain = props->plain;

	ret = sdbi_panel_init_controller(panel, props, bus);
	if (ret)
		return ret;

	ret = sdbi_power_init(&panel->power, bus->dev);
	if (ret)
		return ret;

	ret = sdbi_backlight_init(panel);
	if (ret)
		return ret;

	return devm_add_action_or_reset(bus->dev, sdbi_panel_release, panel);
}
