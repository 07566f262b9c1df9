// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The part that all buses share. Commands, pixels and answers all pass through
 * one buffer, which is allocated during probe.
 *
 * mipi_dbi_command() works on every bus, but allocates for each command.
 * The flush path uses the functions here, which do not.
 */

#include <linux/device.h>
#include <linux/log2.h>
#include <linux/minmax.h>
#include <linux/mutex.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>

#include <drm/drm_print.h>

#include "bus/bus.h"

/* Keeps other devices off the bus. No other panel can then change a D/C line that both share. */
void sdbi_bus_claim(struct sdbi_bus *bus)
{
	if (bus->dbi.spi && !bus->claimed)
		spi_bus_lock(bus->dbi.spi->controller);
	bus->claimed = true;
}

void sdbi_bus_release(struct sdbi_bus *bus)
{
	if (bus->dbi.spi && bus->claimed)
		spi_bus_unlock(bus->dbi.spi->controller);
	bus->claimed = false;
}

/* Calls one of the bus's ops, and claims the bus for that unless the caller has. */
static int sdbi_bus_transact(struct sdbi_bus *bus, int (*op)(struct sdbi_bus *, u8, size_t),
			     u8 command, size_t len)
{
	int ret;

	if (bus->claimed)
		return op(bus, command, len);

	sdbi_bus_claim(bus);
	ret = op(bus, command, len);
	sdbi_bus_release(bus);

	return ret;
}

static int sdbi_bus_dbi_command(struct mipi_dbi *dbi, u8 *command, u8 *params, size_t len)
{
	struct sdbi_bus *bus = container_of(dbi, struct sdbi_bus, dbi);

	DRM_DEV_DEBUG_DRIVER(bus->dev, "cmd=%02x, par=%*ph\n", *command, (int)len, params);

	return sdbi_bus_command(bus, *command, params, len);
}

/**
 * sdbi_bus_init() - Set up the common part of a bus
 * @bus: the bus
 * @dev: the panel's device
 * @glass_pixels: size of the glass, which limits the size of the buffer
 *
 * A protocol that needs room to encode a burst lowers @bus->max_burst afterwards.
 *
 * Return: 0 or a negative error code.
 */
int sdbi_bus_init(struct sdbi_bus *bus, struct device *dev, unsigned int glass_pixels)
{
	/* 1 KiB holds the longest command in any encoding; 32 KiB last 2.6 ms at 100 MHz. */
	bus->max_burst = clamp_t(size_t, rounddown_pow_of_two(glass_pixels) / 2, SZ_1K, SZ_32K);
	bus->buf = (u8 *)devm_get_free_pages(dev, GFP_KERNEL | __GFP_ZERO,
					     get_order(bus->max_burst));
	if (!bus->buf)
		return -ENOMEM;

	bus->dev = dev;
	bus->granule = 1;
	bus->dbi.command = sdbi_bus_dbi_command;

	return devm_mutex_init(dev, &bus->dbi.cmdlock);
}

int sdbi_bus_command(struct sdbi_bus *bus, u8 command, const u8 *params, size_t len)
{
	if (len)
		memcpy(bus->buf, params, len);

	return sdbi_bus_transact(bus, bus->ops->command, command, len);
}

/**
 * sdbi_bus_pixels() - Send one burst of a memory write
 * @bus: the bus, claimed
 * @rows: the window's data
 * @offset: how many bytes of it have been sent
 * @len: how many to send now, at most @bus->max_burst
 *
 * Return: 0 or a negative error code.
 */
int sdbi_bus_pixels(struct sdbi_bus *bus, const struct sdbi_rows *rows, unsigned int offset,
		    unsigned int len)
{
	const u8 *row = rows->data + offset / rows->len * rows->pitch;
	unsigned int skip = offset % rows->len;
	unsigned int done, part;

	for (done = 0; done < len; done += part, row += rows->pitch, skip = 0) {
		part = rows->len == rows->pitch ? len : min(rows->len - skip, len - done);
		memcpy(bus->buf + done, row + skip, part);
	}

	return bus->ops->pixels(bus, len);
}

int sdbi_bus_read(struct sdbi_bus *bus, u8 command, u8 *answer, size_t len)
{
	int ret;

	ret = sdbi_bus_transact(bus, bus->ops->read, command, len);
	if (!ret)
		memcpy(answer, bus->buf, len);

	return ret;
}
