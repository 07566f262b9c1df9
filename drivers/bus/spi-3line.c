// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * 3-line SPI: 9-bit words, whose first bit is 0 for a command.
 *
 * If the SPI controller has only 8-bit words, each group of eight 9-bit words
 * is packed into nine bytes. A short group is filled with NOPs, so that no stray
 * bits are left in a module that has no chip select. Any command ends a memory
 * write (ST7787 10.1.22), so the NOPs go before a command, and after the last
 * pixel of a window.
 */

#include <linux/align.h>
#include <linux/unaligned.h>

#include "bus/spi-protocols.h"
#include "bus/spi.h"

#define SDBI_DATA_BIT		BIT(8)
#define SDBI_GROUP_WORDS	8
#define SDBI_GROUP_BYTES	9

static bool sdbi_3line_packed(const struct sdbi_bus *bus)
{
	return bus->granule == SDBI_GROUP_WORDS;
}

/*
 * Encodes @count bytes as 9-bit words, and returns the encoded size. The bytes
 * from index @data up to @end are marked as data, the others as commands. The
 * output is longer and overwrites the input, so it is written from the end.
 */
static size_t sdbi_3line_encode(const struct sdbi_bus *bus, u8 *buf, size_t count, size_t data,
				size_t end)
{
	size_t groups = count / SDBI_GROUP_WORDS;

	if (!sdbi_3line_packed(bus)) {
		for (size_t i = count; i--;)
			((u16 *)buf)[i] = buf[i] | (i >= data ? SDBI_DATA_BIT : 0);

		return count * sizeof(u16);
	}

	for (size_t group = groups; group--;) {
		size_t i = group * SDBI_GROUP_WORDS, last = i + SDBI_GROUP_WORDS - 1;
		u8 *out = buf + group * SDBI_GROUP_BYTES;
		u64 bits = 0;

		for (; i < last; i++)
			bits = bits << 9 | buf[i] | (i >= data && i < end ? SDBI_DATA_BIT : 0);

		out[SDBI_GROUP_BYTES - 1] = buf[last];
		put_unaligned_be64(bits << 1 | (last >= data && last < end), out);
	}

	return groups * SDBI_GROUP_BYTES;
}

static size_t sdbi_3line_encode_command(const struct sdbi_bus *bus, u8 *buf, u8 command,
					size_t len)
{
	size_t count = ALIGN(1 + len, bus->granule);
	size_t nops = count - 1 - len;

	memmove(buf + nops + 1, buf, len);
	memset(buf, 0, nops);
	buf[nops] = command;

	return sdbi_3line_encode(bus, buf, count, nops + 1, count);
}

static int sdbi_3line_send(struct sdbi_bus *bus, size_t size)
{
	/* The chip select rises between transfers, which must not cut a word. */
	size_t step = rounddown(ALIGN_DOWN(min(spi_max_transfer_size(bus->dbi.spi), size + 1), 2),
				SDBI_GROUP_BYTES);
	int ret = 0;

	if (!sdbi_3line_packed(bus))
		return sdbi_spi_write(bus, 9, bus->buf, size);

	for (size_t done = 0; done < size && !ret; done += step)
		ret = sdbi_spi_write(bus, 8, bus->buf + done, min(step, size - done));

	return ret;
}

static int sdbi_3line_command(struct sdbi_bus *bus, u8 command, size_t len)
{
	return sdbi_3line_send(bus, sdbi_3line_encode_command(bus, bus->buf, command, len));
}

static int sdbi_3line_pixels(struct sdbi_bus *bus, size_t len)
{
	size_t count = ALIGN(len, bus->granule);

	memset(bus->buf + len, 0, count - len);

	return sdbi_3line_send(bus, sdbi_3line_encode(bus, bus->buf, count, 0, len));
}

static int sdbi_3line_read(struct sdbi_bus *bus, u8 command, size_t len)
{
	size_t size = sdbi_3line_encode_command(bus, to_sdbi_spi(bus)->head, command, 0);

	return sdbi_spi_read(bus, sdbi_3line_packed(bus) ? 8 : 9, size, len);
}

static const struct sdbi_bus_ops sdbi_3line_ops = {
	.command = sdbi_3line_command,
	.pixels = sdbi_3line_pixels,
	.read = sdbi_3line_read,
};

void sdbi_spi_3line_init(struct sdbi_bus *bus)
{
	bus->ops = &sdbi_3line_ops;
	bus->byte_ps += bus->byte_ps / 8;

	if (spi_is_bpw_supported(bus->dbi.spi, 9)) {
		bus->name = "spi-3line";
		bus->max_burst /= sizeof(u16);
	} else {
		bus->name = "spi-3line-packed";
		bus->granule = SDBI_GROUP_WORDS;
		bus->max_burst = bus->max_burst / SDBI_GROUP_BYTES * SDBI_GROUP_WORDS;
	}
}
