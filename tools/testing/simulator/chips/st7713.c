// SPDX-License-Identifier: GPL-2.0-or-later
/* Sitronix ST7713, from datasheet v1.6. */

#include "chips/dcs.h"

enum { FRMCTR1 = 0xb1, FRMCTR2 = 0xb2, FRMCTR3 = 0xb3, VMCTR1 = 0xc5, RDID4 = 0xd3 };

/* The datasheet gives no frequency. With this one, the reset values give 9.13.2's 58.9 Hz. */
#define OSCILLATOR_HZ	193663
#define DISPOFF_US	50000	/* 10.1.18 */

static const struct sim_dcs_command st7713_commands[] = {
	/* 10.1. The default areas that 9.17 gives are those of a smaller memory. */
	{ RDDID, 0, DCS_READ },
	{ RDDSDR, 0, DCS_READ },
	{ GAMSET, 1, 0, { 0x01 } },
	{ CASET, 4, 0, { 0x00, 0x00, 0x00, 0x7f } },
	{ RASET, 4, 0, { 0x00, 0x00, 0x00, 0x7f } },
	{ PTLAR, 4, 0, { 0x00, 0x00, 0x00, 0x7f } },
	{ VSCRDEF, 6, 0, { 0x00, 0x00, 0x00, 0x80, 0x00, 0x00 } },
	{ VSCSAD, 2, DCS_NO_PARTIAL },
	{ IDMON, 0, DCS_NO_PARTIAL },
	{ COLMOD, 1, DCS_KEPT | DCS_NO_PARTIAL, { 0x66 } },
	{ RDID1, 0, DCS_READ | DCS_NO_PARTIAL },
	{ RDID2, 0, DCS_READ | DCS_NO_PARTIAL },
	{ RDID3, 0, DCS_READ | DCS_NO_PARTIAL },
	/* 10.2 */
	{ 0xb0, 1, DCS_VENDOR },
	{ FRMCTR1, 3, DCS_VENDOR, { 0x06, 0x03, 0x02 } },
	{ FRMCTR2, 3, DCS_VENDOR, { 0x06, 0x03, 0x02 } },
	{ FRMCTR3, 6, DCS_VENDOR, { 0x06, 0x03, 0x02, 0x06, 0x03, 0x02 } },
	{ 0xb4, 1, DCS_VENDOR, { 0x02 } },
	{ 0xb5, 4, DCS_VENDOR },
	{ 0xb6, 2, DCS_VENDOR, { 0x16, 0x02 } },
	{ 0xc0, 2, DCS_VENDOR },
	{ 0xc1, 1, DCS_VENDOR },
	{ 0xc2, 2, DCS_VENDOR },
	{ 0xc3, 2, DCS_VENDOR },
	{ 0xc4, 2, DCS_VENDOR },
	{ VMCTR1, 2, DCS_VENDOR },
	{ 0xc7, 1, DCS_VENDOR },
	{ RDID4, 0, DCS_VENDOR | DCS_READ },
	{ 0xe0, 13, DCS_VENDOR },
	{ 0xe1, 13, DCS_VENDOR },
	{ 0xf5, 1, DCS_VENDOR },
	{ 0xf6, 1, DCS_VENDOR },
	{ 0xd1, 0, DCS_NVM }, { 0xd2, 0, DCS_NVM }, { 0xd9, 0, DCS_NVM }, { 0xde, 0, DCS_NVM },
	{ 0xdf, 0, DCS_NVM },
};

static void st7713_written(struct sim_panel *panel, u8 opcode)
{
	const u8 *reg = dcs_reg(panel, opcode);
	unsigned int porches = (reg[1] & 0xf) + (reg[2] & 0xf);

	if (opcode == DISPOFF && panel->setup.display_on)
		sim_panel_busy(panel, DISPOFF_US, "DISPOFF");
	else if (opcode >= FRMCTR1 && opcode <= FRMCTR3 && (porches <= 1 || porches > 22))
		sim_breach(panel, SIM_BREACH_VALUE, "%u porch lines in %02Xh", porches, opcode);
	else if (opcode == VMCTR1 && ((reg[0] & 0x7f) > 100 || (reg[1] & 0x7f) > 100))
		sim_breach(panel, SIM_BREACH_VALUE, "VCOM codes %02Xh %02Xh", reg[0], reg[1]);
}

/* 10.2.17 */
static bool st7713_read(struct sim_panel *panel, u8 opcode)
{
	if (opcode == RDID4)
		sim_dcs_reply(panel, 0x03200100, 4, panel->set.status_dummy);

	return opcode == RDID4;
}

/* 10.2.2 */
static void st7713_setup(struct sim_panel *panel, struct sim_setup *setup)
{
	struct sim_dcs *dcs = to_dcs(panel);
	const u8 *rate = dcs_reg(panel, dcs->idle ? FRMCTR2 : dcs->partial ? FRMCTR3 : FRMCTR1);

	sim_dcs_timing(panel, &setup->timing, sim_line_q((rate[0] & 0xf) + 18, OSCILLATOR_HZ),
		       rate[1] & 0xf, rate[2] & 0xf);
}

/* 9.17: the default areas after SWRESET differ from those after a hardware reset. */
static void st7713_reset(struct sim_panel *panel, enum sim_reset kind)
{
	if (kind != SIM_RESET_SOFT)
		return;

	dcs_reg(panel, CASET)[3] = 0x81;
	dcs_reg(panel, RASET)[3] = 0x81;
	dcs_reg(panel, PTLAR)[3] = 0x81;
	dcs_reg(panel, VSCRDEF)[3] = 0x82;
}

static const struct sim_dcs_chip st7713_dcs = {
	.commands = st7713_commands,
	.command_count = ARRAY_SIZE(st7713_commands),
	.id = 0x5c8000,		/* the first byte is the module maker's */
	.formats = { [3] = SIM_RGB444, [5] = SIM_RGB565, [6] = SIM_RGB666 },
	.settle_us = 120000,	/* 10.1.2, 10.1.11, 10.1.12 */
	.slpout_reloads = true,
	.reset = st7713_reset,
	.written = st7713_written,
	.read = st7713_read,
	.setup = st7713_setup,
};

const struct sim_chip sim_st7713 = {
	SIM_DCS_CHIP(&st7713_dcs),
	.name = "ST7713",
	.columns = 132,
	.rows = 132,
	.buses = BIT(SIM_BUS_4LINE) | BIT(SIM_BUS_3LINE) | BIT(SIM_BUS_8080_8) |
		 BIT(SIM_BUS_8080_16) | BIT(SIM_BUS_6800_8) | BIT(SIM_BUS_6800_16),
	/* 8 */
	.serial_write_ns = 66,
	.serial_read_ns = 150,
	.parallel_write_ns = 66,
	.parallel_read_ns = 160,
	/* 9.18.3 */
	.reset_pulse_us = 10,
	.reset_asleep_us = 120000,
	.reset_awake_us = 120000,
};
