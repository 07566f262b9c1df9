/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_PANEL_POWER_H
#define SDBI_PANEL_POWER_H

#include <linux/notifier.h>
#include <linux/types.h>

struct device;
struct regulator;
struct sdbi_controller;
struct sdbi_shared_gpio;

#define SDBI_NUM_SUPPLIES	2

/**
 * struct sdbi_supply - One of a panel's supplies
 * @regulator: the supply, or NULL if there is none
 * @notifier: learns when it goes off, which it does not while it has other users
 * @cut: it has been off since the controller was last reset
 */
struct sdbi_supply {
	struct regulator *regulator;
	struct notifier_block notifier;
	bool cut;
};

/**
 * struct sdbi_power - A panel's supplies and its reset line
 * @supplies: in the order that they are enabled
 * @reset: the reset line, or NULL
 * @reset_pulses: the count of its pulses when it was last released
 * @on: the supplies are enabled
 * @holds_reset: other panels that share @reset are kept from pulsing it
 */
struct sdbi_power {
	struct sdbi_supply supplies[SDBI_NUM_SUPPLIES];
	struct sdbi_shared_gpio *reset;
	unsigned int reset_pulses;
	bool on;
	bool holds_reset;
};

int sdbi_power_init(struct sdbi_power *power, struct device *dev);
int sdbi_power_on(struct sdbi_power *power);
bool sdbi_power_was_cut(const struct sdbi_power *power);
bool sdbi_power_resume(struct sdbi_power *power);
int sdbi_power_reset(struct sdbi_power *power, struct sdbi_controller *ctrl);
void sdbi_power_off(struct sdbi_power *power);

#endif
