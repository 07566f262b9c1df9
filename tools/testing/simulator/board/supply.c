// SPDX-License-Identifier: GPL-2.0-or-later
/* A regulator whose output is one of the board's lines. */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/of_regulator.h>

#include "board/board.h"

struct supply {
	struct regulator_desc desc;
	struct sim_board *board;
	u32 pin;
};

static int supply_enable(struct regulator_dev *rdev)
{
	struct supply *supply = rdev_get_drvdata(rdev);

	if (READ_ONCE(supply->board->set.failing_pin) == supply->pin)
		return -EIO;

	sim_board_drive(supply->board, BIT_ULL(supply->pin), U64_MAX);

	return 0;
}

static int supply_disable(struct regulator_dev *rdev)
{
	struct supply *supply = rdev_get_drvdata(rdev);

	sim_board_drive(supply->board, BIT_ULL(supply->pin), 0);

	return 0;
}

static int supply_is_enabled(struct regulator_dev *rdev)
{
	struct supply *supply = rdev_get_drvdata(rdev);

	guard(sim_board)(supply->board);

	return sim_pin_level(supply->board, supply->pin, false);
}

static const struct regulator_ops supply_ops = {
	.enable = supply_enable,
	.disable = supply_disable,
	.is_enabled = supply_is_enabled,
};

int sim_supply_add(struct sim_board *board, struct device_node *np)
{
	struct regulator_config config = { .dev = board->dev, .of_node = np };
	struct device *dev = board->dev;
	struct supply *supply;

	supply = devm_kzalloc(dev, sizeof(*supply), GFP_KERNEL);
	if (!supply)
		return -ENOMEM;

	if (of_property_read_u32(np, "pin", &supply->pin) || supply->pin >= SIM_PINS)
		return dev_err_probe(dev, -EINVAL, "%pOFn needs a pin below %d\n", np, SIM_PINS);

	supply->board = board;
	supply->desc.name = devm_kasprintf(dev, GFP_KERNEL, "%pOFn", np);
	supply->desc.type = REGULATOR_VOLTAGE;
	supply->desc.owner = THIS_MODULE;
	supply->desc.ops = &supply_ops;
	config.driver_data = supply;
	config.init_data = of_get_regulator_init_data(dev, np, &supply->desc);
	if (!supply->desc.name || !config.init_data)
		return -ENOMEM;

	return PTR_ERR_OR_ZERO(devm_regulator_register(dev, &supply->desc, &config));
}
