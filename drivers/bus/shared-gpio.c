// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * D/C and reset lines, which boards with two panels often wire to both.
 *
 * Only the first panel requests such a line from gpiolib. The others find it by
 * its place in the device tree, in a list that is the driver's only global state.
 *
 * gpiolib's own ways of sharing do not serve. With GPIO_SHARED each consumer gets
 * a proxy and the level is a vote, so an idle panel could outvote a busy one.
 * Without it, the first consumer to leave frees the line under the other.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/sprintf.h>
#include <linux/string.h>

#include "bus/shared-gpio.h"

static LIST_HEAD(sdbi_shared_gpios);
static DEFINE_MUTEX(sdbi_shared_gpios_lock); /* the list, and the counts in it */

/* Finds the line that gpiod_get() would. @spec->np is NULL if the device tree names none. */
static void sdbi_shared_gpio_locate(struct device *dev, const char *name,
				    struct of_phandle_args *spec)
{
	static const char * const suffixes[] = { "gpios", "gpio" };
	char property[16];

	for (unsigned int i = 0; i < ARRAY_SIZE(suffixes); i++) {
		snprintf(property, sizeof(property), "%s-%s", name, suffixes[i]);
		if (of_parse_phandle_with_args_map(dev_of_node(dev), property, "gpio", 0, spec))
			continue;

		/* The last of several cells holds the flags. */
		if (spec->args_count > 1)
			spec->args_count--;
		return;
	}

	spec->np = NULL;
}

static struct sdbi_shared_gpio *sdbi_shared_gpio_request(struct device *dev, const char *name,
							 const struct of_phandle_args *spec)
{
	struct gpio_desc *gpio = gpiod_get_optional(dev, name, GPIOD_ASIS);
	struct sdbi_shared_gpio *line;
	int ret;

	if (IS_ERR_OR_NULL(gpio))
		return ERR_CAST(gpio);

	line = kzalloc(sizeof(*line), GFP_KERNEL);
	if (!line) {
		gpiod_put(gpio);
		return ERR_PTR(-ENOMEM);
	}

	ret = gpiod_direction_output_raw(gpio, 1);
	if (ret) {
		kfree(line);
		gpiod_put(gpio);
		return ERR_PTR(ret);
	}

	line->gpio = gpio;
	line->name = name;
	line->spec = *spec;
	of_node_get(line->spec.np);
	list_add(&line->node, &sdbi_shared_gpios);

	return line;
}

static struct sdbi_shared_gpio *sdbi_shared_gpio_claim(struct device *dev, const char *name,
						       const struct of_phandle_args *spec)
{
	struct sdbi_shared_gpio *line;

	list_for_each_entry(line, &sdbi_shared_gpios, node)
		if (spec->np && of_phandle_args_equal(&line->spec, spec))
			return strcmp(line->name, name) ? ERR_PTR(-EBUSY) : line;

	return sdbi_shared_gpio_request(dev, name, spec);
}

static void sdbi_shared_gpio_put(void *data)
{
	struct sdbi_shared_gpio *line = data;

	guard(mutex)(&sdbi_shared_gpios_lock);

	if (--line->users)
		return;

	list_del(&line->node);
	of_node_put(line->spec.np);
	gpiod_put(line->gpio);
	kfree(line);
}

/**
 * sdbi_shared_gpio_get() - Get an optional output for as long as a device is bound
 * @dev: the device
 * @name: the property's name without "-gpios"
 *
 * Return: the line, which starts high; NULL without the property; or an error.
 */
struct sdbi_shared_gpio *sdbi_shared_gpio_get(struct device *dev, const char *name)
{
	struct sdbi_shared_gpio *line;
	struct of_phandle_args spec;
	int ret;

	sdbi_shared_gpio_locate(dev, name, &spec);
	scoped_guard(mutex, &sdbi_shared_gpios_lock) {
		line = sdbi_shared_gpio_claim(dev, name, &spec);
		if (!IS_ERR_OR_NULL(line))
			line->users++;
	}
	of_node_put(spec.np);

	if (IS_ERR(line))
		return dev_err_cast_probe(dev, line, "%s-gpios: %s\n", name,
					  PTR_ERR(line) == -EBUSY ? "the GPIO has another use" :
								   "cannot get the GPIO");
	if (!line)
		return NULL;

	ret = devm_add_action_or_reset(dev, sdbi_shared_gpio_put, line);
	if (ret)
		return ERR_PTR(ret);

	return line;
}

static int sdbi_shared_gpio_pulse(struct sdbi_shared_gpio *line, unsigned int pulse_us)
{
	int low_error, ret;

	/* The line is raised even after an error, which may have left it low. */
	low_error = gpiod_set_raw_value_cansleep(line->gpio, 0);
	fsleep(pulse_us);
	ret = gpiod_set_raw_value_cansleep(line->gpio, 1);
	line->stuck = ret;
	if (ret)
		return ret;

	return low_error;
}

/* Returns whether a reset line is high, and no running panel keeps it from being pulsed. */
bool sdbi_shared_gpio_is_free(struct sdbi_shared_gpio *line)
{
	guard(mutex)(&sdbi_shared_gpios_lock);

	return !line->holders && !line->stuck;
}

/**
 * sdbi_shared_gpio_hold() - Pulse a reset line, and keep other panels from doing so
 * @line: the line
 * @pulse_us: how long it must be low
 *
 * The polarity flag is ignored. Reset is active low on every chip, but device
 * trees written for fbtft and for panel-mipi-dbi flag it in opposite ways.
 *
 * Return: 1 after a pulse; 0 without one, because another panel holds the line;
 * or a negative error code, and then the line is not held.
 */
int sdbi_shared_gpio_hold(struct sdbi_shared_gpio *line, unsigned int pulse_us)
{
	int ret;

	guard(mutex)(&sdbi_shared_gpios_lock);

	if (!line->holders) {
		line->pulses++;
		ret = sdbi_shared_gpio_pulse(line, pulse_us);
		if (ret)
			return ret;
	}

	return ++line->holders == 1;
}

/* Returns the number of pulses so far. */
unsigned int sdbi_shared_gpio_release(struct sdbi_shared_gpio *line)
{
	guard(mutex)(&sdbi_shared_gpios_lock);

	line->holders--;

	return line->pulses;
}

/* Holds a line again without a pulse, unless it has had one since its release returned @pulses. */
bool sdbi_shared_gpio_hold_again(struct sdbi_shared_gpio *line, unsigned int pulses)
{
	guard(mutex)(&sdbi_shared_gpios_lock);

	if (line->pulses != pulses)
		return false;

	line->holders++;

	return true;
}
