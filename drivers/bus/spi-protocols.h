/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_BUS_SPI_PROTOCOLS_H
#define SDBI_BUS_SPI_PROTOCOLS_H

struct sdbi_bus;

void sdbi_spi_4line_init(struct sdbi_bus *bus);
void sdbi_spi_3line_init(struct sdbi_bus *bus);
int sdbi_spi_start_byte_init(struct sdbi_bus *bus);

#endif
