// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * DRM driver for Sitronix display controllers on their command buses.
 * Documentation/architecture.md shows how its parts fit together.
 */

#include <linux/dma-mapping.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_dma_helper.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_vblank.h>

#include "brightness.h"
#include "bus/create.h"
#include "chips/descriptors.h"
#include "debugfs.h"
#include "flush/calibrate.h"
#include "kms/connector.h"
#include "kms/device.h"
#include "kms/fbdev-ops.h"
#include "kms/fbdev.h"
#include "kms/gem.h"
#include "kms/mode-config.h"
#include "panel/probe.h"
#include "sysfs.h"

#define SDBI_NAME	"sitronix-dbi"
#define SDBI_DESC	"Sitronix display controllers"

DEFINE_DRM_GEM_DMA_FOPS(sdbi_fops);

static const struct drm_driver sdbi_drm_driver = {
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.fops = &sdbi_fops,
	.dumb_create = sdbi_gem_dumb_create,
	.gem_prime_import_sg_table = sdbi_gem_import,
	.debugfs_init = sdbi_debugfs_init,
	SDBI_PRIME_DRIVER_OPS,
	SDBI_FBDEV_DRIVER_OPS,
	.name = SDBI_NAME,
	.desc = SDBI_DESC,
	.major = 1,
	SDBI_DRIVER_DATE
};

typedef struct sdbi_bus *(*sdbi_bus_create_fn)(struct device *dev,
					       const struct sdbi_interface *interface,
					       unsigned int glass_pixels);

static int sdbi_init_hardware(struct sdbi_device *sdbi, sdbi_bus_create_fn create_bus)
{
	const struct sdbi_properties *props = &sdbi->props;
	unsigned int pixels = drm_rect_width(&props->area) * drm_rect_height(&props->area);
	struct sdbi_mode_periods periods;
	struct sdbi_bus *bus;
	int ret;

	bus = create_bus(sdbi->drm.dev, &props->chip->interface, pixels);
	if (IS_ERR(bus))
		return PTR_ERR(bus);

	ret = sdbi_panel_probe(&sdbi->panel, props, bus);
	if (ret)
		return ret;

	ret = sdbi_flush_init(&sdbi->flush, &sdbi->crtc, &sdbi->panel, &props->area);
	if (ret)
		return ret;

	periods = sdbi_flush_calibrate(&sdbi->flush);
	sdbi_modes_init(sdbi, &periods);

	return sdbi_brightness_init(sdbi) ?: sdbi_sysfs_init(sdbi);
}

static void sdbi_remove(void *data)
{
	struct sdbi_device *sdbi = data;

	/* After the unplug the KMS callbacks do not touch the panel, so turn it off here. */
	drm_dev_unplug(&sdbi->drm);
	sdbi_flush_disable(&sdbi->flush);
	drm_crtc_vblank_off(&sdbi->crtc);
	drm_atomic_helper_shutdown(&sdbi->drm);
}

static int sdbi_probe(struct device *dev, const struct sdbi_chip *chip,
		      sdbi_bus_create_fn create_bus)
{
	struct sdbi_device *sdbi;
	int ret;

	if (!chip)
		return -ENODEV;

	sdbi = devm_drm_dev_alloc(dev, &sdbi_drm_driver, struct sdbi_device, drm);
	if (IS_ERR(sdbi))
		return PTR_ERR(sdbi);

	dev_set_drvdata(dev, sdbi);

	/* Only the CPU reads the framebuffers, so they may lie at any address. */
	ret = dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64));
	if (ret)
		return ret;

	ret = sdbi_properties_read(&sdbi->props, dev, chip);
	if (ret)
		return ret;

	ret = sdbi_mode_config_init(sdbi);
	if (ret)
		return ret;

	ret = sdbi_init_hardware(sdbi, create_bus);
	if (ret)
		return ret;

	ret = drm_dev_register(&sdbi->drm, 0);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(dev, sdbi_remove, sdbi);
	if (ret)
		return ret;

	dev_info(dev, "%s on %s, %s at %d Hz, %s, sync: %s\n", chip->name,
		 sdbi->panel.ctrl.bus->name, sdbi->modes->name, drm_mode_vrefresh(sdbi->modes),
		 sdbi_format_name(sdbi->props.format->format),
		 sdbi_vblank_source_name(sdbi_vblank_read(&sdbi->flush.clock).source));

	sdbi_fbdev_setup(sdbi);

	return 0;
}

