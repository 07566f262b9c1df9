/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_BUS_SPI_H
#define SDBI_BUS_SPI_H

#include <linux/spi/spi.h>

#include "bus/bus.h"

/* Enough for a 9-bit command that is padded to whole bytes */
#define SDBI_SPI_HEAD_SIZE	9

/**
 * struct sdbi_spi - A serial bus
 * @bus: the common part
 * @head: DMA-safe buffer for the command that precedes a read or the parameters
 * @start_byte: the chip's address on the start-byte bus
 */
struct sdbi_spi {
	struct sdbi_bus bus;
	u8 *head;
	u8 start_byte;
};

static inline struct sdbi_spi *to_sdbi_spi(struct sdbi_bus *bus)
{
	return container_of(bus, struct sdbi_spi, bus);
}

int sdbi_spi_write(struct sdbi_bus *bus, u8 bits_per_word, const void *buf, size_t len);
int sdbi_spi_read(struct sdbi_bus *bus, u8 bits_per_word, size_t head_len, size_t len);

#endif
