// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A panel's supplies and its reset line, in an order that suits every chip.
 */

#include <linux/device.h>
#include <linux/regulator/consumer.h>

#include "bus/shared-gpio.h"
#include "chips/controller.h"
#include "chips/wait.h"
#include "panel/power.h"

/* Time for the supplies to settle, and for the controller's own power-on reset to end */
#define SDBI_POWER_UP_MS	5

/* The chips need 1 ms at most, but a module may have a capacitor on its reset pin. */
#define SDBI_RESET_PULSE_US	5000

static void sdbi_power_disable_supplies(struct sdbi_power *power, unsigned int count)
{
	while (count--)
		if (power->supplies[count])
			regulator_disable(power->supplies[count]);
}

int sdbi_power_on(struct sdbi_power *power)
{
	if (power->on)
		return 0;

	for (unsigned int i = 0; i < SDBI_NUM_SUPPLIES; i++) {
		int ret;

		if (!power->supplies[i])
			continue;

		ret = regulator_enable(power->supplies[i]);
		if (ret) {
			sdbi_power_disable_supplies(power, i);
			return ret;
		}
	}

	power->on = true;
	sdbi_wait_ms(SDBI_POWER_UP_MS);

	return 0;
}

static void sdbi_power_release_reset(struct sdbi_power *power)
{
	if (power->holds_reset)
		sdbi_shared_gpio_release(power->reset);
	power->holds_reset = false;
}

void sdbi_power_off(struct sdbi_power *power)
{
	sdbi_power_release_reset(power);
	if (power->on)
		sdbi_power_disable_supplies(power, SDBI_NUM_SUPPLIES);
	power->on = false;
}

/**
 * sdbi_power_reset() - Reset the controller
 * @power: its supplies, which are on, and its reset line
 * @ctrl: the controller
 *
 * The line is not pulsed if that would also reset another panel that is running.
 * The controller is always reset by command too, in case the line goes nowhere.
 * That command comes before the pulse, for two reasons. Some ST7789VW stay black
 * if it follows. And an SPI clock reaches its idle level only with the first
 * message, which a module without a chip select may take for a bit.
 *
 * Return: 0, or the error of the reset line. Bus errors are left in @ctrl.
 */
int sdbi_power_reset(struct sdbi_power *power, struct sdbi_controller *ctrl)
{
	const struct sdbi_chip *chip = ctrl->chip;
	bool commanded = false;
	int pulsed = 0;

	sdbi_power_release_reset(power);
	if (power->reset) {
		commanded = chip->ops.soft_reset && sdbi_shared_gpio_is_free(power->reset);
		if (commanded)
			chip->ops.soft_reset(ctrl);

		pulsed = sdbi_shared_gpio_hold(power->reset, SDBI_RESET_PULSE_US);
		if (pulsed < 0)
			return pulsed;
		power->holds_reset = true;
	}

	/*
	 * Wait even if there was no pulse: another panel may just have pulsed the shared
	 * line, and a module resets itself when its supply comes on.
	 */
	if (power->reset || power->supplies[0] || power->supplies[1] || !chip->ops.soft_reset)
		sdbi_wait_ms(chip->reset_ms);
	if (chip->ops.soft_reset && !(commanded && pulsed)) {
		chip->ops.soft_reset(ctrl);
		sdbi_wait_ms(chip->reset_ms);
	}

	memset(&ctrl->state, 0, sizeof(ctrl->state));

	return 0;
}

int sdbi_power_init(struct sdbi_power *power, struct device *dev)
{
	/* The I/O supply comes on last, because it must never be above the main one. */
	static const char * const names[SDBI_NUM_SUPPLIES] = { "power", "io" };

	for (unsigned int i = 0; i < SDBI_NUM_SUPPLIES; i++) {
		struct regulator *supply = devm_regulator_get_optional(dev, names[i]);

		if (!IS_ERR(supply))
			power->supplies[i] = supply;
		else if (PTR_ERR(supply) != -ENODEV)
			return dev_err_probe(dev, PTR_ERR(supply), "%s-supply: cannot get it\n",
					     names[i]);
	}

	power->reset = sdbi_shared_gpio_get(dev, "reset");

	return PTR_ERR_OR_ZERO(power->reset);
}
