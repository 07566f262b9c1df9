// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Reads and checks the device tree's description of a panel, except for its wiring.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/property.h>
#include <linux/string.h>

#include <drm/drm_mode.h>

#include "frame/orientation.h"
#include "panel/properties.h"

/* One pixel pair, and the fewest rows that a window may have on every chip */
#define SDBI_MIN_SIDE		2

/* Far above any glass for these chips, and within what KMS can carry */
#define SDBI_MAX_MM		1000

/* Leaves @value alone if the property is absent. */
static int sdbi_read_u32(struct device *dev, const struct fwnode_handle *node, const char *name,
			 u32 min, u32 max, u32 *value)
{
	if (!fwnode_property_present(node, name))
		return 0;
	if (fwnode_property_count_u32(node, name) != 1 ||
	    fwnode_property_read_u32(node, name, value))
		return dev_err_probe(dev, -EINVAL, "%s: must be one number, %u to %u\n", name, min,
				     max);
	if (*value < min || *value > max)
		return dev_err_probe(dev, -EINVAL, "%s: is %u, must be %u to %u\n", name, *value,
				     min, max);

	return 0;
}

static int sdbi_read_axis(struct device *dev, const struct fwnode_handle *timing,
			  const char *size_name, const char *offset_name, u32 memory, int *start,
			  int *end)
{
	u32 size = 0, offset = 0;
	int ret;

	if (!fwnode_property_present(timing, size_name))
		return dev_err_probe(dev, -EINVAL,
				     "panel-timing: %s is missing, must be %u to %u\n",
				     size_name, SDBI_MIN_SIDE, memory);

	ret = sdbi_read_u32(dev, timing, size_name, SDBI_MIN_SIDE, memory, &size);
	if (ret)
		return ret;

	ret = sdbi_read_u32(dev, timing, offset_name, 0, memory - size, &offset);
	if (ret)
		return ret;

	*start = offset;
	*end = offset + size;

	return 0;
}

static int sdbi_read_axes(struct device *dev, const struct fwnode_handle *timing,
			  const struct sdbi_chip *chip, struct drm_rect *area)
{
	int ret;

	ret = sdbi_read_axis(dev, timing, "hactive", "hback-porch", chip->columns, &area->x1,
			     &area->x2);
	if (ret)
		return ret;

	return sdbi_read_axis(dev, timing, "vactive", "vback-porch", chip->raster.lines, &area->y1,
			      &area->y2);
}

static int sdbi_read_area(struct sdbi_properties *props, struct device *dev)
{
	static const char * const unused[] = {
		"hfront-porch", "hsync-len", "vfront-porch", "vsync-len",
	};
	struct fwnode_handle *timing __free(fwnode_handle) =
		device_get_named_child_node(dev, "panel-timing");
	const struct sdbi_chip *chip = props->chip;
	u32 zero;
	int ret;

	drm_rect_init(&props->area, 0, 0, chip->columns, chip->raster.lines);
	if (!timing)
		return 0;

	ret = sdbi_read_axes(dev, timing, chip, &props->area);
	if (ret)
		return dev_err_probe(dev, ret,
				     "panel-timing: give the glass at rotation 0, within %ux%u\n",
				     chip->columns, chip->raster.lines);

	for (unsigned int i = 0; i < ARRAY_SIZE(unused); i++) {
		ret = sdbi_read_u32(dev, timing, unused[i], 0, 0, &zero);
		if (ret)
			return ret;
	}

	return 0;
}

static int sdbi_read_orientation(struct sdbi_properties *props, struct device *dev)
{
	u32 degrees = 0;

	if (device_property_present(dev, "rotation") &&
	    (device_property_count_u32(dev, "rotation") != 1 ||
	     device_property_read_u32(dev, "rotation", &degrees) || degrees % 90 || degrees > 270))
		return dev_err_probe(dev, -EINVAL, "rotation: must be 0, 90, 180 or 270\n");

	props->orientation = sdbi_orientation(DRM_MODE_ROTATE_0 << degrees / 90);
	if (device_property_read_bool(dev, "sitronix,mirrored"))
		props->orientation = sdbi_orient(props->orientation, SDBI_REFLECT_X);

	return 0;
}

