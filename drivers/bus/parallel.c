// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The 8080 and 6800 buses, on GPIOs.
 *
 * Given the polarities in the device tree, a write is the same on both: the
 * chip latches the data when the strobe, WR or E, goes inactive. To read, the
 * 8080 bus has a second strobe, and the 6800 bus a direction line.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/ktime.h>
#include <linux/property.h>
#include <linux/unaligned.h>

#include "bus/bus.h"
#include "bus/create.h"

/**
 * struct sdbi_parallel - A parallel bus
 * @bus: the common part
 * @interface: the chip's timings
 * @data: the data lines
 * @cs: the chip select, or NULL
 * @write_strobe: WR or E
 * @read_strobe: RD or E, or NULL if the chip cannot be read
 * @direction: R/W, or NULL
 * @reading: the lines may still be set for a read
 * @error: the first error of the current transfer
 */
struct sdbi_parallel {
	struct sdbi_bus bus;
	const struct sdbi_interface *interface;
	struct gpio_descs *data;
	struct gpio_desc *cs;
	struct gpio_desc *write_strobe;
	struct gpio_desc *read_strobe;
	struct gpio_desc *direction;
	bool reading;
	int error;
};

static struct sdbi_parallel *to_sdbi_parallel(struct sdbi_bus *bus)
{
	return container_of(bus, struct sdbi_parallel, bus);
}

/* Like the functions that follow, this does nothing once the transfer has failed. */
static void sdbi_parallel_set(struct sdbi_parallel *par, struct gpio_desc *line, bool active)
{
	if (!par->error)
		par->error = gpiod_set_value_cansleep(line, active);
}

static void sdbi_parallel_strobe(struct sdbi_parallel *par, struct gpio_desc *strobe, bool active,
				 unsigned int hold_ns)
{
	sdbi_parallel_set(par, strobe, active);
	ndelay(hold_ns);
}

static void sdbi_parallel_set_direction(struct sdbi_parallel *par, bool input)
{
	for (unsigned int i = 0; i < par->data->ndescs && !par->error; i++) {
		if (input)
			par->error = gpiod_direction_input(par->data->desc[i]);
		else
			par->error = gpiod_direction_output(par->data->desc[i], 0);
	}
}

/* Makes the data lines outputs again, after the controller has stopped driving them. */
static void sdbi_parallel_end_read(struct sdbi_parallel *par)
{
	if (!par->reading)
		return;

	sdbi_parallel_set(par, par->read_strobe, false);
	sdbi_parallel_set(par, par->direction, false);
	sdbi_parallel_set_direction(par, false);
	if (!par->error)
		par->reading = false;
}

static void sdbi_parallel_begin(struct sdbi_parallel *par)
{
	par->error = 0;

	/* A GPIO that failed may have left the last read unfinished. */
	sdbi_parallel_end_read(par);
	sdbi_parallel_set(par, par->cs, true);
}

/* Ends a transfer, even one that has failed, and returns its first error. */
static int sdbi_parallel_end(struct sdbi_parallel *par)
{
	int ret = par->error;

	par->error = 0;
	sdbi_parallel_set(par, par->cs, false);
	sdbi_parallel_end_read(par);
	if (ret)
		return ret;

	return par->error;
}

/* Sends @len bytes, @step bytes in each write cycle. */
static void sdbi_parallel_write(struct sdbi_parallel *par, bool is_data, const u8 *buf, size_t len,
				unsigned int step)
{
	unsigned int half_ns = DIV_ROUND_UP(par->interface->write_cycle_ns, 2);
	struct gpio_descs *data = par->data;

	sdbi_parallel_set(par, par->bus.dbi.dc, is_data);

	for (const u8 *end = buf + len; buf < end && !par->error; buf += step) {
		unsigned long bits = step == 2 ? get_unaligned_be16(buf) : *buf;

		par->error = gpiod_set_array_value_cansleep(data->ndescs, data->desc, data->info,
							    &bits);
		sdbi_parallel_strobe(par, par->write_strobe, true, half_ns);
		sdbi_parallel_strobe(par, par->write_strobe, false, half_ns);
	}
}

/* Returns the bytes in a cycle of a command. 8-bit commands use the low half of a wide bus. */
static unsigned int sdbi_parallel_step(const struct sdbi_parallel *par)
{
	return par->bus.wide && par->interface->word_commands ? 2 : 1;
}

static void sdbi_parallel_write_command(struct sdbi_parallel *par, u8 command)
{
	size_t len = par->interface->word_commands ? 2 : 1;
	u8 word[2] = { 0, command };

	sdbi_parallel_write(par, false, word + 2 - len, len, sdbi_parallel_step(par));
}

static int sdbi_parallel_command(struct sdbi_bus *bus, u8 command, size_t len)
{
	struct sdbi_parallel *par = to_sdbi_parallel(bus);

	sdbi_parallel_begin(par);
	sdbi_parallel_write_command(par, command);
	sdbi_parallel_write(par, true, bus->buf, len, sdbi_parallel_step(par));

	return sdbi_parallel_end(par);
}

static int sdbi_parallel_pixels(struct sdbi_bus *bus, size_t len)
{
	struct sdbi_parallel *par = to_sdbi_parallel(bus);

	sdbi_parallel_begin(par);
	sdbi_parallel_write(par, true, bus->buf, len, bus->wide ? 2 : 1);

	return sdbi_parallel_end(par);
}

