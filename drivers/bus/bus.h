/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_BUS_BUS_H
#define SDBI_BUS_BUS_H

#include <linux/types.h>

#include <drm/drm_mipi_dbi.h>

#include "bus/interface.h"

struct device;
struct sdbi_bus;

/* The longest answer to a read, dummy bytes included */
#define SDBI_BUS_MAX_READ	8

/**
 * struct sdbi_bus_ops - A wire protocol
 * @command: sends a command, with @len parameter bytes from the bus's buffer
 * @pixels: sends @len bytes from the buffer as a part of a memory write
 * @read: sends a command and stores the next @len bytes on the wire, dummy
 *	cycles included, in the buffer
 *
 * Each is called with the bus claimed. It may overwrite the buffer, and
 * allocates no memory.
 */
struct sdbi_bus_ops {
	int (*command)(struct sdbi_bus *bus, u8 command, size_t len);
	int (*pixels)(struct sdbi_bus *bus, size_t len);
	int (*read)(struct sdbi_bus *bus, u8 command, size_t len);
};

/**
 * struct sdbi_bus - A connection to a controller, and what it can do
 * @dbi: the kernel's command layer
 * @dev: the panel's device
 * @ops: the protocol
 * @name: the protocol's name, for logs and statistics
 * @buf: DMA-safe buffer for one burst, which is one transfer of pixel data
 * @max_burst: the most pixel bytes that @buf takes
 * @granule: every burst of a window but the last is a multiple of this
 * @byte_ps: the nominal time to send one byte of pixel data
 * @wide: pixels go out in 16-bit words
 * @readable: the chip and the described wiring allow reads
 * @shares_sda: answers must come on the line that carries the writes
 * @may_lack_cs: only a reset may undo a stray clock edge
 * @unanswered: if set, reads are on trial: to be called if the chip has never answered
 * @read_errors_harmless: a read that fails leaves the controller's state as it was
 * @dummy: the dummy bytes that precede the answer to a read
 * @claimed: other devices are kept off the bus
 *
 * Only one thread uses a bus.
 */
struct sdbi_bus {
	struct mipi_dbi dbi;
	struct device *dev;
	const struct sdbi_bus_ops *ops;
	const char *name;
	u8 *buf;
	size_t max_burst;
	unsigned int granule;
	u32 byte_ps;
	bool wide;
	bool readable;
	bool shares_sda;
	bool may_lack_cs;
	void (*unanswered)(struct sdbi_bus *bus);
	bool read_errors_harmless;
	struct sdbi_dummy_bytes dummy;
	bool claimed;
};

/**
 * struct sdbi_rows - Rows of pixel data, to be sent as one stream
 * @data: the first row
 * @len: bytes in a row
 * @pitch: bytes from row to row
 */
struct sdbi_rows {
	const u8 *data;
	unsigned int len;
	unsigned int pitch;
};

int sdbi_bus_init(struct sdbi_bus *bus, struct device *dev, unsigned int glass_pixels);
void sdbi_bus_claim(struct sdbi_bus *bus);
void sdbi_bus_release(struct sdbi_bus *bus);
int sdbi_bus_command(struct sdbi_bus *bus, u8 command, const u8 *params, size_t len);
int sdbi_bus_pixels(struct sdbi_bus *bus, const struct sdbi_rows *rows, unsigned int offset,
		    unsigned int len);
int sdbi_bus_read(struct sdbi_bus *bus, u8 command, u8 *answer, size_t len);

#endif
