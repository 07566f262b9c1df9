// SPDX-License-Identifier: GPL-2.0-or-later
/* The command interpreter of the DCS chips. */

#include "chips/dcs.h"

/* The datasheets of all these chips ask for this delay between a reset and SLPOUT. */
#define RESET_TO_SLPOUT_NS	(120 * NSEC_PER_MSEC)

static const struct sim_dcs_command common_commands[] = {
	{ NOP }, { SWRESET }, { SLPIN }, { SLPOUT }, { PTLON }, { NORON }, { INVOFF }, { INVON },
	{ DISPOFF }, { DISPON }, { RAMWR }, { TEOFF }, { IDMOFF }, { IDMON },
	{ RDDST, 0, DCS_READ },
	{ RDDPM, 0, DCS_READ },
	{ RDDMADCTL, 0, DCS_READ },
	{ RDDCOLMOD, 0, DCS_READ },
	{ RDDIM, 0, DCS_READ },
	{ RDDSM, 0, DCS_READ },
	{ RAMRD, 0, DCS_UNSIMULATED },
	{ TEON, 1 },
	{ MADCTL, 1, DCS_KEPT },
};

static void load_defaults(struct sim_dcs *dcs, u8 needed_flags, u8 spared_flags)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(dcs->commands); i++) {
		const struct sim_dcs_command *command = dcs->commands[i];

		if (command && (command->flags & needed_flags) == needed_flags &&
		    !(command->flags & spared_flags))
			memcpy(dcs->reg[i], command->initial, sizeof(command->initial));
	}
}

static void add_commands(struct sim_dcs *dcs, const struct sim_dcs_command *table, size_t count)
{
	for (; count; count--, table++)
		dcs->commands[table->opcode] = table;
}

void sim_dcs_reset(struct sim_panel *panel, enum sim_reset kind)
{
	const struct sim_dcs_chip *chip = panel->chip->dcs;
	struct sim_dcs *dcs = to_dcs(panel);

	memset(dcs, 0, offsetof(struct sim_dcs, reg));
	add_commands(dcs, common_commands, ARRAY_SIZE(common_commands));
	add_commands(dcs, chip->commands, chip->command_count);
	load_defaults(dcs, 0, kind == SIM_RESET_SOFT ? DCS_KEPT : 0);
	dcs->slpout_from = kind == SIM_RESET_POWER ? 0 : panel->now + RESET_TO_SLPOUT_NS;

	if (chip->reset)
		chip->reset(panel, kind);
}

static void set_sleep(struct sim_panel *panel, bool awake)
{
	const struct sim_dcs_chip *chip = panel->chip->dcs;
	const char *name = awake ? "SLPOUT" : "SLPIN";
	struct sim_dcs *dcs = to_dcs(panel);

	if (panel->now < (awake ? dcs->slpout_from : dcs->slpin_from))
		sim_breach(panel, SIM_BREACH_DELAY, "%s too soon after %s", name,
			   awake ? "a reset or SLPIN" : "SLPOUT");
	if (awake && panel->needs_reset)
		sim_breach(panel, SIM_BREACH_POWER, "SLPOUT with no reset since power-on");

	if (awake || dcs->awake)
		sim_panel_busy(panel, chip->settle_us, name);
	if (awake != dcs->awake) {
		u64 from = panel->now + (u64)chip->sleep_gap_us * NSEC_PER_USEC;

		dcs->slpin_from = awake ? from : 0;
		dcs->slpout_from = awake ? 0 : from;
	}
	if (awake) {
		dcs->self_test ^= 0xc0;
		if (chip->slpout_reloads)
			load_defaults(dcs, DCS_VENDOR, 0);
	}
	dcs->awake = awake;
}

static void begin_write(struct sim_panel *panel)
{
	u8 mapping = dcs_mapping(panel);
	struct sim_window window = {
		.fast = { dcs_address(panel, CASET, 0), dcs_address(panel, CASET, 1) },
		.slow = { dcs_address(panel, RASET, 0), dcs_address(panel, RASET, 1) },
		.exchange = mapping & MADCTL_MV,
		.reflect_x = mapping & MADCTL_MX,
		.reflect_y = mapping & MADCTL_MY,
	};

	window.fast.at = window.fast.first;
	window.slow.at = window.slow.first;
	to_dcs(panel)->window_set = true;
	sim_pixels_begin(panel, &window);
}

static void check_values(struct sim_panel *panel, u8 opcode)
{
	unsigned int rows = panel->chip->rows;
	u8 value = *dcs_reg(panel, opcode);

	switch (opcode) {
	case COLMOD:
		if (!panel->chip->dcs->formats[value & 7])
			sim_breach(panel, SIM_BREACH_VALUE, "COLMOD %02Xh", value);
		break;
	case GAMSET:
		if (!is_power_of_2(value) || value > 8)
			sim_breach(panel, SIM_BREACH_VALUE, "GAMSET %02Xh", value);
		break;
	case PTLAR:
		if (dcs_address(panel, PTLAR, 0) >= rows || dcs_address(panel, PTLAR, 1) >= rows)
			sim_breach(panel, SIM_BREACH_VALUE, "partial area outside the memory");
		break;
	case VSCSAD:
		if (!sim_dcs_scroll_valid(panel))
			sim_breach(panel, SIM_BREACH_VALUE,
				   "scroll areas do not add up to %u, or the start is outside",
				   rows);
		break;
	}
}

