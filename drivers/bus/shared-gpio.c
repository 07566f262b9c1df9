// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * D/C and reset lines, which boards with two panels often wire to both.
 *
 * gpiolib hands a line to a second consumer, but does not count consumers: the
 * first to leave frees the line while the other still uses it. So the users are
 * counted here, in the driver's only global state.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "bus/shared-gpio.h"

static LIST_HEAD(sdbi_shared_gpios);
static DEFINE_MUTEX(sdbi_shared_gpios_lock); /* the list, and the counts in it */

static struct sdbi_shared_gpio *sdbi_shared_gpio_find(struct device *dev, const char *name)
{
	struct gpio_desc *gpio = gpiod_get(dev, name, GPIOD_ASIS | GPIOD_FLAGS_BIT_NONEXCLUSIVE);
	struct sdbi_shared_gpio *line;

	list_for_each_entry(line, &sdbi_shared_gpios, node)
		if (line->gpio == gpio && !strcmp(line->name, name))
			return line;

	return ERR_PTR(-EBUSY);
}

static struct sdbi_shared_gpio *sdbi_shared_gpio_claim(struct device *dev, const char *name)
{
	struct gpio_desc *gpio = gpiod_get_optional(dev, name, GPIOD_ASIS);
	struct sdbi_shared_gpio *line;
	int ret;

	if (gpio == ERR_PTR(-EBUSY))
		return sdbi_shared_gpio_find(dev, name);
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
	list_add(&line->node, &sdbi_shared_gpios);

	return line;
}

static void sdbi_shared_gpio_put(void *data)
{
	struct sdbi_shared_gpio *line = data;

	guard(mutex)(&sdbi_shared_gpios_lock);

	if (--line->users)
		return;

	list_del(&line->node);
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
	int ret;

	scoped_guard(mutex, &sdbi_shared_gpios_lock) {
		line = sdbi_shared_gpio_claim(dev, name);
		if (!IS_ERR_OR_NULL(line))
			line->users++;
	}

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
	if (ret)
		return ret;

	return low_error;
}

bool sdbi_shared_gpio_is_held(struct sdbi_shared_gpio *line)
{
	guard(mutex)(&sdbi_shared_gpios_lock);

	return line->holders;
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
		ret = sdbi_shared_gpio_pulse(line, pulse_us);
		if (ret)
			return ret;
	}

	return ++line->holders == 1;
}

void sdbi_shared_gpio_release(struct sdbi_shared_gpio *line)
{
	guard(mutex)(&sdbi_shared_gpios_lock);

	line->holders--;
}
