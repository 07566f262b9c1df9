// SPDX-License-Identifier: GPL-2.0-or-later
/* A panel's power, reset and backlight. Also passes bytes from the bus to the controller. */

#include "panel/panel.h"

/* Advances the panel to the present time, unless a transfer is advancing it. */
void sim_panel_sync(struct sim_panel *panel)
{
	if (!panel->serial.listening)
		sim_scan_advance(panel, ktime_get_ns());
}

static void update_backlight(struct sim_panel *panel)
{
	bool lit = sim_pin_level(panel->board, panel->set.backlight_pin, true) &&
		   (!panel->set.on_chip_backlight || panel->setup.led_on);

	if (lit == panel->lit)
		return;

	panel->lit = lit;
	panel->scan.lit |= lit;
	sim_log_event(panel, lit ? "backlight-on" : "backlight-off");
}

static void apply_registers(struct sim_panel *panel)
{
	struct sim_setup *setup = &panel->setup;
	bool was_scanning = setup->scanning;

	memset(setup, 0, sizeof(*setup));
	if (panel->powered && !panel->in_reset)
		panel->chip->setup(panel, setup);
	setup->view.shown &= setup->scanning;

	sim_scan_update(panel, was_scanning);
	sim_te_update(panel);
	update_backlight(panel);
}

/* A chip's code calls this when a command has changed its registers. */
void sim_panel_update(struct sim_panel *panel)
{
	bool was_awake = panel->setup.awake, was_on = panel->setup.display_on;

	apply_registers(panel);

	if (panel->setup.display_on != was_on)
		sim_log_event(panel, was_on ? "display-off" : "display-on");
	if (panel->setup.awake != was_awake)
		sim_log_event(panel, was_awake ? "sleep-in" : "sleep-out");
}

/* Makes any command in the next @us microseconds a breach. @with names the cause. */
void sim_panel_busy(struct sim_panel *panel, unsigned int us, const char *with)
{
	u64 until = panel->now + (u64)us * NSEC_PER_USEC;

	if (until > panel->busy_until) {
		panel->busy_until = until;
		panel->busy_with = with;
	}
}

void sim_panel_reset(struct sim_panel *panel, enum sim_reset kind)
{
	if (kind != SIM_RESET_POWER) {
		panel->needs_reset = false;
		panel->count.resets += !panel->just_reset;
	}
	panel->just_reset = kind != SIM_RESET_POWER;
	if (kind != SIM_RESET_SOFT) {
		panel->serial.bits = 0;
		panel->serial.start = SIM_START_AWAITED;
		panel->busy_until = 0;
	}
	panel->pixels.active = false;
	panel->reply.active = false;
	panel->chip->reset(panel, kind);
	apply_registers(panel);
}

static void update_reset(struct sim_panel *panel)
{
	bool in_reset = panel->powered && !sim_pin_level(panel->board, panel->set.reset_pin, true);
	const struct sim_chip *chip = panel->chip;

	if (in_reset == panel->in_reset)
		return;

	panel->in_reset = in_reset;
	if (in_reset) {
		panel->reset_since = panel->now;
		panel->reset_awake = panel->setup.awake;
		sim_log_event(panel, "reset");
		apply_registers(panel);
	} else if (panel->powered) {
		if (panel->now - panel->reset_since < (u64)chip->reset_pulse_us * NSEC_PER_USEC)
			sim_breach(panel, SIM_BREACH_DELAY, "reset pulse shorter than %u us",
				   chip->reset_pulse_us);
		sim_panel_reset(panel, SIM_RESET_PIN);
		sim_panel_busy(panel,
			       panel->reset_awake ? chip->reset_awake_us : chip->reset_asleep_us,
			       "reset");
	}
}

static bool supplied(const struct sim_panel *panel)
{
	return sim_pin_level(panel->board, panel->set.power_pin, true) &&
	       sim_pin_level(panel->board, panel->set.io_power_pin, true);
}

/* Returns true if the power has just come on. */
static bool set_power(struct sim_panel *panel, bool powered)
{
	if (powered == panel->powered)
		return false;

	panel->powered = powered;
	sim_log_event(panel, powered ? "power-on" : "power-off");
	sim_panel_reset(panel, SIM_RESET_POWER);
	if (powered)
		sim_glass_scramble(panel);
	update_reset(panel);

	return powered;
}

