/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_PANEL_POWER_H
#define SDBI_PANEL_POWER_H

#include <linux/types.h>

struct device;
struct regulator;
struct sdbi_controller;
struct sdbi_shared_gpio;

#define SDBI_NUM_SUPPLIES	2

/**
 * struct sdbi_power - A panel's supplies and its reset line
 * @supplies: in the order that they are enabled; NULL where there is none
 * @reset: the reset line, or NULL
 * @on: the supplies are enabled
 * @holds_reset: other panels that share @reset are kept from pulsing it
 */
struct sdbi_power {
	struct regulator *supplies[SDBI_NUM_SUPPLIES];
	struct sdbi_shared_gpio *reset;
	bool on;
	bool holds_reset;
};

int sdbi_power_init(struct sdbi_power *power, struct device *dev);
int sdbi_power_on(struct sdbi_power *power);
int sdbi_power_reset(struct sdbi_power *power, struct sdbi_controller *ctrl);
void sdbi_power_off(struct sdbi_power *power);

#endif
