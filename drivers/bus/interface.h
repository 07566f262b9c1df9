/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_BUS_INTERFACE_H
#define SDBI_BUS_INTERFACE_H

#include <linux/bits.h>
#include <linux/types.h>

/*
 * The buses that only some chips have. Every chip has the 8-bit 8080 bus, and
 * 3-line SPI unless it has start-byte SPI.
 */
#define SDBI_BUS_4LINE		BIT(0)
#define SDBI_BUS_START_BYTE	BIT(1)
#define SDBI_BUS_6800		BIT(2)
#define SDBI_BUS_16_BITS	BIT(3)

/**
 * struct sdbi_dummy_bytes - How many dummy bytes precede the answer to a read
 * @least: the smaller of the two counts that a datasheet may mean
 * @most: the larger one; the same where the datasheet is clear
 */
struct sdbi_dummy_bytes {
	u8 least;
	u8 most;
};

/**
 * struct sdbi_interface - The buses of a chip, as its datasheet specifies them
 * @buses: SDBI_BUS_* flags
 * @word_commands: commands and parameters are 16 bits wide instead of 8
 * @spi_write_only: the chip cannot be read over SPI
 * @spi_dummy: dummy bytes in a read over SPI
 * @parallel_dummy: dummy bytes in a read over a parallel bus
 * @spi_cycle_ns: the shortest SPI clock period
 * @write_cycle_ns: the shortest parallel write cycle
 * @read_cycle_ns: the shortest parallel read cycle
 */
struct sdbi_interface {
	unsigned int buses;
	bool word_commands;
	bool spi_write_only;
	struct sdbi_dummy_bytes spi_dummy;
	struct sdbi_dummy_bytes parallel_dummy;
	unsigned int spi_cycle_ns;
	unsigned int write_cycle_ns;
	unsigned int read_cycle_ns;
};

#endif
