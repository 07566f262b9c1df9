// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The backlight device for a controller's own PWM output. It holds only what the
 * user wants: the output is off whenever the display is, whatever it says.
 */

#include <linux/backlight.h>
#include <linux/device.h>

#include "brightness.h"
#include "flush/control.h"
#include "kms/device.h"

static int sdbi_brightness_edit(struct sdbi_controls *controls, const void *data)
{
	const struct backlight_properties *properties = data;

	/* Not backlight_get_brightness(), which follows the blanking of every framebuffer. */
	controls->brightness = properties->power ? 0 : properties->brightness;

	return 0;
}

static int sdbi_brightness_update_status(struct backlight_device *backlight)
{
	return sdbi_flush_edit(bl_get_data(backlight), sdbi_brightness_edit, &backlight->props);
}

static const struct backlight_ops sdbi_brightness_ops = {
	.update_status = sdbi_brightness_update_status,
};

int sdbi_brightness_init(struct sdbi_device *sdbi)
{
	static const struct backlight_properties properties = {
		.type = BACKLIGHT_RAW,
		.brightness = SDBI_MAX_BRIGHTNESS,
		.max_brightness = SDBI_MAX_BRIGHTNESS,
		.scale = BACKLIGHT_SCALE_LINEAR,
	};
	struct device *dev = sdbi->drm.dev;
	struct backlight_device *backlight;

	if (!sdbi->props.glass.on_chip_backlight)
		return 0;

	backlight = devm_backlight_device_register(dev, dev_name(dev), dev, &sdbi->flush,
						   &sdbi_brightness_ops, &properties);
	if (IS_ERR(backlight))
		return dev_err_probe(dev, PTR_ERR(backlight), "backlight: cannot register it\n");

	return 0;
}
