// SPDX-License-Identifier: GPL-2.0-or-later
/* The controller's end of the 8080 and 6800 buses. */

#include "panel/panel.h"

static unsigned int bus_bits(const struct sim_panel *panel)
{
	return sim_panel_is_16bit(panel) ? 16 : 8;
}

static u64 data_lines(const struct sim_panel *panel)
{
	return (BIT_ULL(bus_bits(panel)) - 1) << panel->set.data_pin;
}

static bool begin_cycle(struct sim_panel *panel, u64 now, u64 *last, unsigned int cycle_ns)
{
	bool too_soon = now - *last < cycle_ns;

	*last = now;
	panel->last_traffic = now;
	panel->count.transfers++;
	panel->count.bits += bus_bits(panel);
	if (!sim_panel_accepts_traffic(panel, now))
		return false;

	if (too_soon)
		sim_breach(panel, SIM_BREACH_CLOCK, "bus cycle shorter than %u ns", cycle_ns);

	return true;
}

static void write_cycle(struct sim_panel *panel, u64 now)
{
	struct sim_board *board = panel->board;
	bool data = sim_pin_level(board, panel->set.dc_pin, false);
	u16 word = (board->levels & data_lines(panel)) >> panel->set.data_pin;
	u8 bytes[] = { word >> 8, word };
	unsigned int i = 1;

	if (!begin_cycle(panel, now, &panel->parallel.last_write, panel->chip->parallel_write_ns))
		return;

	if (data_lines(panel) & ~board->outputs)
		sim_breach(panel, SIM_BREACH_BUS, "write while data lines are inputs");

	/* DCS commands and parameters use only the low byte of a wide bus. */
	if (sim_panel_is_16bit(panel) &&
	    (panel->chip->wide_registers || (data && panel->pixels.active)))
		i = 0;

	if (data)
		sim_panel_data(panel, bytes + i, 2 - i, (struct sim_pace){ .time = now });
	else
		for (; i < 2; i++)
			sim_panel_command(panel, bytes[i], now);
}

static void read_cycle(struct sim_panel *panel, u64 now)
{
	unsigned int bits = panel->chip->wide_registers ? bus_bits(panel) : 8;
	struct sim_parallel *parallel = &panel->parallel;
	struct sim_reply *reply = &panel->reply;

	if (!begin_cycle(panel, now, &parallel->last_read, panel->chip->parallel_read_ns))
		return;

	if (data_lines(panel) & panel->board->outputs)
		sim_breach(panel, SIM_BREACH_BUS, "the host drives the data lines during a read");

	if (panel->chip->read && !(reply->active && reply->bits))
		panel->chip->read(panel, sim_pin_level(panel->board, panel->set.dc_pin, false));
	if (!reply->active || !reply->bits)
		return;

	if (reply->dummies) {
		reply->dummies--;
		return;
	}
	reply->bits -= bits;
	parallel->output = (reply->value >> reply->bits) & (BIT(bits) - 1);
	parallel->driving = true;
}

void sim_parallel_pins_changed(struct sim_panel *panel, u64 changed)
{
	const struct sim_panel_settings *set = &panel->set;
	struct sim_board *board = panel->board;
	u64 rose = changed & board->levels, fell = changed & ~board->levels;
	bool write, read;
	u64 now;

	if (sim_panel_is_6800(panel)) {
		bool reading = sim_pin_level(board, set->rw_pin, false);

		write = !reading && (fell & sim_pin_mask(set->enable_pin));
		read = reading && (rose & sim_pin_mask(set->enable_pin));
	} else {
		write = rose & sim_pin_mask(set->wr_pin);
		read = fell & sim_pin_mask(set->rd_pin);
	}

	panel->parallel.driving = false;
	if (!(write || read) || sim_pin_level(board, set->cs_pin, false))
		return;

	now = ktime_get_ns();
	if (write && (changed & (data_lines(panel) | sim_pin_mask(set->dc_pin))))
		sim_breach(panel, SIM_BREACH_BUS, "data or D/C moved with the latching edge");
	if (write)
		write_cycle(panel, now);
	else
		read_cycle(panel, now);
	board->count.cpu_task_ns += ktime_get_ns() - now;
}

void sim_parallel_drive_pins(struct sim_panel *panel, u64 *levels)
{
	u64 inputs = data_lines(panel) & ~panel->board->outputs;
	u64 word;

	if (!inputs || sim_pin_level(panel->board, panel->set.cs_pin, false))
		return;

	if (panel->set.read_line >= SIM_READ_LOW)
		word = panel->set.read_line == SIM_READ_HIGH ? U16_MAX : 0;
	else if (panel->parallel.driving && panel->set.read_line != SIM_READ_FLOATING)
		word = panel->parallel.output;
	else
		word = prandom_u32_state(&panel->board->noise);

	*levels = (*levels & ~inputs) | (word << panel->set.data_pin & inputs);
}
