// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * sitronix,sda-readback: reading the chip over its one data line, on trial.
 *
 * With spi-3wire in the device tree, an SPI controller that lacks the mode does
 * not create the device at all. Setting the mode here lets the panel work
 * without reads instead.
 *
 * The mode is set once, and not around each read. spi-bcm2835 looks at it only
 * in a transfer that receives, so writes and their DMA are the same as without.
 */

#include <linux/device.h>

#include "bus/spi-sda.h"
#include "bus/spi.h"

static void sdbi_sda_give_up(struct sdbi_bus *bus, const char *reason)
{
	bus->readable = false;
	dev_info(bus->dev, "sitronix,sda-readback: %s, so the panel is not read\n", reason);
}

static int sdbi_sda_set_mode(struct spi_device *spi, u32 mode)
{
	u32 old = spi->mode;
	int ret;

	spi->mode = mode;
	ret = spi_setup(spi);
	if (ret)
		spi->mode = old;

	return ret;
}

/* The SPI device outlives this driver, and the next one expects the device tree's mode. */
static void sdbi_sda_restore_mode(void *data)
{
	struct spi_device *spi = data;

	sdbi_sda_set_mode(spi, spi->mode & ~SPI_3WIRE);
}

/* A buffer on the module may be driving SDA against the chip, so do not try again. */
static void sdbi_sda_unanswered(struct sdbi_bus *bus)
{
	sdbi_sda_give_up(bus, "the answers are not plausible");
}

/**
 * sdbi_spi_sda_init() - Read over SDA if that is possible, and log why if not
 * @bus: a serial bus with its protocol chosen
 * @obstacle: what rules out any read on this bus, or NULL
 *
 * Return: 0, with or without reads, or a negative error code.
 */
int sdbi_spi_sda_init(struct sdbi_bus *bus, const char *obstacle)
{
	struct spi_device *spi = bus->dbi.spi;

	if (obstacle) {
		sdbi_sda_give_up(bus, obstacle);
		return 0;
	}

	bus->readable = true;
	bus->unanswered = sdbi_sda_unanswered;
	if (spi->mode & SPI_3WIRE)
		return 0;

	/* Check first, because spi_setup() logs an error for a mode that is not supported. */
	if (!(spi->controller->mode_bits & SPI_3WIRE) ||
	    sdbi_sda_set_mode(spi, spi->mode | SPI_3WIRE)) {
		sdbi_sda_give_up(bus, "the SPI controller has no 3-wire mode");
		return 0;
	}

	return devm_add_action_or_reset(bus->dev, sdbi_sda_restore_mode, spi);
}
