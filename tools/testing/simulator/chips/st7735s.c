// SPDX-License-Identifier: GPL-2.0-or-later
/* Sitronix ST7735S, from datasheet V1.1, with each size of memory that its GM pins select. */

#include "chips/dcs.h"

enum { FRMCTR1 = 0xb1, FRMCTR2 = 0xb2, FRMCTR3 = 0xb3, PWCTR1 = 0xc0, PWCTR2 = 0xc1 };

#define OSCILLATOR_HZ	850000

static const struct sim_dcs_command st7735s_commands[] = {
	/* 10.1 */
	{ RDDID, 0, DCS_READ },
	{ RDDSDR, 0, DCS_READ },
	{ GAMSET, 1, 0, { 0x01 } },
	{ CASET, 4 }, { RASET, 4 }, { PTLAR, 4 }, { VSCRDEF, 6 },
	{ RGBSET, 128, DCS_KEPT },
	{ VSCSAD, 2, DCS_NO_PARTIAL },
	{ IDMON, 0, DCS_NO_PARTIAL },
	{ COLMOD, 1, DCS_KEPT | DCS_NO_PARTIAL, { 0x06 } },
	{ RDID1, 0, DCS_READ | DCS_NO_PARTIAL },
	{ RDID2, 0, DCS_READ | DCS_NO_PARTIAL },
	{ RDID3, 0, DCS_READ | DCS_NO_PARTIAL },
	/* 10.2 */
	{ FRMCTR1, 3, DCS_VENDOR }, { FRMCTR2, 3, DCS_VENDOR }, { FRMCTR3, 6, DCS_VENDOR },
	{ 0xb4, 1, DCS_VENDOR, { 0x07 } },
	{ PWCTR1, 3, DCS_VENDOR, { 0xa8, 0x08, 0x84 } },
	{ PWCTR2, 1, DCS_VENDOR, { 0xc0 } },
	{ 0xc2, 2, DCS_VENDOR }, { 0xc3, 2, DCS_VENDOR }, { 0xc4, 2, DCS_VENDOR },
	{ 0xc5, 1, DCS_VENDOR, { 0x05 } },
	{ PVGAMCTRL, 16, DCS_VENDOR }, { NVGAMCTRL, 16, DCS_VENDOR },
	{ 0xfc, 1, DCS_VENDOR, { 0x80 } },
	{ 0xc7, 0, DCS_NVM }, { 0xd1, 0, DCS_NVM }, { 0xd2, 0, DCS_NVM }, { 0xd9, 0, DCS_NVM },
	{ 0xde, 0, DCS_NVM }, { 0xdf, 0, DCS_NVM }, { 0xf1, 0, DCS_NVM },
};

/* 10.2.1 */
static void load_rates(struct sim_panel *panel)
{
	unsigned int rows = panel->chip->rows;
	u8 porch = rows == 162 ? 0x3a : rows == 132 ? 0x3b : 0x3c;
	u8 rate[] = { rows == 132 ? 0x08 : 0x05, porch, porch };

	memcpy(dcs_reg(panel, FRMCTR1), rate, sizeof(rate));
	memcpy(dcs_reg(panel, FRMCTR2), rate, sizeof(rate));
	memcpy(dcs_reg(panel, FRMCTR3), rate, sizeof(rate));
	memcpy(dcs_reg(panel, FRMCTR3) + sizeof(rate), rate, sizeof(rate));
}

/* 9.15 */
static void st7735s_reset(struct sim_panel *panel, enum sim_reset kind)
{
	unsigned int i;

	dcs_reg(panel, CASET)[3] = panel->chip->columns - 1;
	dcs_reg(panel, RASET)[3] = panel->chip->rows - 1;
	dcs_reg(panel, PTLAR)[3] = panel->chip->rows - 1;
	dcs_reg(panel, VSCRDEF)[3] = panel->chip->rows;
	load_rates(panel);

	/* The look-up table is "random". */
	for (i = 0; kind != SIM_RESET_SOFT && i < DCS_MAX_PARAMS; i++)
		dcs_reg(panel, RGBSET)[i] = (37 * i + 11) % 64;
}

static void st7735s_written(struct sim_panel *panel, u8 opcode)
{
	u8 *reg = dcs_reg(panel, opcode);
	unsigned int i;

	if (opcode == SLPOUT)
		load_rates(panel);
	else if (opcode >= FRMCTR1 && opcode <= FRMCTR3 && !((reg[1] & 0x3f) && (reg[2] & 0x3f)))
		sim_breach(panel, SIM_BREACH_VALUE, "a porch of no lines");
	else if ((opcode == PWCTR1 && (reg[2] & 0x40)) || (opcode == PWCTR2 && (reg[0] & 3) == 3))
		sim_breach(panel, SIM_BREACH_VALUE, "%02Xh is reserved for testing", opcode);

	for (i = 0; opcode == RGBSET && i < DCS_MAX_PARAMS; i++)
		reg[i] &= 0x3f;
}

/* 10.2.1 */
static void st7735s_setup(struct sim_panel *panel, struct sim_setup *setup)
{
	struct sim_dcs *dcs = to_dcs(panel);
	const u8 *rate = dcs_reg(panel, dcs->idle ? FRMCTR2 : dcs->partial ? FRMCTR3 : FRMCTR1);

	sim_dcs_timing(panel, &setup->timing, sim_line_q(2 * (rate[0] & 0xf) + 40, OSCILLATOR_HZ),
		       rate[1] & 0x3f, (rate[2] & 0x3f) + 2);
	setup->colour_table = dcs_reg(panel, RGBSET);
}

static const struct sim_dcs_chip st7735s_dcs = {
	.commands = st7735s_commands,
	.command_count = ARRAY_SIZE(st7735s_commands),
	.id = 0x7c89f0,		/* only the first byte and the next bit are the chip's */
	.formats = { [3] = SIM_RGB444, [5] = SIM_RGB565, [6] = SIM_RGB666 },
	.settle_us = 120000,	/* 10.1.2, 10.1.11, 10.1.12 */
	.slpout_reloads = true,
	.reset = st7735s_reset,
	.written = st7735s_written,
	.setup = st7735s_setup,
};

/* The times are from 8.1 to 8.4, and 9.17. */
#define ST7735S(_columns, _rows) {							\
	SIM_DCS_CHIP(&st7735s_dcs),							\
	.name = "ST7735S",								\
	.columns = (_columns),								\
	.rows = (_rows),								\
	.buses = BIT(SIM_BUS_4LINE) | BIT(SIM_BUS_3LINE) | BIT(SIM_BUS_8080_8) |	\
		 BIT(SIM_BUS_8080_16) | BIT(SIM_BUS_6800_8) | BIT(SIM_BUS_6800_16),	\
	.serial_write_ns = 66,								\
	.serial_read_ns = 150,								\
	.parallel_write_ns = 66,							\
	.parallel_read_ns = 160,							\
	.reset_pulse_us = 10,								\
	.reset_asleep_us = 5000,							\
	.reset_awake_us = 120000,							\
}

const struct sim_chip sim_st7735s = ST7735S(132, 162);
const struct sim_chip sim_st7735s_128x160 = ST7735S(128, 160);
const struct sim_chip sim_st7735s_132x132 = ST7735S(132, 132);
