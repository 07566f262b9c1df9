// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The controls for which KMS has no properties. They are described in
 * Documentation/ABI/testing/sysfs-driver-sitronix-dbi.
 */

#include <linux/device.h>
#include <linux/kstrtox.h>
#include <linux/math64.h>
#include <linux/string.h>
#include <linux/sysfs.h>
#include <linux/units.h>

#include "flush/control.h"
#include "kms/depth.h"
#include "kms/device.h"
#include "sysfs.h"

/* Parses @text into @controls. */
typedef int (*sdbi_parse_fn)(const struct sdbi_device *sdbi, const char *text,
			     struct sdbi_controls *controls);

struct sdbi_store {
	const struct sdbi_device *sdbi;
	const char *text;
	sdbi_parse_fn parse;
};

static struct sdbi_controls sdbi_controls_get(struct device *dev)
{
	struct sdbi_device *sdbi = dev_get_drvdata(dev);

	return sdbi_flush_status(&sdbi->flush).controls;
}

static int sdbi_controls_edit(struct sdbi_controls *controls, const void *data)
{
	const struct sdbi_store *store = data;

	return store->parse(store->sdbi, store->text, controls);
}

static ssize_t sdbi_controls_store(struct device *dev, const char *text, size_t len,
				   sdbi_parse_fn parse)
{
	struct sdbi_device *sdbi = dev_get_drvdata(dev);
	struct sdbi_store store = { sdbi, text, parse };

	return sdbi_flush_edit(&sdbi->flush, sdbi_controls_edit, &store) ?: len;
}

#define SDBI_CONTROL_ATTR(name)								\
static ssize_t name##_store(struct device *dev, struct device_attribute *attr,		\
			    const char *buf, size_t len)				\
{											\
	return sdbi_controls_store(dev, buf, len, name##_parse);			\
}											\
static DEVICE_ATTR_RW(name)

static int sdbi_parse_number(const char *text, unsigned int min, unsigned int max,
			     unsigned int *value)
{
	int ret;

	ret = kstrtouint(text, 10, value);
	if (ret)
		return ret;

	return *value < min || *value > max ? -EINVAL : 0;
}

static ssize_t standby_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", sdbi_controls_get(dev).standby);
}

static int standby_parse(const struct sdbi_device *sdbi, const char *text,
			 struct sdbi_controls *controls)
{
	return kstrtobool(text, &controls->standby);
}
SDBI_CONTROL_ATTR(standby);

static ssize_t idle_mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", sdbi_controls_get(dev).idle);
}

static int idle_mode_parse(const struct sdbi_device *sdbi, const char *text,
			   struct sdbi_controls *controls)
{
	return kstrtobool(text, &controls->idle);
}
SDBI_CONTROL_ATTR(idle_mode);

static ssize_t partial_area_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct sdbi_device *sdbi = dev_get_drvdata(dev);
	struct sdbi_controls controls = sdbi_controls_get(dev);
	unsigned int top = sdbi->props.area.y1;

	if (!controls.partial)
		return sysfs_emit(buf, "off\n");

	return sysfs_emit(buf, "%u %u\n", controls.first_line - top, controls.last_line - top);
}

static int partial_area_parse(const struct sdbi_device *sdbi, const char *text,
			      struct sdbi_controls *controls)
{
	const struct drm_rect *area = &sdbi->props.area;
	unsigned int first, last;
	char more;

	controls->partial = !sysfs_streq(text, "off");
	if (!controls->partial)
		return 0;

	if (sscanf(text, "%4u %4u %c", &first, &last, &more) != 2 || first > last ||
	    last >= drm_rect_height(area))
		return -EINVAL;

	controls->first_line = area->y1 + first;
	controls->last_line = area->y1 + last;

	return 0;
}
SDBI_CONTROL_ATTR(partial_area);

static ssize_t gamma_preset_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", sdbi_controls_get(dev).gamma_preset);
}

static int gamma_preset_parse(const struct sdbi_device *sdbi, const char *text,
			      struct sdbi_controls *controls)
{
	controls->gamma_tables = false;

