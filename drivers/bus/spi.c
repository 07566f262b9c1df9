// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The transfers that the three SPI protocols are made of.
 */

#include <linux/minmax.h>
#include <linux/units.h>

#include "bus/spi.h"

/* The clock for reads, well within the limit of every chip */
#define SDBI_SPI_READ_HZ	(2 * HZ_PER_MHZ)

/* The caller must have claimed the bus. */
int sdbi_spi_write(struct sdbi_bus *bus, u8 bits_per_word, const void *buf, size_t len)
{
	return mipi_dbi_spi_transfer(bus->dbi.spi, 0, bits_per_word, buf, len);
}

/**
 * sdbi_spi_read() - Send the bytes in @head and read the answer, under one chip select
 * @bus: the bus, which the caller has claimed
 * @bits_per_word: word size of the head
 * @head_len: its length
 * @len: how many bytes to read into the bus's buffer
 *
 * Return: 0 or a negative error code.
 */
int sdbi_spi_read(struct sdbi_bus *bus, u8 bits_per_word, size_t head_len, size_t len)
{
	struct spi_device *spi = bus->dbi.spi;
	u32 speed_hz = min_t(u32, spi->max_speed_hz, SDBI_SPI_READ_HZ);
	struct spi_transfer transfers[] = {
		{
			.tx_buf = to_sdbi_spi(bus)->head,
			.len = head_len,
			.bits_per_word = bits_per_word,
			.speed_hz = speed_hz,
		}, {
			.rx_buf = bus->buf,
			.len = len,
			.bits_per_word = 8,
			.speed_hz = speed_hz,
		},
	};
	struct spi_message message;

	spi_message_init_with_transfers(&message, transfers, ARRAY_SIZE(transfers));

	return spi_sync_locked(spi, &message);
}
