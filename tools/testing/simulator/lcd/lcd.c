// SPDX-License-Identifier: GPL-2.0-or-later
/* An LCD's power, reset and backlight, and the way of bytes from a bus to its chip. */

#include "lcd/lcd.h"

/* Catches up with the clock, unless a transfer is setting the pace. */
void sim_lcd_sync(struct sim_lcd *lcd)
{
	if (!lcd->serial.listening)
		sim_scan_advance(lcd, ktime_get_ns());
}

static void update_backlight(struct sim_lcd *lcd)
{
	bool lit = sim_pin_level(lcd->board, lcd->set.backlight_pin, true) &&
		   (!lcd->set.on_chip_backlight || lcd->setup.led_on);

	if (lit == lcd->lit)
		return;

	lcd->lit = lit;
	lcd->scan.lit |= lit;
	sim_log_event(lcd, lit ? "backlight-on" : "backlight-off");
}

static void apply_registers(struct sim_lcd *lcd)
{
	struct sim_setup *setup = &lcd->setup;
	bool was_scanning = setup->scanning;

	memset(setup, 0, sizeof(*setup));
	if (lcd->powered && !lcd->in_reset)
		lcd->chip->setup(lcd, setup);
	setup->view.shown &= setup->scanning;

	sim_scan_update(lcd, was_scanning);
	sim_te_update(lcd);
	update_backlight(lcd);
}

/* A chip calls this when a command has changed its registers. */
void sim_lcd_update(struct sim_lcd *lcd)
{
	bool was_awake = lcd->setup.awake, was_on = lcd->setup.display_on;

	apply_registers(lcd);

	if (lcd->setup.display_on != was_on)
		sim_log_event(lcd, was_on ? "display-off" : "display-on");
	if (lcd->setup.awake != was_awake)
		sim_log_event(lcd, was_awake ? "sleep-in" : "sleep-out");
}

/* No command may come for @us microseconds. */
void sim_lcd_busy(struct sim_lcd *lcd, unsigned int us, const char *with)
{
	u64 until = lcd->now + (u64)us * NSEC_PER_USEC;

	if (until > lcd->busy_until) {
		lcd->busy_until = until;
		lcd->busy_with = with;
	}
}

void sim_lcd_reset(struct sim_lcd *lcd, enum sim_reset kind)
{
	if (kind != SIM_RESET_POWER) {
		lcd->needs_reset = false;
		lcd->count.resets++;
	}
	if (kind != SIM_RESET_SOFT) {
		lcd->serial.bits = 0;
		lcd->serial.start = SIM_START_AWAITED;
		lcd->busy_until = 0;
	}
	lcd->pixels.active = false;
	lcd->reply.active = false;
	lcd->chip->reset(lcd, kind);
	apply_registers(lcd);
}

static void update_reset(struct sim_lcd *lcd)
{
	bool in_reset = lcd->powered && !sim_pin_level(lcd->board, lcd->set.reset_pin, true);
	const struct sim_chip *chip = lcd->chip;

	if (in_reset == lcd->in_reset)
		return;

	lcd->in_reset = in_reset;
	if (in_reset) {
		lcd->reset_since = lcd->now;
		lcd->reset_awake = lcd->setup.awake;
		sim_log_event(lcd, "reset");
		apply_registers(lcd);
	} else if (lcd->powered) {
		if (lcd->now - lcd->reset_since < (u64)chip->reset_pulse_us * NSEC_PER_USEC)
			sim_breach(lcd, SIM_BREACH_DELAY, "reset pulse shorter than %u us",
				   chip->reset_pulse_us);
		sim_lcd_reset(lcd, SIM_RESET_PIN);
		sim_lcd_busy(lcd, lcd->reset_awake ? chip->reset_awake_us : chip->reset_asleep_us,
			     "reset");
	}
}

static bool supplied(const struct sim_lcd *lcd)
{
	return sim_pin_level(lcd->board, lcd->set.power_pin, true) &&
	       sim_pin_level(lcd->board, lcd->set.io_power_pin, true);
}