/* Turns off a panel that probe has started, but whose CRTC was never enabled. */
static void sdbi_disable_inactive(struct sdbi_device *sdbi)
{
	drm_modeset_lock(&sdbi->crtc.mutex, NULL);
	if (!sdbi->crtc.state->active)
		sdbi_flush_disable(&sdbi->flush);
	drm_modeset_unlock(&sdbi->crtc.mutex);
}

static void sdbi_shutdown(struct device *dev)
{
	struct sdbi_device *sdbi = dev_get_drvdata(dev);

	drm_atomic_helper_shutdown(&sdbi->drm);
	sdbi_disable_inactive(sdbi);
}

static int sdbi_suspend(struct device *dev)
{
	struct sdbi_device *sdbi = dev_get_drvdata(dev);
	int ret;

	ret = drm_mode_config_helper_suspend(&sdbi->drm);
	if (ret)
		return ret;

	sdbi_disable_inactive(sdbi);
	sdbi_flush_suspend(&sdbi->flush);

	return 0;
}

static int sdbi_resume(struct device *dev)
{
	struct sdbi_device *sdbi = dev_get_drvdata(dev);

	return drm_mode_config_helper_resume(&sdbi->drm);
}

static DEFINE_SIMPLE_DEV_PM_OPS(sdbi_pm_ops, sdbi_suspend, sdbi_resume);

static const struct of_device_id sdbi_of_ids[] = {
#define SDBI_CHIP(chip) { .compatible = "sitronix," #chip, .data = &sdbi_##chip }
#include "chips/table.h"
#undef SDBI_CHIP
	{ }
};
MODULE_DEVICE_TABLE(of, sdbi_of_ids);

/* The SPI core asks for a module by these names, and not by the compatibles. */
static const struct spi_device_id sdbi_spi_ids[] = {
#define SDBI_CHIP(chip) { .name = #chip, .driver_data = (kernel_ulong_t)&sdbi_##chip }
#include "chips/table.h"
#undef SDBI_CHIP
	{ }
};
MODULE_DEVICE_TABLE(spi, sdbi_spi_ids);

#define SDBI_DEVICE_DRIVER {			\
	.name = SDBI_NAME,			\
	.of_match_table = sdbi_of_ids,		\
	.dev_groups = sdbi_groups,		\
	.pm = pm_sleep_ptr(&sdbi_pm_ops),	\
}

static int sdbi_spi_probe(struct spi_device *spi)
{
	/*
	 * The SPI core also matches the first compatible's name without its vendor.
	 * panel-mipi-dbi's users put the name of their init file there, such as
	 * "st7796s", and that driver's compatible second. Leave those panels to it.
	 */
	if (!device_get_match_data(&spi->dev) &&
	    device_property_string_array_count(&spi->dev, "compatible") > 1)
		return -ENODEV;

	return sdbi_probe(&spi->dev, spi_get_device_match_data(spi), sdbi_spi_create);
}

static void sdbi_spi_shutdown(struct spi_device *spi)
{
	sdbi_shutdown(&spi->dev);
}

static struct spi_driver sdbi_spi_driver = {
	.driver = SDBI_DEVICE_DRIVER,
	.id_table = sdbi_spi_ids,
	.probe = sdbi_spi_probe,
	.shutdown = sdbi_spi_shutdown,
};

static int sdbi_platform_probe(struct platform_device *pdev)
{
	return sdbi_probe(&pdev->dev, device_get_match_data(&pdev->dev), sdbi_parallel_create);
}

static void sdbi_platform_shutdown(struct platform_device *pdev)
{
	sdbi_shutdown(&pdev->dev);
}

static struct platform_driver sdbi_platform_driver = {
	.driver = SDBI_DEVICE_DRIVER,
	.probe = sdbi_platform_probe,
	.shutdown = sdbi_platform_shutdown,
};

static int __init sdbi_init(void)
{
	int ret;

	ret = spi_register_driver(&sdbi_spi_driver);
	if (ret)
		return ret;

	ret = platform_driver_register(&sdbi_platform_driver);
	if (ret) {
		spi_unregister_driver(&sdbi_spi_driver);
		sdbi_fbdev_exit();
	}

	return ret;
}
module_init(sdbi_init);

static void __exit sdbi_exit(void)
{
	platform_driver_unregister(&sdbi_platform_driver);
	spi_unregister_driver(&sdbi_spi_driver);
	sdbi_fbdev_exit();
}
module_exit(sdbi_exit);

MODULE_AUTHOR("The sitronix-dbi project");
MODULE_DESCRIPTION("DRM driver for " SDBI_DESC);
MODULE_IMPORT_NS("DMA_BUF");
MODULE_LICENSE("GPL");
