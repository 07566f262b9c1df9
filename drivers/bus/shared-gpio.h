/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_BUS_SHARED_GPIO_H
#define SDBI_BUS_SHARED_GPIO_H

#include <linux/list.h>
#include <linux/of.h>
#include <linux/types.h>

struct device;

/**
 * struct sdbi_shared_gpio - An output line that several panels may share
 * @gpio: the line
 * @name: its function, "dc" or "reset", which is the same for all those panels
 * @spec: its GPIO controller and its number there, without the flags
 * @node: in the list of all such lines
 * @users: the number of panels that are wired to it
 * @holders: the number of running panels, which a reset pulse would disturb
 * @pulses: the number of pulses so far
 * @stuck: the last pulse could not be ended, so the line may be low
 *
 * All members but @gpio are guarded by the lock of that list.
 */
struct sdbi_shared_gpio {
	struct gpio_desc *gpio;
	const char *name;
	struct of_phandle_args spec;
	struct list_head node;
	unsigned int users;
	unsigned int holders;
	unsigned int pulses;
	bool stuck;
};

struct sdbi_shared_gpio *sdbi_shared_gpio_get(struct device *dev, const char *name);
bool sdbi_shared_gpio_is_free(struct sdbi_shared_gpio *line);
int sdbi_shared_gpio_hold(struct sdbi_shared_gpio *line, unsigned int pulse_us);
unsigned int sdbi_shared_gpio_release(struct sdbi_shared_gpio *line);
bool sdbi_shared_gpio_hold_again(struct sdbi_shared_gpio *line, unsigned int pulses);

#endif
