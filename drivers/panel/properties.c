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

/* How many times smaller or larger than the glass a virtual size may be */
#define SDBI_VIRTUAL_RATIO	8

/* The smallest side still covers a pixel of the glass. */
#define SDBI_VIRTUAL_MIN_SIDE	SDBI_VIRTUAL_RATIO
#define SDBI_VIRTUAL_MAX_SIDE	2048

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

static int sdbi_read_virtual_size(struct sdbi_properties *props, struct device *dev)
{
	static const char name[] = "sitronix,virtual-size";
	u32 width = drm_rect_width(&props->area), height = drm_rect_height(&props->area);
	u32 size[2], max_width, max_height;

	if (!device_property_present(dev, name))
		return 0;
	if (device_property_count_u32(dev, name) != ARRAY_SIZE(size) ||
	    device_property_read_u32_array(dev, name, size, ARRAY_SIZE(size)))
		return dev_err_probe(dev, -EINVAL, "%s: must be a width and a height\n", name);

	if (props->orientation & SDBI_TRANSPOSE)
		swap(width, height);
	max_width = min_t(u32, width * SDBI_VIRTUAL_RATIO, SDBI_VIRTUAL_MAX_SIDE);
	max_height = min_t(u32, height * SDBI_VIRTUAL_RATIO, SDBI_VIRTUAL_MAX_SIDE);
	if (min(size[0], size[1]) < SDBI_VIRTUAL_MIN_SIDE || size[0] > max_width ||
	    size[1] > max_height)
		return dev_err_probe(dev, -EINVAL, "%s: is %ux%u, must be %ux%u to %ux%u\n", name,
				     size[0], size[1], SDBI_VIRTUAL_MIN_SIDE,
				     SDBI_VIRTUAL_MIN_SIDE, max_width, max_height);

	/* The picture keeps its shape, so it grows only until one side fills the glass. */
	width = DIV_ROUND_UP(width, SDBI_VIRTUAL_RATIO);
	height = DIV_ROUND_UP(height, SDBI_VIRTUAL_RATIO);
	if (size[0] < width && size[1] < height)
		return dev_err_probe(dev, -EINVAL,
				     "%s: is %ux%u, must be at least %u wide or %u high\n", name,
				     size[0], size[1], width, height);

	props->virtual_width = size[0];
	props->virtual_height = size[1];

	return 0;
}

static const struct sdbi_format_name sdbi_format_names[] = {
	{ "r4g4b4", SDBI_RGB444 },
	{ "r5g6b5", SDBI_RGB565 },
	{ "b5g6r5", SDBI_RGB565 },
	{ "r6x2g6x2b6x2", SDBI_RGB666 },
	{ "b6x2g6x2r6x2", SDBI_RGB666 },
};

/* Returns the format of that name, or NULL if @chip has none. A newline may end the name. */
const struct sdbi_format_name *sdbi_format_find(const struct sdbi_chip *chip, const char *name)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(sdbi_format_names); i++)
		if (chip->formats & BIT(sdbi_format_names[i].format) &&
		    sysfs_streq(name, sdbi_format_names[i].name))
			return &sdbi_format_names[i];

	return NULL;
}

static int sdbi_read_format(struct sdbi_properties *props, struct device *dev)
{
	const char *name = "r5g6b5";
	char allowed[64] = "";

	props->dither = device_property_read_bool(dev, "sitronix,dither");

	if (device_property_present(dev, "format") &&
	    device_property_read_string(dev, "format", &name))
		name = "";

	props->format = sdbi_format_find(props->chip, name);
	if (props->format)
		return 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(sdbi_format_names); i++) {
		if (props->chip->formats & BIT(sdbi_format_names[i].format)) {
			strlcat(allowed, " ", sizeof(allowed));
			strlcat(allowed, sdbi_format_names[i].name, sizeof(allowed));
		}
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
		{ "sitronix,min-refresh-hz", chip->ops.set_rate },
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

/* Other drivers use some of our compatibles, so the node may have been written for one of them. */
static void sdbi_name_foreign(struct device *dev)
{
	static const struct {
		const char *theirs, *ours;
	} foreign[] = {
#define SDBI_FOREIGN(theirs, ours) { theirs, ours }
#include "panel/foreign-table.h"
#undef SDBI_FOREIGN
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(foreign); i++) {
		const char *theirs = foreign[i].theirs, *ours = foreign[i].ours;
		struct fwnode_handle *child __free(fwnode_handle) =
			ours ? device_get_named_child_node(dev, ours) : NULL;

		if (!device_property_present(dev, theirs))
			continue;

		if (!ours)
			dev_info(dev, "%s: ignored, and not needed\n", theirs);
		else if (child || device_property_present(dev, ours))
			dev_info(dev, "%s: ignored, %s is in force\n", theirs, ours);
		else
			dev_warn(dev, "%s: ignored, it is another driver's; use %s\n", theirs,
				 ours);
	}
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

static int sdbi_read_rate(const struct sdbi_properties *props, struct device *dev, const char *name,
			  u32 *hz)
{
	if (props->glass.keep_timing && device_property_present(dev, name))
		return dev_err_probe(dev, -EINVAL, "sitronix,keep-timing: not allowed with %s\n",
				     name);

	return sdbi_read_u32(dev, dev_fwnode(dev), name, props->chip->rates.min_hz,
			     props->chip->rates.max_hz, hz);
}

static int sdbi_read_rates(struct sdbi_properties *props, struct device *dev)
{
	int ret;

	ret = sdbi_read_rate(props, dev, "sitronix,refresh-hz", &props->refresh_hz);
	if (ret)
		return ret;

	ret = sdbi_read_rate(props, dev, "sitronix,min-refresh-hz", &props->min_refresh_hz);
	if (ret)
		return ret;

	if (props->refresh_hz && props->refresh_hz < props->min_refresh_hz)
		return dev_err_probe(dev, -EINVAL,
				     "sitronix,min-refresh-hz: is %u, must not be above sitronix,refresh-hz\n",
				     props->min_refresh_hz);

	return 0;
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

	sdbi_name_foreign(dev);

	props->chip = chip;
	props->plain = device_property_read_bool(dev, "sitronix,plain");
	props->no_console = device_property_read_bool(dev, "sitronix,no-console");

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

	ret = sdbi_read_virtual_size(props, dev);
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

	return sdbi_read_rates(props, dev);
}