void sim_panel_start(struct sim_panel *panel)
{
	panel->now = ktime_get_ns();
	panel->scan.end = SIM_NEVER;
	panel->scan.latch = SIM_NEVER;
	panel->serial.selected = panel->set.no_cs && sim_panel_is_serial(panel);
	panel->serial.clock_low = panel->set.clock_starts_low;
	sim_panel_reset(panel, SIM_RESET_POWER);
	set_power(panel, supplied(panel) && !panel->set.power_cut);
}

/* A driver cannot know of an injected power loss, so it need not wait after one. */
void sim_panel_settings_changed(struct sim_panel *panel)
{
	if (panel->set.brown_out)
		set_power(panel, false);
	panel->set.brown_out = 0;
	set_power(panel, supplied(panel) && !panel->set.power_cut);
	apply_registers(panel);
}

void sim_panel_pins_changed(struct sim_panel *panel, u64 changed)
{
	const struct sim_panel_settings *set = &panel->set;

	if (!sim_panel_is_serial(panel))
		sim_parallel_pins_changed(panel, changed);
	else if (panel->serial.listening && (changed & sim_pin_mask(set->dc_pin)))
		sim_breach(panel, SIM_BREACH_BUS, "D/C moved during a transfer");

	if (!(changed & (sim_pin_mask(set->power_pin) | sim_pin_mask(set->io_power_pin) |
			 sim_pin_mask(set->reset_pin) | sim_pin_mask(set->backlight_pin))))
		return;

	sim_panel_sync(panel);
	if (set_power(panel, supplied(panel) && !set->power_cut)) {
		panel->needs_reset = true;
		sim_panel_busy(panel, panel->chip->power_on_us, "power-on");
	}
	update_reset(panel);
	update_backlight(panel);
}

/* Puts the panel's outputs into @levels. */
void sim_panel_drive_pins(struct sim_panel *panel, u64 *levels)
{
	u64 te = sim_pin_mask(panel->set.te_pin);

	if (te)
		*levels = (*levels & ~te) | (sim_te_level(panel, ktime_get_ns()) ? te : 0);
	if (!sim_panel_is_serial(panel))
		sim_parallel_drive_pins(panel, levels);
}

bool sim_panel_accepts_traffic(struct sim_panel *panel, u64 time)
{
	sim_scan_advance(panel, time);

	if (!panel->powered && !supplied(panel))
		sim_breach(panel, SIM_BREACH_POWER, "traffic while the supply is off");
	else if (panel->in_reset)
		sim_breach(panel, SIM_BREACH_DELAY, "traffic while reset is low");

	return panel->powered && !panel->in_reset;
}

/* Returns @byte as it arrives. A bit error strikes once, in the first byte of its @kind. */
static u8 received(struct sim_panel *panel, int kind, u8 byte)
{
	struct sim_panel_settings *set = &panel->set;

	if (set->bit_error != kind ||
	    (set->bit_error_opcode != SIM_NONE && set->bit_error_opcode != panel->opcode))
		return byte;

	set->bit_error = SIM_ERROR_NONE;

	return byte ^ set->bit_error_mask;
}

void sim_panel_command(struct sim_panel *panel, u8 byte, u64 time)
{
	sim_scan_advance(panel, time);

	panel->just_reset = false;
	panel->pixels.active = false;
	panel->reply.active = false;
	panel->opcode = byte;
	panel->chip->command(panel, received(panel, SIM_ERROR_COMMAND, byte));
}

void sim_panel_data(struct sim_panel *panel, const u8 *bytes, unsigned int len,
		    struct sim_pace pace)
{
	unsigned int i;

	for (i = 0; i < len && !panel->pixels.active; i++) {
		sim_scan_advance(panel, sim_pace_skip(pace, i).time);
		panel->chip->parameter(panel, received(panel, SIM_ERROR_PARAMETER, bytes[i]));
	}

	if (i < len && panel->set.bit_error == SIM_ERROR_PIXEL) {
		u8 byte = received(panel, SIM_ERROR_PIXEL, bytes[i]);

		sim_pixels_write(panel, &byte, 1, sim_pace_skip(pace, i++));
	}

	if (i < len)
		sim_pixels_write(panel, bytes + i, len - i, sim_pace_skip(pace, i));
}
