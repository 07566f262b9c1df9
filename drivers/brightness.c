// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The backlight in sysfs: a link to it, and the device for a controller's own PWM output.
 * That holds only what the user wants: the output is off whenever the display is.
 */

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/sysfs.h>

#include "brightness.h"
#include "flush/control.h"
#include "kms/device.h"

#define SDBI_BACKLIGHT_LINK	"backlight_device"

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

static struct backlight_device *sdbi_brightness_register(struct sdbi_device *sdbi)
{
	static const struct backlight_properties properties = {
		.type = BACKLIGHT_RAW,
		.brightness = SDBI_MAX_BRIGHTNESS,
		.max_brightness = SDBI_MAX_BRIGHTNESS,
		.scale = BACKLIGHT_SCALE_LINEAR,
	};
	struct device *dev = sdbi->drm.dev;

	return devm_backlight_device_register(dev, dev_name(dev), dev, &sdbi->flush,
					      &sdbi_brightness_ops, &properties);
}

static void sdbi_brightness_unlink(void *kobj)
{
	sysfs_remove_link(kobj, SDBI_BACKLIGHT_LINK);
}

int sdbi_brightness_init(struct sdbi_device *sdbi)
{
	struct backlight_device *backlight = sdbi->panel.backlight;
	struct device *dev = sdbi->drm.dev;

	if (sdbi->props.glass.on_chip_backlight)
		backlight = sdbi_brightness_register(sdbi);
	if (IS_ERR(backlight))
		return dev_err_probe(dev, PTR_ERR(backlight), "backlight: cannot register it\n");
	if (!backlight)
		return 0;

	return sysfs_create_link(&dev->kobj, &backlight->dev.kobj, SDBI_BACKLIGHT_LINK) ?:
	       devm_add_action_or_reset(dev, sdbi_brightness_unlink, &dev->kobj);
}
