/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_BUS_SPI_SDA_H
#define SDBI_BUS_SPI_SDA_H

struct sdbi_bus;

int sdbi_spi_sda_init(struct sdbi_bus *bus, const char *obstacle);

#endif
