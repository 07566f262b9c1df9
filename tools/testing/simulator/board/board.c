// SPDX-License-Identifier: GPL-2.0-or-later
/* A board: builds its parts from the device tree, and reports on the bus. */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>

#include "board/board.h"
#include "panel/panel.h"

static const char *const profiles[] = { "pi4", "pi5", "no-dma", NULL };
static const char *const faults[] = { "none", "error", "timeout", "partial", "gpio", NULL };
static const char *const tasks[] = { "none", "normal", "realtime", NULL };

#define NUMBER(...)	SIM_NUMBER(struct sim_board_settings, __VA_ARGS__)

static const struct sim_setting board_settings[] = {
	SIM_WORD(struct sim_board_settings, "profile", profile, SIM_PROFILE_PI4, profiles, false),
	NUMBER("powers-down", powers_down, 0, 0, 1, false),
	NUMBER("max-word-bits", max_word_bits, 8, 8, 16, false),
	NUMBER("max-transfer", max_transfer, 0, 0, INT_MAX, false),
	NUMBER("dma", dma, 0, 0, 1, false),
	NUMBER("three-wire", three_wire, 1, 0, 1, false),
	NUMBER("clock-percent", clock_percent, 100, 1, 1000, true),
	NUMBER("touch-cs", touch_cs, SIM_NONE, 0, SIM_CHIP_SELECTS - 1, false),
	NUMBER("touch-poll-us", touch_poll_us, 7000, 0, USEC_PER_SEC, true),
	SIM_WORD(struct sim_board_settings, "task", task, SIM_TASK_NONE, tasks, false),
	NUMBER("task-pause-us", task_pause_us, 1000, 100, USEC_PER_SEC, true),
	NUMBER("task-busy-us", task_busy_us, 0, 0, 2000, true),
	SIM_WORD(struct sim_board_settings, "fault", fault, SIM_FAULT_NONE, faults, true),
	NUMBER("fault-after", fault_after, 0, 0, INT_MAX, true),
	NUMBER("fault-count", fault_count, 1, -1, INT_MAX, true),
	NUMBER("failing-pin", failing_pin, SIM_NONE, SIM_NONE, SIM_PINS - 1, true),
	{ }
};

/* These two are not inline because sparse cannot follow a spinlock through guard(). */
void sim_board_lock(struct sim_board *board) __acquires(&board->lock)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&board->lock, flags);
	board->irq_flags = flags;
}

void sim_board_unlock(struct sim_board *board) __releases(&board->lock)
{
	unsigned long flags = board->irq_flags;

	raw_spin_unlock_irqrestore(&board->lock, flags);
}

/* Sets the lines in @mask, all at one instant. */
void sim_board_drive(struct sim_board *board, u64 mask, u64 levels)
{
	struct sim_panel *panel;
	u64 changed;

	guard(sim_board)(board);

	changed = (board->levels ^ levels) & mask;
	board->levels ^= changed;
	board->outputs |= mask;

	list_for_each_entry(panel, &board->panels, node)
		if (changed & panel->watched_pins)
			sim_panel_pins_changed(panel, changed);
}

/*
 * Counts one operation of the kind that the "fault" setting names, and returns
 * true if this one is to fail. The caller holds the lock.
 */
bool sim_board_fault_strikes(struct sim_board *board)
{
	struct sim_board_settings *set = &board->set;

	if (!set->fault || !set->fault_count)
		return false;

	if (set->fault_after) {
		set->fault_after--;
		return false;
	}
	if (set->fault_count > 0)
		set->fault_count--;
	board->count.faults++;

	return true;
}

static void board_set(void *owner, size_t offset, int value)
{
	struct sim_board *board = owner;

	guard(sim_board)(board);

	*(int *)((void *)&board->set + offset) = value;
	if (offset == offsetof(struct sim_board_settings, fault)) {
		board->set.fault_after = 0;
		board->set.fault_count = 1;
	}
}

static void control_show(void *owner, struct seq_file *m)
{
	struct sim_board *board = owner;

	sim_settings_show(board_settings, &board->set, m);
}

static int control_write(void *owner, char *text)
{
	return sim_settings_write(board_settings, text, board_set, owner);
}

