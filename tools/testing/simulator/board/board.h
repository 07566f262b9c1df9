/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The host's side of the wires: GPIO lines, supplies and the SPI controller. */
#ifndef DBI_SIM_BOARD_H
#define DBI_SIM_BOARD_H

#include <linux/bits.h>
#include <linux/cleanup.h>
#include <linux/list.h>
#include <linux/prandom.h>
#include <linux/spinlock.h>

#include "sim.h"

#define SIM_PINS		64
#define SIM_CHIP_SELECTS	4

struct spi_controller;

enum sim_fault {
	SIM_FAULT_NONE,
	SIM_FAULT_ERROR,
	SIM_FAULT_TIMEOUT,
	SIM_FAULT_PARTIAL,
	SIM_FAULT_GPIO,
};

enum { SIM_PROFILE_PI4, SIM_PROFILE_PI5, SIM_PROFILE_NO_DMA };
enum { SIM_TASK_NONE, SIM_TASK_NORMAL, SIM_TASK_REALTIME };

/* Documentation/simulator.md describes each. */
struct sim_board_settings {
	int profile;
	int powers_down;
	int max_word_bits;
	int max_transfer;
	int dma;
	int three_wire;
	int clock_percent;
	int touch_cs;
	int touch_poll_us;
	int task;
	int task_pause_us;
	int task_busy_us;
	int fault;
	int fault_after;
	int fault_count;
	int failing_pin;
};

struct sim_board_counters {
	u64 transfers;
	u64 bytes;
	u64 words;
	u64 bits;
	u64 busy_ns;
	u64 faults;
	u64 late_transfers;
	u64 late_ns;
	u64 touch_polls;
	u64 touch_max_wait_ns;
	u64 task_runs;
	u64 task_max_wait_ns;
	u64 cpu_task_ns;
	u64 cpu_irq_ns;
};

struct sim_board {
	struct device *dev;
	struct dentry *debugfs;
	struct list_head panels;

	/*
	 * Protects the members below, and all state of the board's panels.
	 * Lines may be set from any context, so it masks interrupts. It is held
	 * for only a few microseconds at a time, so that TE is not delayed.
	 */
	raw_spinlock_t lock;
	unsigned long irq_flags;
	struct sim_board_settings set;
	struct sim_board_counters count;
	u64 levels;		/* of the lines, as the host or a pull-up leaves them */
	u64 outputs;		/* lines that the host drives */
	u64 touch_served;	/* when the touch controller's last transfer began */
	struct rnd_state noise;
};

void sim_board_lock(struct sim_board *board);
void sim_board_unlock(struct sim_board *board);
DEFINE_GUARD(sim_board, struct sim_board *, sim_board_lock(_T), sim_board_unlock(_T))

static inline u64 sim_pin_mask(int pin)
{
	return pin == SIM_NONE ? 0 : BIT_ULL(pin);
}

/* The level of a line, or @unwired if there is no such pin. */
static inline bool sim_pin_level(const struct sim_board *board, int pin, bool unwired)
{
	return pin == SIM_NONE ? unwired : (board->levels >> pin) & 1;
}

extern struct platform_driver sim_board_driver;

void sim_board_drive(struct sim_board *board, u64 mask, u64 levels);
bool sim_board_fault_strikes(struct sim_board *board);
int sim_gpio_add(struct sim_board *board, struct device_node *np, bool sleeps);
int sim_supply_add(struct sim_board *board, struct device_node *np);
int sim_spi_add(struct sim_board *board, struct device_node *np);
void sim_spi_power_down(struct sim_board *board);
int sim_touch_add(struct sim_board *board, struct spi_controller *host);
int sim_task_add(struct sim_board *board);

#endif
