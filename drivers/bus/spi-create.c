// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Checks an SPI device, and chooses its protocol from the chip and the wiring.
 */

#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/pm_runtime.h>
#include <linux/property.h>
#include <linux/units.h>

#include "bus/create.h"
#include "bus/shared-gpio.h"
#include "bus/spi-protocols.h"
#include "bus/spi-sda.h"
#include "bus/spi.h"

/* On a slower bus a frame takes seconds, which comes close to the DRM core's timeouts. */
#define SDBI_SPI_MIN_HZ		(1 * HZ_PER_MHZ)

#define SDBI_SPI_MIN_TRANSFER	16

static int sdbi_spi_set_clock(struct spi_device *spi, const struct sdbi_interface *interface)
{
	u32 limit_hz = NSEC_PER_SEC / interface->spi_cycle_ns;
	struct device *dev = &spi->dev;
	u32 hz = 0;

	if (!device_property_present(dev, "spi-max-frequency")) {
		spi->max_speed_hz = limit_hz;
		return spi_setup(spi);
	}

	/* The SPI core replaces 0 with the SPI controller's highest clock, so read it here. */
	device_property_read_u32(dev, "spi-max-frequency", &hz);
	hz = min(hz, spi->max_speed_hz);
	if (hz < SDBI_SPI_MIN_HZ)
		return dev_err_probe(dev, -EINVAL,
				     "spi-max-frequency: is %u, must be at least %lu\n",
				     hz, SDBI_SPI_MIN_HZ);
	if (spi->max_speed_hz > limit_hz)
		dev_warn(dev, "spi-max-frequency: %u Hz is above the datasheet's limit of %u Hz\n",
			 spi->max_speed_hz, limit_hz);

	return 0;
}

static int sdbi_spi_choose_protocol(struct sdbi_bus *bus, const struct sdbi_interface *interface)
{
	struct device *dev = bus->dev;
	struct sdbi_shared_gpio *dc;

	if (device_property_present(dev, "data-gpios"))
		return dev_err_probe(dev, -EINVAL, "data-gpios: not allowed on an SPI device\n");

	dc = sdbi_shared_gpio_get(dev, "dc");
	if (IS_ERR(dc))
		return PTR_ERR(dc);
	if (dc && !(interface->buses & SDBI_BUS_4LINE))
		return dev_err_probe(dev, -EINVAL,
				     "dc-gpios: not allowed, this chip has no 4-line SPI\n");

	if (interface->buses & SDBI_BUS_START_BYTE)
		return sdbi_spi_start_byte_init(bus);

	if (dc) {
		bus->dbi.dc = dc->gpio;
		sdbi_spi_4line_init(bus);
	} else {
		sdbi_spi_3line_init(bus);
	}

	return 0;
}

/*
 * A module without a CS pin needs a clock that idles high, which is the only way
 * to recognise it. The start-byte bus always has the pin.
 */
static bool sdbi_spi_may_lack_cs(const struct spi_device *spi,
				 const struct sdbi_interface *interface)
{
	return spi->mode & (SPI_CPOL | SPI_NO_CS) && !(interface->buses & SDBI_BUS_START_BYTE);
}

static void sdbi_spi_let_sleep(void *host)
{
	pm_runtime_put(host);
}

/*
 * An SPI controller that powers down between messages lets its clock fall. A
 * module without CS takes the rise for a bit, and misreads all that follows.
 */
static int sdbi_spi_keep_awake(struct spi_device *spi, const struct sdbi_interface *interface)
{
	struct device *host = spi->controller->dev.parent;
	int ret;

	if (!spi->controller->auto_runtime_pm || !sdbi_spi_may_lack_cs(spi, interface))
		return 0;

	ret = pm_runtime_resume_and_get(host);
	if (ret)
		return dev_err_probe(&spi->dev, ret, "cannot power the SPI controller up\n");

	return devm_add_action_or_reset(&spi->dev, sdbi_spi_let_sleep, host);
}

/* Returns what rules out reads whatever the wiring of the data lines, or NULL. */
static const char *sdbi_spi_read_obstacle(const struct spi_device *spi,
					  const struct sdbi_interface *interface)
{
	if (interface->spi_write_only)
		return "this chip does not answer over SPI";
	if (spi->mode & SPI_NO_RX || spi->controller->flags & SPI_CONTROLLER_NO_RX)
		return "the SPI controller does not receive";

	/* Only a rising chip select ends a read. */
	if (sdbi_spi_may_lack_cs(spi, interface))
		return "spi-cpol means a module without CS";

	return NULL;
}

static int sdbi_spi_choose_reads(struct sdbi_bus *bus, const struct sdbi_interface *interface)
{
	const char *obstacle = sdbi_spi_read_obstacle(bus->dbi.spi, interface);

	if (device_property_read_bool(bus->dev, "sitronix,sda-readback"))
		return sdbi_spi_sda_init(bus, obstacle);

	bus->readable = !obstacle && !device_property_read_bool(bus->dev, "write-only");

	return 0;
}

struct sdbi_bus *sdbi_spi_create(struct device *dev, const struct sdbi_interface *interface,
				 unsigned int glass_pixels)
{
	struct spi_device *spi = to_spi_device(dev);
	struct sdbi_spi *serial;
	struct sdbi_bus *bus;
	int ret;

	if (spi_max_transfer_size(spi) < SDBI_SPI_MIN_TRANSFER)
		return dev_err_ptr_probe(dev, -EINVAL,
					 "the SPI controller must take transfers of %d bytes\n",
					 SDBI_SPI_MIN_TRANSFER);

	serial = devm_kzalloc(dev, sizeof(*serial), GFP_KERNEL);
	if (!serial)
		return ERR_PTR(-ENOMEM);

	serial->head = devm_kzalloc(dev, SDBI_SPI_HEAD_SIZE, GFP_KERNEL);
	if (!serial->head)
		return ERR_PTR(-ENOMEM);

	bus = &serial->bus;
	ret = sdbi_bus_init(bus, dev, glass_pixels);
	if (ret)
		return ERR_PTR(ret);

	ret = sdbi_spi_keep_awake(spi, interface);
	if (ret)
		return ERR_PTR(ret);

	ret = sdbi_spi_set_clock(spi, interface);
	if (ret)
		return ERR_PTR(ret);

	bus->dbi.spi = spi;
	bus->byte_ps = div_u64(BITS_PER_BYTE * PSEC_PER_SEC, spi->max_speed_hz);
	bus->dummy = interface->spi_dummy;
	bus->read_errors_harmless = true;
	bus->may_lack_cs = sdbi_spi_may_lack_cs(spi, interface);

	ret = sdbi_spi_choose_protocol(bus, interface);
	if (ret)
		return ERR_PTR(ret);

	ret = sdbi_spi_choose_reads(bus, interface);
	if (ret)
		return ERR_PTR(ret);

	bus->shares_sda = spi->mode & SPI_3WIRE;

	return bus;
}