static void state_show(void *owner, struct seq_file *m)
{
	struct sim_board *board = owner;
	struct sim_board_counters count;

	scoped_guard(sim_board, board)
		count = board->count;

	seq_printf(m, "transfers: %llu\n", count.transfers);
	seq_printf(m, "bytes: %llu\n", count.bytes);
	seq_printf(m, "words: %llu\n", count.words);
	seq_printf(m, "bits: %llu\n", count.bits);
	seq_printf(m, "busy_ns: %llu\n", count.busy_ns);
	seq_printf(m, "faults: %llu\n", count.faults);
	seq_printf(m, "late_transfers: %llu\n", count.late_transfers);
	seq_printf(m, "late_ns: %llu\n", count.late_ns);
	seq_printf(m, "touch_polls: %llu\n", count.touch_polls);
	seq_printf(m, "touch_max_wait_ns: %llu\n", count.touch_max_wait_ns);
	seq_printf(m, "task_runs: %llu\n", count.task_runs);
	seq_printf(m, "task_max_wait_ns: %llu\n", count.task_max_wait_ns);
	seq_printf(m, "cpu_task_ns: %llu\n", count.cpu_task_ns);
	seq_printf(m, "cpu_irq_ns: %llu\n", count.cpu_irq_ns);
}

static int state_write(void *owner, char *text)
{
	struct sim_board *board = owner;

	guard(sim_board)(board);
	memset(&board->count, 0, sizeof(board->count));

	return 0;
}

static const struct sim_file board_files[] = {
	{ "control", control_show, control_write },
	{ "state", state_show, state_write },
	{ }
};

static int add_gpio(struct sim_board *board, struct device_node *np)
{
	return sim_gpio_add(board, np, false);
}

static int add_expander(struct sim_board *board, struct device_node *np)
{
	return sim_gpio_add(board, np, true);
}

/* Parts are added in this order and removed in reverse, so each may use those above it. */
static const struct {
	const char *prefix;
	int (*add)(struct sim_board *board, struct device_node *np);
} parts[] = {
	{ "lcd", sim_panel_add },
	{ "gpio", add_gpio },
	{ "expander", add_expander },
	{ "supply", sim_supply_add },
	{ "spi", sim_spi_add },
};

static int board_add_parts(struct sim_board *board)
{
	struct device_node *np;
	unsigned int i;
	int ret;

	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		for_each_available_child_of_node(board->dev->of_node, np) {
			if (!of_node_name_prefix(np, parts[i].prefix) ||
			    of_property_present(np, "compatible"))
				continue;

			ret = parts[i].add(board, np);
			if (ret) {
				dev_err_probe(board->dev, ret, "cannot add %pOFn\n", np);
				of_node_put(np);
				return ret;
			}
		}
	}

	return devm_of_platform_populate(board->dev);
}

static void board_remove_files(void *dentry)
{
	debugfs_remove(dentry);
}

static int board_build(struct device *dev)
{
	struct sim_board *board;
	int ret;

	board = devm_kzalloc(dev, sizeof(*board), GFP_KERNEL);
	if (!board)
		return -ENOMEM;

	board->dev = dev;
	dev_set_drvdata(dev, board);
	INIT_LIST_HEAD(&board->panels);
	raw_spin_lock_init(&board->lock);
	/* The same noise on every run, so that a failure can be repeated. */
	prandom_seed_state(&board->noise, 1);

	ret = sim_settings_load(board_settings, &board->set, dev->of_node);
	if (ret)
		return ret;

	board->debugfs = debugfs_create_dir(kbasename(dev->of_node->full_name), sim_debugfs);
	ret = devm_add_action_or_reset(dev, board_remove_files, board->debugfs);
	if (ret)
		return ret;

	ret = sim_files_add(dev, board->debugfs, board_files, board);
	if (ret)
		return ret;

	ret = sim_task_add(board);
	if (ret)
		return ret;

	return board_add_parts(board);
}

static int board_probe(struct platform_device *pdev)
{
	int ret = board_build(&pdev->dev);

	if (ret)
		sim_overlay_refuse(ret);

	return ret;
}

static int board_runtime_suspend(struct device *dev)
{
	sim_spi_power_down(dev_get_drvdata(dev));

	return 0;
}

static const struct dev_pm_ops board_pm_ops = {
	.runtime_suspend = board_runtime_suspend,
};

static const struct of_device_id board_of_match[] = {
	{ .compatible = "dbi-sim,board" },
	{ }
};
MODULE_DEVICE_TABLE(of, board_of_match);

struct platform_driver sim_board_driver = {
	.driver = {
		.name = "dbi-sim",
		.of_match_table = board_of_match,
		.pm = &board_pm_ops,
	},
	.probe = board_probe,
};
