/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_BUS_CREATE_H
#define SDBI_BUS_CREATE_H

struct device;
struct sdbi_bus;
struct sdbi_interface;

/*
 * Each of these sets up the bus that the device tree describes, for as long as
 * @dev is bound. @glass_pixels limits the size of its buffer. They return an
 * ERR_PTR() after logging its cause.
 */
struct sdbi_bus *sdbi_spi_create(struct device *dev, const struct sdbi_interface *interface,
				 unsigned int glass_pixels);
struct sdbi_bus *sdbi_parallel_create(struct device *dev, const struct sdbi_interface *interface,
				      unsigned int glass_pixels);

#endif
