// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Start-byte SPI: each chip select opens with a byte that addresses the chip
 * and says whether an index or data follows (ST7781R 8.4).
 */

#include <linux/bitfield.h>
#include <linux/property.h>

#include "bus/spi-protocols.h"
#include "bus/spi.h"

#define SDBI_START_CODE		0x70
#define SDBI_START_ID		BIT(2)
#define SDBI_START_DATA		BIT(1)
#define SDBI_START_READ		BIT(0)

static int sdbi_start_byte_index(struct sdbi_bus *bus, u8 index)
{
	struct sdbi_spi *serial = to_sdbi_spi(bus);

	serial->head[0] = serial->start_byte;
	serial->head[1] = 0;
	serial->head[2] = index;

	return sdbi_spi_write(bus, 8, serial->head, 3);
}

static int sdbi_start_byte_data(struct sdbi_bus *bus, size_t len)
{
	memmove(bus->buf + 1, bus->buf, len);
	bus->buf[0] = to_sdbi_spi(bus)->start_byte | SDBI_START_DATA;

	return sdbi_spi_write(bus, 8, bus->buf, 1 + len);
}

static int sdbi_start_byte_command(struct sdbi_bus *bus, u8 index, size_t len)
{
	int ret;

	ret = sdbi_start_byte_index(bus, index);
	if (ret || !len)
		return ret;

	return sdbi_start_byte_data(bus, len);
}

static int sdbi_start_byte_pixels(struct sdbi_bus *bus, size_t len)
{
	return sdbi_start_byte_data(bus, len);
}

static int sdbi_start_byte_read(struct sdbi_bus *bus, u8 index, size_t len)
{
	struct sdbi_spi *serial = to_sdbi_spi(bus);
	int ret;

	ret = sdbi_start_byte_index(bus, index);
	if (ret)
		return ret;

	serial->head[0] = serial->start_byte | SDBI_START_DATA | SDBI_START_READ;

	return sdbi_spi_read(bus, 8, 1, len);
}

static const struct sdbi_bus_ops sdbi_start_byte_ops = {
	.command = sdbi_start_byte_command,
	.pixels = sdbi_start_byte_pixels,
	.read = sdbi_start_byte_read,
};

int sdbi_spi_start_byte_init(struct sdbi_bus *bus)
{
	u32 id = 0;

	if (device_property_present(bus->dev, "sitronix,spi-id") &&
	    (device_property_read_u32(bus->dev, "sitronix,spi-id", &id) || id > 1))
		return dev_err_probe(bus->dev, -EINVAL, "sitronix,spi-id: must be 0 or 1\n");

	to_sdbi_spi(bus)->start_byte = SDBI_START_CODE | FIELD_PREP(SDBI_START_ID, id);
	bus->ops = &sdbi_start_byte_ops;
	bus->name = "spi-start-byte";

	/* A burst and its start byte must fit one transfer, and the burst must stay even. */
	bus->max_burst = min(bus->max_burst, spi_max_transfer_size(bus->dbi.spi)) - 2;

	return 0;
}
