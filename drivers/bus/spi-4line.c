// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * 4-line SPI: bytes, with a D/C line that is low for a command.
 */

#include <linux/gpio/consumer.h>

#include "bus/spi-protocols.h"
#include "bus/spi.h"

static int sdbi_4line_data(struct sdbi_bus *bus, u8 bits_per_word, size_t len)
{
	int ret;

	ret = gpiod_set_value_cansleep(bus->dbi.dc, 1);
	if (ret)
		return ret;

	return sdbi_spi_write(bus, bits_per_word, bus->buf, len);
}

static int sdbi_4line_prepare_command(struct sdbi_bus *bus, u8 command)
{
	*to_sdbi_spi(bus)->head = command;

	return gpiod_set_value_cansleep(bus->dbi.dc, 0);
}

static int sdbi_4line_command(struct sdbi_bus *bus, u8 command, size_t len)
{
	int ret;

	ret = sdbi_4line_prepare_command(bus, command);
	if (ret)
		return ret;

	ret = sdbi_spi_write(bus, 8, to_sdbi_spi(bus)->head, 1);
	if (ret || !len)
		return ret;

	return sdbi_4line_data(bus, 8, len);
}

/*
 * Turns a burst into 16-bit words if the SPI controller has them, which halves
 * the accesses to its FIFO. Returns the size of a word.
 */
static u8 sdbi_4line_make_words(struct sdbi_bus *bus, size_t len)
{
	const unsigned long low_bytes = ULONG_MAX / 0x101;
	unsigned long *words = (unsigned long *)bus->buf;

	if (len % 2 || !spi_is_bpw_supported(bus->dbi.spi, 16))
		return 8;

	/* Several words at a time, as the wire waits. The buffer is whole pages. */
	if (!IS_ENABLED(CONFIG_CPU_BIG_ENDIAN))
		for (size_t i = 0; i < DIV_ROUND_UP(len, sizeof(*words)); i++)
			words[i] = (words[i] & low_bytes) << 8 | (words[i] >> 8 & low_bytes);

	return 16;
}

static int sdbi_4line_pixels(struct sdbi_bus *bus, size_t len)
{
	u8 bits_per_word = sdbi_4line_make_words(bus, len);

	return sdbi_4line_data(bus, bits_per_word, len);
}

static int sdbi_4line_read(struct sdbi_bus *bus, u8 command, size_t len)
{
	int ret;

	ret = sdbi_4line_prepare_command(bus, command);
	if (ret)
		return ret;

	return sdbi_spi_read(bus, 8, 1, len);
}

static const struct sdbi_bus_ops sdbi_4line_ops = {
	.command = sdbi_4line_command,
	.pixels = sdbi_4line_pixels,
	.read = sdbi_4line_read,
};

void sdbi_spi_4line_init(struct sdbi_bus *bus)
{
	bus->ops = &sdbi_4line_ops;
	bus->name = "spi-4line";
}
