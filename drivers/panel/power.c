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
		if (power->supplies[count].regulator)
			regulator_disable(power->supplies[count].regulator);
}

/* Returns whether a supply has been off since the controller was last reset. */
bool sdbi_power_was_cut(const struct sdbi_power *power)
{
	return READ_ONCE(power->supplies[0].cut) || READ_ONCE(power->supplies[1].cut);
}

int sdbi_power_on(struct sdbi_power *power)
{
	if (power->on)
		return 0;

	for (unsigned int i = 0; i < SDBI_NUM_SUPPLIES; i++) {
		int ret;

		if (!power->supplies[i].regulator)
			continue;

		ret = regulator_enable(power->supplies[i].regulator);
		if (ret) {
			sdbi_power_disable_supplies(power, i);
			return ret;
		}
	}

	power->on = true;

	return 0;
}

/*
 * Takes the reset line back after sdbi_power_off() and sdbi_power_on(). Returns false if
 * the controller needs a reset instead, because it has lost a supply or been reset meanwhile.
 */
bool sdbi_power_resume(struct sdbi_power *power)
{
	if (sdbi_power_was_cut(power))
		return false;
	if (!power->reset || power->holds_reset)
		return true;

	power->holds_reset = sdbi_shared_gpio_hold_again(power->reset, power->reset_pulses);

	return power->holds_reset;
}

static void sdbi_power_release_reset(struct sdbi_power *power)
{
	if (power->holds_reset)
		power->reset_pulses = sdbi_shared_gpio_release(power->reset);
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

	sdbi_wait_ms(SDBI_POWER_UP_MS);
	for (unsigned int i = 0; i < SDBI_NUM_SUPPLIES; i++)
		WRITE_ONCE(power->supplies[i].cut, false);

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
	if (power->reset || power->supplies[0].regulator || power->supplies[1].regulator ||
	    !chip->ops.soft_reset)
		sdbi_wait_ms(chip->reset_ms);
	if (chip->ops.soft_reset && !(commanded && pulsed)) {
		chip->ops.soft_reset(ctrl);
		sdbi_wait_ms(chip->reset_ms);
	}

	memset(&ctrl->state, 0, sizeof(ctrl->state));

	return 0;
}

static int sdbi_supply_notify(struct notifier_block *notifier, unsigned long event, void *unused)
{
	if (event & REGULATOR_EVENT_DISABLE)
		WRITE_ONCE(container_of(notifier, struct sdbi_supply, notifier)->cut, true);

	return NOTIFY_OK;
}

static int sdbi_supply_init(struct sdbi_supply *supply, struct device *dev, const char *name)
{
	struct regulator *regulator = devm_regulator_get_optional(dev, name);

	if (IS_ERR(regulator))
		return PTR_ERR(regulator) == -ENODEV ? 0 : PTR_ERR(regulator);

	supply->regulator = regulator;
	supply->notifier.notifier_call = sdbi_supply_notify;

	return devm_regulator_register_notifier(regulator, &supply->notifier);
}

int sdbi_power_init(struct sdbi_power *power, struct device *dev)
{
	/* The I/O supply comes on last, because it must never be above the main one. */
	static const char * const names[SDBI_NUM_SUPPLIES] = { "power", "io" };

	for (unsigned int i = 0; i < SDBI_NUM_SUPPLIES; i++) {
		int ret = sdbi_supply_init(&power->supplies[i], dev, names[i]);

		if (ret)
			return dev_err_probe(dev, ret, "%s-supply: cannot get it\n", names[i]);
	}

	power->reset = sdbi_shared_gpio_get(dev, "reset");

	return PTR_ERR_OR_ZERO(power->reset);
}