/* Returns true if the power has just come on. */
static bool set_power(struct sim_lcd *lcd, bool powered)
{
	if (powered == lcd->powered)
		return false;

	lcd->powered = powered;
	sim_log_event(lcd, powered ? "power-on" : "power-off");
	sim_lcd_reset(lcd, SIM_RESET_POWER);
	if (powered)
		sim_glass_scramble(lcd);
	update_reset(lcd);

	return powered;
}

void sim_lcd_start(struct sim_lcd *lcd)
{
	lcd->now = ktime_get_ns();
	lcd->scan.end = SIM_NEVER;
	lcd->scan.latch = SIM_NEVER;
	lcd->serial.selected = lcd->set.no_cs && sim_lcd_is_serial(lcd);
	sim_lcd_reset(lcd, SIM_RESET_POWER);
	set_power(lcd, supplied(lcd) && !lcd->set.power_cut);
}

/* A driver cannot know of an injected power loss, so none of these owes a wait. */
void sim_lcd_settings_changed(struct sim_lcd *lcd)
{
	if (lcd->set.brown_out)
		set_power(lcd, false);
	lcd->set.brown_out = 0;
	set_power(lcd, supplied(lcd) && !lcd->set.power_cut);
	apply_registers(lcd);
}

void sim_lcd_pins_changed(struct sim_lcd *lcd, u64 changed)
{
	const struct sim_lcd_settings *set = &lcd->set;

	if (!sim_lcd_is_serial(lcd))
		sim_parallel_pins_changed(lcd, changed);
	else if (lcd->serial.listening && (changed & sim_pin_mask(set->dc_pin)))
		sim_breach(lcd, SIM_BREACH_BUS, "D/C moved during a transfer");

	if (!(changed & (sim_pin_mask(set->power_pin) | sim_pin_mask(set->io_power_pin) |
			 sim_pin_mask(set->reset_pin) | sim_pin_mask(set->backlight_pin))))
		return;

	sim_lcd_sync(lcd);
	if (set_power(lcd, supplied(lcd) && !set->power_cut)) {
		lcd->needs_reset = true;
		sim_lcd_busy(lcd, lcd->chip->power_on_us, "power-on");
	}
	update_reset(lcd);
	update_backlight(lcd);
}

/* Puts the LCD's outputs into @levels. */
void sim_lcd_drive_pins(struct sim_lcd *lcd, u64 *levels)
{
	u64 te = sim_pin_mask(lcd->set.te_pin);

	if (te)
		*levels = (*levels & ~te) | (sim_te_level(lcd, ktime_get_ns()) ? te : 0);
	if (!sim_lcd_is_serial(lcd))
		sim_parallel_drive_pins(lcd, levels);
}

bool sim_lcd_accepts_traffic(struct sim_lcd *lcd, u64 time)
{
	sim_scan_advance(lcd, time);

	if (!lcd->powered && !supplied(lcd))
		sim_breach(lcd, SIM_BREACH_POWER, "traffic while the supply is off");
	else if (lcd->in_reset)
		sim_breach(lcd, SIM_BREACH_DELAY, "traffic while reset is low");

	return lcd->powered && !lcd->in_reset;
}

void sim_lcd_command(struct sim_lcd *lcd, u8 byte, u64 time)
{
	sim_scan_advance(lcd, time);

	lcd->pixels.active = false;
	lcd->reply.active = false;
	lcd->chip->command(lcd, byte);
}

void sim_lcd_data(struct sim_lcd *lcd, const u8 *bytes, unsigned int len, struct sim_pace pace)
{
	unsigned int i;

	for (i = 0; i < len && !lcd->pixels.active; i++) {
		sim_scan_advance(lcd, sim_pace_skip(pace, i).time);
		lcd->chip->parameter(lcd, bytes[i]);
	}

	if (i < len)
		sim_pixels_write(lcd, bytes + i, len - i, sim_pace_skip(pace, i));
}