/* No datasheet gives the presets' tables, so those of a reset stand in for all of them. */
static void set_gamma_preset(struct sim_panel *panel, unsigned int preset)
{
	struct sim_dcs *dcs = to_dcs(panel);
	unsigned int i;

	dcs->gamma = preset;
	if (!panel->set.gamset_loads)
		return;

	for (i = PVGAMCTRL; i <= NVGAMCTRL; i++)
		memcpy(dcs->reg[i], dcs->commands[i]->initial, sizeof(dcs->commands[i]->initial));
}

static void change_modes(struct sim_panel *panel, u8 opcode)
{
	struct sim_dcs *dcs = to_dcs(panel);
	u8 value = *dcs_reg(panel, opcode);

	switch (opcode) {
	case SLPIN:
	case SLPOUT:
		set_sleep(panel, opcode == SLPOUT);
		break;
	case PTLON:
	case NORON:
		dcs->partial = opcode == PTLON;
		dcs->scrolling = false;
		break;
	case INVOFF:
	case INVON:
		dcs->inverted = opcode == INVON;
		break;
	case DISPOFF:
	case DISPON:
		dcs->display_on = opcode == DISPON;
		break;
	case IDMOFF:
	case IDMON:
		dcs->idle = opcode == IDMON;
		break;
	case TEOFF:
	case TEON:
		/* ST7789VW 9.1.27: TEON does nothing while TE is on. */
		if (!dcs->te_on)
			dcs->te_each_line = value & 1;
		dcs->te_on = opcode == TEON;
		break;
	case STE:
		dcs->te_on = true;
		break;
	case GAMSET:
		if (is_power_of_2(value) && value <= 8)
			set_gamma_preset(panel, ilog2(value));
		break;
	case VSCSAD:
		dcs->scrolling = true;
		panel->count.scrolls += dcs->scroll_start != dcs_address(panel, VSCSAD, 0);
		dcs->scroll_start = dcs_address(panel, VSCSAD, 0);
		break;
	}
}

/* Runs a command once all its parameters have arrived, or once no more will. */
static void execute(struct sim_panel *panel, u8 opcode)
{
	const struct sim_dcs_chip *chip = panel->chip->dcs;

	switch (opcode) {
	case NOP:
	case CASET:
	case RASET:
		return;
	case RAMWR:
		begin_write(panel);
		return;
	case WRMEMC:
		if (to_dcs(panel)->window_set)
			sim_pixels_resume(panel);
		return;
	case SWRESET:
		sim_log_event(panel, "soft-reset");
		sim_panel_reset(panel, SIM_RESET_SOFT);
		sim_panel_busy(panel, chip->settle_us, "SWRESET");
		return;
	}

	check_values(panel, opcode);
	change_modes(panel, opcode);
	if (chip->written)
		chip->written(panel, opcode);
	sim_panel_update(panel);
}

static bool available(struct sim_panel *panel, u8 opcode)
{
	const struct sim_dcs_chip *chip = panel->chip->dcs;
	struct sim_dcs *dcs = to_dcs(panel);
	const struct sim_dcs_command *command = dcs->commands[opcode];

	if (!command)
		sim_breach(panel, SIM_BREACH_COMMAND, "%02Xh is not a command", opcode);
	else if (command->flags & DCS_NVM)
		sim_breach(panel, SIM_BREACH_NVM, "%02Xh programs non-volatile memory", opcode);
	else if (command->flags & DCS_UNSIMULATED)
		sim_breach(panel, SIM_BREACH_COMMAND, "%02Xh is not simulated", opcode);
	else if ((command->flags & DCS_NO_PARTIAL) && dcs->partial)
		sim_breach(panel, SIM_BREACH_COMMAND, "%02Xh in partial mode", opcode);
	else if ((command->flags & DCS_NO_SLEEP) && !dcs->awake)
		sim_breach(panel, SIM_BREACH_COMMAND, "%02Xh in sleep", opcode);
	else if (command->flags & DCS_VENDOR)
		return chip->unlocked ? chip->unlocked(panel, opcode) : panel->set.extc;
	else
		return true;

	return false;
}

void sim_dcs_command(struct sim_panel *panel, u8 opcode)
{
	struct sim_dcs *dcs = to_dcs(panel);
	const struct sim_dcs_command *command = dcs->commands[opcode];

	/* The parameters that came take effect; the rest keep their values. */
	if (dcs->pending && dcs->received && dcs->received < dcs->pending->params)
		execute(panel, dcs->pending->opcode);

	panel->count.commands++;
	dcs->pending = NULL;
	dcs->received = 0;

	if (panel->now < panel->busy_until)
		sim_breach(panel, SIM_BREACH_DELAY, "%02Xh too soon after %s", opcode,
			   panel->busy_with);
	if (!available(panel, opcode))
		return;

	if (command->flags & DCS_READ) {
		sim_dcs_read(panel, opcode);
		return;
	}

	/* After a power loss that the host has not noticed, WRMEMC has no window to continue. */
	if (opcode != WRMEMC)
		dcs->pending = command;
	if (!command->params)
		execute(panel, opcode);
}

void sim_dcs_parameter(struct sim_panel *panel, u8 byte)
{
	struct sim_dcs *dcs = to_dcs(panel);
	const struct sim_dcs_command *command = dcs->pending;

	if (!command)
		return;

	if (dcs->received == command->params) {
		sim_breach(panel, SIM_BREACH_VALUE, "%02Xh takes %u parameters", command->opcode,
			   command->params);
		dcs->pending = NULL;
		return;
	}

	dcs->reg[command->opcode][dcs->received++] = byte;
	if (dcs->received == command->params)
		execute(panel, command->opcode);
}
