// SPDX-License-Identifier: GPL-2.0-or-later
/* A GPIO controller on the board's lines. */

#include <linux/bitmap.h>
#include <linux/module.h>
#include <linux/of.h>

#include "board/board.h"
#include "panel/panel.h"

static int bank_request(struct gpio_chip *gc, unsigned int pin)
{
	struct sim_board *board = gpiochip_get_data(gc);

	return READ_ONCE(board->set.failing_pin) == pin ? -EIO : 0;
}

static bool call_fails(struct sim_board *board)
{
	if (READ_ONCE(board->set.fault) != SIM_FAULT_GPIO)
		return false;

	guard(sim_board)(board);

	return sim_board_fault_strikes(board);
}

static int bank_get_direction(struct gpio_chip *gc, unsigned int pin)
{
	struct sim_board *board = gpiochip_get_data(gc);

	guard(sim_board)(board);

	return board->outputs & BIT_ULL(pin) ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int bank_direction_input(struct gpio_chip *gc, unsigned int pin)
{
	struct sim_board *board = gpiochip_get_data(gc);

	if (call_fails(board))
		return -EIO;

	guard(sim_board)(board);
	board->outputs &= ~BIT_ULL(pin);

	return 0;
}

static int bank_direction_output(struct gpio_chip *gc, unsigned int pin, int value)
{
	struct sim_board *board = gpiochip_get_data(gc);

	if (call_fails(board))
		return -EIO;

	sim_board_drive(board, BIT_ULL(pin), value ? U64_MAX : 0);

	return 0;
}

static u64 read_lines(struct sim_board *board)
{
	struct sim_panel *panel;
	u64 levels;

	guard(sim_board)(board);

	levels = board->levels;
	list_for_each_entry(panel, &board->panels, node)
		sim_panel_drive_pins(panel, &levels);

	return levels;
}

static int bank_get(struct gpio_chip *gc, unsigned int pin)
{
	return (read_lines(gpiochip_get_data(gc)) >> pin) & 1;
}

static int bank_get_multiple(struct gpio_chip *gc, unsigned long *mask, unsigned long *bits)
{
	struct sim_board *board = gpiochip_get_data(gc);
	DECLARE_BITMAP(levels, SIM_PINS);

	if (call_fails(board))
		return -EIO;

	bitmap_from_u64(levels, read_lines(board));
	bitmap_replace(bits, bits, levels, mask, SIM_PINS);

	return 0;
}

/* Sets output levels. It does not change the direction of a line that is an input. */
static int set_lines(struct sim_board *board, u64 mask, u64 levels)
{
	if (SIM_GPIO_SET_CAN_FAIL && call_fails(board))
		return -EIO;

	sim_board_drive(board, mask & READ_ONCE(board->outputs), levels);

	return 0;
}

static SIM_GPIO_RESULT bank_set(struct gpio_chip *gc, unsigned int pin, int value)
{
	return (SIM_GPIO_RESULT)set_lines(gpiochip_get_data(gc), BIT_ULL(pin), value ? U64_MAX : 0);
}

static SIM_GPIO_RESULT bank_set_multiple(struct gpio_chip *gc, unsigned long *mask,
					 unsigned long *bits)
{
	u64 lines, levels;

	bitmap_to_arr64(&lines, mask, SIM_PINS);
	bitmap_to_arr64(&levels, bits, SIM_PINS);

	return (SIM_GPIO_RESULT)set_lines(gpiochip_get_data(gc), lines, levels);
}

static int bank_to_irq(struct gpio_chip *gc, unsigned int pin)
{
	struct sim_board *board = gpiochip_get_data(gc);
	struct sim_panel *panel;

	list_for_each_entry(panel, &board->panels, node)
		if (panel->set.te_pin == pin && panel->set.te_irq)
			return sim_te_irq(panel, gc->can_sleep);

	return -ENXIO;
}

static const struct gpio_chip bank_template = {
	.owner = THIS_MODULE,
	.base = -1,
	.ngpio = SIM_PINS,
	.request = bank_request,
	.get_direction = bank_get_direction,
	.direction_input = bank_direction_input,
	.direction_output = bank_direction_output,
	.get = bank_get,
	.get_multiple = bank_get_multiple,
	.set = bank_set,
	.set_multiple = bank_set_multiple,
	.to_irq = bank_to_irq,
};

int sim_gpio_add(struct sim_board *board, struct device_node *np, bool sleeps)
{
	struct gpio_chip *gc;

	gc = devm_kmemdup(board->dev, &bank_template, sizeof(*gc), GFP_KERNEL);
	if (!gc)
		return -ENOMEM;

	gc->label = devm_kasprintf(board->dev, GFP_KERNEL, "%pOFn-%pOFn", board->dev->of_node, np);
	if (!gc->label)
		return -ENOMEM;

	gc->parent = board->dev;
	gc->fwnode = of_fwnode_handle(np);
	gc->can_sleep = sleeps;

	return devm_gpiochip_add_data(board->dev, gc, board);
}
