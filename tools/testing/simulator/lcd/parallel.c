// SPDX-License-Identifier: GPL-2.0-or-later
/* The chip's end of the 8080 and 6800 buses. */

#include "lcd/lcd.h"

static unsigned int bus_bits(const struct sim_lcd *lcd)
{
	return sim_lcd_is_16bit(lcd) ? 16 : 8;
}

static u64 data_lines(const struct sim_lcd *lcd)
{
	return (BIT_ULL(bus_bits(lcd)) - 1) << lcd->set.data_pin;
}

static bool begin_cycle(struct sim_lcd *lcd, u64 now, u64 *last, unsigned int cycle_ns)
{
	bool too_soon = now - *last < cycle_ns;

	*last = now;
	lcd->last_traffic = now;
	lcd->count.transfers++;
	lcd->count.bits += bus_bits(lcd);
	if (!sim_lcd_accepts_traffic(lcd, now))
		return false;

	if (too_soon)
		sim_breach(lcd, SIM_BREACH_CLOCK, "bus cycle shorter than %u ns", cycle_ns);

	return true;
}

static void write_cycle(struct sim_lcd *lcd, u64 now)
{
	struct sim_board *board = lcd->board;
	bool data = sim_pin_level(board, lcd->set.dc_pin, false);
	u16 word = (board->levels & data_lines(lcd)) >> lcd->set.data_pin;
	u8 bytes[] = { word >> 8, word };
	unsigned int i = 1;

	if (!begin_cycle(lcd, now, &lcd->parallel.last_write, lcd->chip->parallel_write_ns))
		return;

	if (data_lines(lcd) & ~board->outputs)
		sim_breach(lcd, SIM_BREACH_BUS, "write while data lines are inputs");

	/* DCS commands and parameters use only the low byte of a wide bus. */
	if (sim_lcd_is_16bit(lcd) && (lcd->chip->wide_registers || (data && lcd->pixels.active)))
		i = 0;

	if (data)
		sim_lcd_data(lcd, bytes + i, 2 - i, (struct sim_pace){ .time = now });
	else
		for (; i < 2; i++)
			sim_lcd_command(lcd, bytes[i], now);
}

static void read_cycle(struct sim_lcd *lcd, u64 now)
{
	unsigned int bits = lcd->chip->wide_registers ? bus_bits(lcd) : 8;
	struct sim_parallel *parallel = &lcd->parallel;
	struct sim_reply *reply = &lcd->reply;

	if (!begin_cycle(lcd, now, &parallel->last_read, lcd->chip->parallel_read_ns))
		return;

	if (data_lines(lcd) & lcd->board->outputs)
		sim_breach(lcd, SIM_BREACH_BUS, "the host drives the data lines during a read");

	if (lcd->chip->read && !(reply->active && reply->bits))
		lcd->chip->read(lcd, sim_pin_level(lcd->board, lcd->set.dc_pin, false));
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

void sim_parallel_pins_changed(struct sim_lcd *lcd, u64 changed)
{
	const struct sim_lcd_settings *set = &lcd->set;
	struct sim_board *board = lcd->board;
	u64 rose = changed & board->levels, fell = changed & ~board->levels;
	bool write, read;
	u64 now;

	if (sim_lcd_is_6800(lcd)) {
		bool reading = sim_pin_level(board, set->rw_pin, false);

		write = !reading && (fell & sim_pin_mask(set->enable_pin));
		read = reading && (rose & sim_pin_mask(set->enable_pin));
	} else {
		write = rose & sim_pin_mask(set->wr_pin);
		read = fell & sim_pin_mask(set->rd_pin);
	}

	lcd->parallel.driving = false;
	if (!(write || read) || sim_pin_level(board, set->cs_pin, false))
		return;

	now = ktime_get_ns();
	if (write && (changed & (data_lines(lcd) | sim_pin_mask(set->dc_pin))))
		sim_breach(lcd, SIM_BREACH_BUS, "data or D/C moved with the latching edge");
	if (write)
		write_cycle(lcd, now);
	else
		read_cycle(lcd, now);
	board->count.cpu_task_ns += ktime_get_ns() - now;
}

void sim_parallel_drive_pins(struct sim_lcd *lcd, u64 *levels)
{
	u64 inputs = data_lines(lcd) & ~lcd->board->outputs;
	u64 word;

	if (!inputs || sim_pin_level(lcd->board, lcd->set.cs_pin, false))
		return;

	if (lcd->set.read_line >= SIM_READ_LOW)
		word = lcd->set.read_line == SIM_READ_HIGH ? U16_MAX : 0;
	else if (lcd->parallel.driving && lcd->set.read_line != SIM_READ_FLOATING)
		word = lcd->parallel.output;
	else
		word = prandom_u32_state(&lcd->board->noise);

	*levels = (*levels & ~inputs) | (word << lcd->set.data_pin & inputs);
}