static void sdbi_parallel_sample(struct sdbi_parallel *par, u8 *buf, size_t len)
{
	/* Each half of the strobe lasts a whole read cycle, which also covers the access time. */
	unsigned int half_ns = par->interface->read_cycle_ns;
	unsigned int step = sdbi_parallel_step(par);
	struct gpio_descs *data = par->data;

	if (par->error)
		return;

	par->reading = true;
	sdbi_parallel_set_direction(par, true);
	sdbi_parallel_set(par, par->bus.dbi.dc, true);
	sdbi_parallel_set(par, par->direction, true);

	for (u8 *end = buf + len; buf < end && !par->error; buf += step) {
		unsigned long bits = 0;

		sdbi_parallel_strobe(par, par->read_strobe, true, half_ns);
		if (!par->error)
			par->error = gpiod_get_array_value_cansleep(data->ndescs, data->desc,
								    data->info, &bits);
		sdbi_parallel_strobe(par, par->read_strobe, false, half_ns);

		if (step == 2)
			put_unaligned_be16(bits, buf);
		else
			*buf = bits;
	}
}

static int sdbi_parallel_read(struct sdbi_bus *bus, u8 command, size_t len)
{
	struct sdbi_parallel *par = to_sdbi_parallel(bus);

	sdbi_parallel_begin(par);
	sdbi_parallel_write_command(par, command);
	sdbi_parallel_sample(par, bus->buf, len);

	return sdbi_parallel_end(par);
}

static const struct sdbi_bus_ops sdbi_parallel_ops = {
	.command = sdbi_parallel_command,
	.pixels = sdbi_parallel_pixels,
	.read = sdbi_parallel_read,
};

static int sdbi_parallel_get_line(struct device *dev, const char *name, struct gpio_desc **line)
{
	*line = devm_gpiod_get_optional(dev, name, GPIOD_OUT_LOW);
	if (IS_ERR(*line))
		return dev_err_probe(dev, PTR_ERR(*line), "%s-gpios: cannot get the GPIO\n", name);

	return 0;
}

static int sdbi_parallel_get_strobes(struct sdbi_parallel *par, bool *is_6800)
{
	struct gpio_desc *wr, *rd, *enable;
	struct device *dev = par->bus.dev;
	const struct {
		const char *name;
		struct gpio_desc **line;
	} lines[] = {
		{ "cs", &par->cs }, { "wr", &wr }, { "rd", &rd }, { "rw", &par->direction },
		{ "enable", &enable },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(lines); i++) {
		int ret = sdbi_parallel_get_line(dev, lines[i].name, lines[i].line);

		if (ret)
			return ret;
	}

	if (wr ? enable || par->direction : !enable || rd)
		return dev_err_probe(dev, -EINVAL,
				     "need either wr-gpios and optional rd-gpios (8080), or enable-gpios and optional rw-gpios (6800)\n");
	if (enable && !(par->interface->buses & SDBI_BUS_6800))
		return dev_err_probe(dev, -EINVAL,
				     "enable-gpios: this chip has no 6800 bus, use wr-gpios\n");

	*is_6800 = enable;
	par->write_strobe = wr ? wr : enable;
	par->read_strobe = par->direction ? enable : rd;

	return 0;
}

static int sdbi_parallel_get_data(struct sdbi_parallel *par)
{
	bool may_be_wide = par->interface->buses & SDBI_BUS_16_BITS;
	struct device *dev = par->bus.dev;
	int count = gpiod_count(dev, "data");

	par->bus.wide = count == 16;
	if (count != 8 && !(par->bus.wide && may_be_wide))
		return dev_err_probe(dev, -EINVAL, "data-gpios: has %d lines, must have 8%s\n",
				     max(count, 0), may_be_wide ? " or 16" : "");

	par->data = devm_gpiod_get_array(dev, "data", GPIOD_OUT_LOW);
	if (IS_ERR(par->data))
		return dev_err_probe(dev, PTR_ERR(par->data), "data-gpios: cannot get the GPIOs\n");

	/* D/C cannot be shared here: two parallel buses have no common lock to guard it. */
	if (!device_property_present(dev, "dc-gpios"))
		return dev_err_probe(dev, -EINVAL, "dc-gpios: required on a parallel bus\n");

	return sdbi_parallel_get_line(dev, "dc", &par->bus.dbi.dc);
}

struct sdbi_bus *sdbi_parallel_create(struct device *dev, const struct sdbi_interface *interface,
				      unsigned int glass_pixels)
{
	static const char * const names[][2] = { { "8080-8", "8080-16" }, { "6800-8", "6800-16" } };
	struct sdbi_parallel *par;
	struct sdbi_bus *bus;
	bool is_6800 = false;
	int ret;

	if (device_property_present(dev, "sitronix,sda-readback"))
		return dev_err_ptr_probe(dev, -EINVAL,
					 "sitronix,sda-readback: not allowed on a parallel bus\n");

	par = devm_kzalloc(dev, sizeof(*par), GFP_KERNEL);
	if (!par)
		return ERR_PTR(-ENOMEM);

	par->interface = interface;
	bus = &par->bus;

	ret = sdbi_bus_init(bus, dev, glass_pixels);
	if (ret)
		return ERR_PTR(ret);

	/* The strobes come first, so that they are idle when the data lines change. */
	ret = sdbi_parallel_get_strobes(par, &is_6800);
	if (ret)
		return ERR_PTR(ret);

	ret = sdbi_parallel_get_data(par);
	if (ret)
		return ERR_PTR(ret);

	bus->ops = &sdbi_parallel_ops;
	bus->name = names[is_6800][bus->wide];
	bus->byte_ps = interface->write_cycle_ns * PSEC_PER_NSEC >> bus->wide;
	bus->dummy = interface->parallel_dummy;
	bus->readable = par->read_strobe && !device_property_read_bool(dev, "write-only");

	return bus;
}