	return sdbi_parse_number(text, 1, SDBI_GAMMA_PRESETS, &controls->gamma_preset);
}
SDBI_CONTROL_ATTR(gamma_preset);

static ssize_t contrast_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", sdbi_controls_get(dev).contrast);
}

static int contrast_parse(const struct sdbi_device *sdbi, const char *text,
			  struct sdbi_controls *controls)
{
	return sdbi_parse_number(text, 0, SDBI_MAX_CONTRAST, &controls->contrast);
}
SDBI_CONTROL_ATTR(contrast);

static ssize_t format_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct sdbi_device *sdbi = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", READ_ONCE(sdbi->props.format)->name);
}

static ssize_t format_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t len)
{
	struct sdbi_device *sdbi = dev_get_drvdata(dev);
	const struct sdbi_format_name *format = sdbi_format_find(sdbi->props.chip, buf);

	if (!format)
		return -EINVAL;

	return sdbi_depth_set(sdbi, format, NULL) ?: len;
}
static DEVICE_ATTR_RW(format);

static ssize_t dither_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct sdbi_device *sdbi = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n", READ_ONCE(sdbi->props.dither));
}

static ssize_t dither_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t len)
{
	bool dither;

	return kstrtobool(buf, &dither) ?: sdbi_depth_set(dev_get_drvdata(dev), NULL, &dither) ?:
	       len;
}
static DEVICE_ATTR_RW(dither);

static ssize_t reinit_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t len)
{
	struct sdbi_device *sdbi = dev_get_drvdata(dev);

	if (!sysfs_streq(buf, "1"))
		return -EINVAL;

	return sdbi_flush_restart(&sdbi->flush) ?: len;
}
static DEVICE_ATTR_WO(reinit);

/* KMS lists them too, but closing the card makes DRM unblank the panel. */
static ssize_t modes_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct sdbi_device *sdbi = dev_get_drvdata(dev);
	int len = 0;

	for (unsigned int i = 0; i < sdbi->num_modes; i++) {
		const struct drm_display_mode *mode = &sdbi->modes[i];
		u32 millihertz = DIV_ROUND_CLOSEST_ULL(mul_u32_u32(mode->clock, MEGA),
						       mode->htotal * mode->vtotal);

		len += sysfs_emit_at(buf, len, "%s@%u.%03u\n", mode->name, millihertz / 1000,
				     millihertz % 1000);
	}

	return len;
}
static DEVICE_ATTR_RO(modes);

static struct attribute *sdbi_attrs[] = {
	&dev_attr_contrast.attr,
	&dev_attr_dither.attr,
	&dev_attr_format.attr,
	&dev_attr_gamma_preset.attr,
	&dev_attr_idle_mode.attr,
	&dev_attr_modes.attr,
	&dev_attr_partial_area.attr,
	&dev_attr_reinit.attr,
	NULL
};

static umode_t sdbi_attr_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct sdbi_device *sdbi = dev_get_drvdata(kobj_to_dev(kobj));
	unsigned int features = sdbi->props.chip->features;

	if (attr == &dev_attr_contrast.attr && !(features & SDBI_HAS_DRIVE))
		return 0;
	if (attr == &dev_attr_gamma_preset.attr && !(features & SDBI_HAS_GAMMA_PRESETS))
		return 0;

	return attr->mode;
}

static const struct attribute_group sdbi_group = {
	.attrs = sdbi_attrs,
	.is_visible = sdbi_attr_is_visible,
};

const struct attribute_group *sdbi_groups[] = { &sdbi_group, NULL };

/*
 * Adds the files whose rights udev sets when it sees the card and the framebuffer.
 * The driver core adds @sdbi_groups only after that, when probe has returned.
 */
int sdbi_sysfs_init(struct sdbi_device *sdbi)
{
	static struct attribute *attrs[] = { &dev_attr_standby.attr, NULL };
	static const struct attribute_group group = { .attrs = attrs };

	return devm_device_add_group(sdbi->drm.dev, &group);
}