static int sdbi_read_format(struct sdbi_properties *props, struct device *dev)
{
	static const struct {
		const char *name;
		enum sdbi_format format;
	} formats[] = {
		{ "r4g4b4", SDBI_RGB444 },
		{ "r5g6b5", SDBI_RGB565 },
		{ "b5g6r5", SDBI_RGB565 },
		{ "r6x2g6x2b6x2", SDBI_RGB666 },
		{ "b6x2g6x2r6x2", SDBI_RGB666 },
	};
	const char *name = "r5g6b5";
	char allowed[64] = "";

	props->dither = device_property_read_bool(dev, "sitronix,dither");

	if (device_property_present(dev, "format") &&
	    device_property_read_string(dev, "format", &name))
		name = "";

	for (unsigned int i = 0; i < ARRAY_SIZE(formats); i++) {
		if (!(props->chip->formats & BIT(formats[i].format)))
			continue;

		if (!strcmp(name, formats[i].name)) {
			props->format = formats[i].format;
			props->blue_first = name[0] == 'b';
			return 0;
		}

		strlcat(allowed, " ", sizeof(allowed));
		strlcat(allowed, formats[i].name, sizeof(allowed));
	}

	return dev_err_probe(dev, -EINVAL, "format: is \"%s\", must be one of%s\n", name, allowed);
}

static int sdbi_refuse_unsupported(struct device *dev, const struct sdbi_chip *chip)
{
	const struct {
		const char *name;
		bool allowed;
	} properties[] = {
		{ "sitronix,bias-ratio", chip->features & SDBI_HAS_DRIVE },
		{ "sitronix,keep-timing", chip->any_raster },
		{ "sitronix,on-chip-backlight", chip->features & SDBI_HAS_BRIGHTNESS },
		{ "sitronix,refresh-hz", chip->ops.set_rate },
		{ "sitronix,spi-id", chip->interface.buses & SDBI_BUS_START_BYTE },
		{ "sitronix,vop-microvolt", chip->features & SDBI_HAS_DRIVE },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(properties); i++)
		if (!properties[i].allowed && device_property_present(dev, properties[i].name))
			return dev_err_probe(dev, -EINVAL, "%s: not allowed on an %s\n",
					     properties[i].name, chip->name);

	return 0;
}

static int sdbi_read_glass(struct sdbi_glass *glass, struct device *dev)
{
	struct fwnode_handle *node = dev_fwnode(dev);
	int ret;

	glass->inverted = device_property_read_bool(dev, "sitronix,inverted");
	glass->bgr = device_property_read_bool(dev, "sitronix,bgr");
	glass->te = device_property_present(dev, "te-gpios");
	glass->keep_timing = device_property_read_bool(dev, "sitronix,keep-timing");
	glass->on_chip_backlight = device_property_read_bool(dev, "sitronix,on-chip-backlight");

	if (glass->keep_timing && device_property_present(dev, "sitronix,refresh-hz"))
		return dev_err_probe(dev, -EINVAL,
				     "sitronix,keep-timing: not allowed with sitronix,refresh-hz\n");

	if (glass->on_chip_backlight && device_property_present(dev, "backlight"))
		return dev_err_probe(dev, -EINVAL,
				     "sitronix,on-chip-backlight: not allowed with backlight\n");

	ret = sdbi_read_u32(dev, node, "sitronix,bias-ratio", SDBI_MIN_BIAS, SDBI_MAX_BIAS,
			    &glass->bias);
	if (ret)
		return ret;

	return sdbi_read_u32(dev, node, "sitronix,vop-microvolt", SDBI_MIN_VOP_UV, SDBI_MAX_VOP_UV,
			     &glass->vop_uv);
}

/**
 * sdbi_properties_read() - Read and check a panel's properties
 * @props: the result, zeroed by the caller
 * @dev: the panel's device
 * @chip: its type of controller
 *
 * Return: 0, or an error whose cause has been logged.
 */
int sdbi_properties_read(struct sdbi_properties *props, struct device *dev,
			 const struct sdbi_chip *chip)
{
	struct fwnode_handle *node = dev_fwnode(dev);
	int ret;

	props->chip = chip;

	if (device_property_present(dev, "firmware-name") &&
	    (device_property_read_string(dev, "firmware-name", &props->firmware) ||
	     !*props->firmware))
		return dev_err_probe(dev, -EINVAL, "firmware-name: must be a file name\n");

	ret = sdbi_refuse_unsupported(dev, chip);
	if (ret)
		return ret;

	ret = sdbi_read_area(props, dev);
	if (ret)
		return ret;

	ret = sdbi_read_orientation(props, dev);
	if (ret)
		return ret;

	ret = sdbi_read_format(props, dev);
	if (ret)
		return ret;

	ret = sdbi_read_glass(&props->glass, dev);
	if (ret)
		return ret;

	ret = sdbi_read_u32(dev, node, "width-mm", 0, SDBI_MAX_MM, &props->width_mm);
	if (ret)
		return ret;

	ret = sdbi_read_u32(dev, node, "height-mm", 0, SDBI_MAX_MM, &props->height_mm);
	if (ret)
		return ret;

	return sdbi_read_u32(dev, node, "sitronix,refresh-hz", chip->rates.min_hz,
			     chip->rates.max_hz, &props->refresh_hz);
}
