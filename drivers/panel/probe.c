// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Gathers what a panel needs: its settings, init file, supplies and backlight.
 */

#include <linux/cleanup.h>
#include <linux/device.h>

#include "frame/layout.h"
#include "panel/backlight.h"
#include "panel/init-load.h"
#include "panel/panel.h"
#include "panel/probe.h"
#include "panel/properties.h"

static void sdbi_panel_init_timing(struct sdbi_controller *ctrl)
{
	ctrl->raster = ctrl->chip->raster;
	ctrl->rates = ctrl->chip->rates;
	if (!ctrl->glass.keep_timing)
		return;

	ctrl->raster = *ctrl->chip->any_raster;
	ctrl->rates.first = ctrl->rates.usual;
	ctrl->rates.last = ctrl->rates.usual;
}

static int sdbi_panel_init_controller(struct sdbi_panel *panel, const struct sdbi_properties *props,
				      struct sdbi_bus *bus)
{
	struct sdbi_controller *ctrl = &panel->ctrl;
	const struct sdbi_chip *chip = props->chip;
	int ret;

	if (bus->wide && !(chip->wide_formats & BIT(props->format)))
		return dev_err_probe(bus->dev, -EINVAL,
				     "format: an %s has no %s with 16 data-gpios, use r5g6b5\n",
				     chip->name, sdbi_format_name(props->format));

	ctrl->chip = chip;
	ctrl->bus = bus;
	ctrl->format = bus->wide && props->format == SDBI_RGB444 ? SDBI_XRGB4444 : props->format;
	ctrl->glass = props->glass;
	sdbi_panel_init_timing(ctrl);
	ctrl->scrolls = chip->ops.can_scroll ? chip->ops.can_scroll(&props->area) :
					       !!chip->ops.scroll;
	ctrl->controls.gamma_preset = 1;
	ctrl->controls.contrast = SDBI_MID_CONTRAST;

	ret = sdbi_init_file_load(&panel->init_file, ctrl, props->firmware);
	if (ret)
		return ret;

	ctrl->glass.bgr ^= props->blue_first;

	if (!chip->ops.check_drive)
		return 0;

	return chip->ops.check_drive(ctrl, ctrl->controls.contrast);
}

static void sdbi_panel_release(void *data)
{
	struct sdbi_panel *panel = data;

	guard(mutex)(&panel->lock);

	sdbi_power_off(&panel->power);
	panel->running = false;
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

	mutex_init(&panel->lock);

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
