// SPDX-License-Identifier: GPL-2.0-or-later
/* Sitronix ST7787, from datasheet v1.6. */

#include "chips/dcs.h"

enum {
	FRMCTR1 = 0xb1, FRMCTR2 = 0xb2, FRMCTR3 = 0xb3, VSYNCOUT = 0xbc, VSYNCIN = 0xbd,
	VMCTR1 = 0xc5, VMCTR2 = 0xc6,
};

#define OSCILLATOR_HZ	1200000

static const struct sim_dcs_command st7787_commands[] = {
	/* 10.1 */
	{ RDDID, 0, DCS_READ },
	{ RDDSDR, 0, DCS_READ },
	{ GAMSET, 1, 0, { 0x01 } },
	{ CASET, 4, 0, { 0x00, 0x00, 0x00, 0xef } },
	{ RASET, 4, 0, { 0x00, 0x00, 0x01, 0x3f } },
	/* 9.18 describes the table but gives no opcode; this is the one of DCS. */
	{ RGBSET, 128, DCS_KEPT },
	{ PTLAR, 4, 0, { 0x00, 0x00, 0x01, 0x3f } },
	{ VSCRDEF, 6, 0, { 0x00, 0x00, 0x01, 0x40, 0x00, 0x00 } },
	{ VSCSAD, 2, DCS_NO_PARTIAL },
	{ IDMON, 0, DCS_NO_PARTIAL },
	{ COLMOD, 1, DCS_KEPT | DCS_NO_PARTIAL, { 0x66 } },
	{ RDID1, 0, DCS_READ | DCS_NO_PARTIAL },
	{ RDID2, 0, DCS_READ | DCS_NO_PARTIAL },
	{ RDID3, 0, DCS_READ | DCS_NO_PARTIAL },
	/* 10.2 */
	{ 0xb0, 1, DCS_VENDOR },
	{ FRMCTR1, 3, DCS_VENDOR, { 0x36, 0x02, 0x02 } },
	{ FRMCTR2, 3, DCS_VENDOR, { 0x38, 0x02, 0x02 } },
	{ FRMCTR3, 6, DCS_VENDOR, { 0x36, 0x02, 0x02, 0x38, 0x02, 0x02 } },
	{ 0xb4, 1, DCS_VENDOR, { 0x02 } },
	{ 0xb5, 4, DCS_VENDOR, { 0x00, 0x02, 0x09 } },
	{ 0xb6, 2, DCS_VENDOR, { 0x02, 0x02 } },
	/* A module with EXTC low would be useless if these were locked too. */
	{ VSYNCOUT }, { VSYNCIN },
	{ 0xc0, 1, DCS_VENDOR, { 0x10 } },
	{ 0xc1, 2, DCS_VENDOR, { 0xc8, 0x00 } },
	{ 0xc2, 5, DCS_VENDOR, { 0x01, 0xb3, 0x83, 0x00, 0x00 } },
	{ 0xc3, 5, DCS_VENDOR, { 0x01, 0x00, 0x00, 0x00, 0x00 } },
	{ 0xc4, 5, DCS_VENDOR, { 0x01, 0xb3, 0x03, 0x00, 0x00 } },
	{ VMCTR1, 3, DCS_VENDOR, { 0x28, 0x28, 0x00 } },
	{ VMCTR2, 2, DCS_VENDOR, { 0x06, 0x00 } },
	{ 0xde, 1, DCS_VENDOR | DCS_NO_SLEEP },
	{ 0xe0, 13, DCS_VENDOR },
	{ 0xe1, 13, DCS_VENDOR },
	{ 0xfb, 1, DCS_VENDOR | DCS_NO_SLEEP, { 0x7f } },
	{ 0x3f, 0, DCS_NVM }, { 0xd0, 0, DCS_NVM }, { 0xd1, 0, DCS_NVM }, { 0xd2, 0, DCS_NVM },
	{ 0xdf, 0, DCS_NVM }, { 0xfa, 0, DCS_NVM },
};

/* 9.17.1, 9.18: the table suits 16 bits a pixel, and only a hardware reset loads it. */
static void st7787_reset(struct sim_panel *panel, enum sim_reset kind)
{
	u8 *table = dcs_reg(panel, RGBSET);
	unsigned int i;

	to_dcs(panel)->external_sync = panel->set.external_sync;
	if (kind == SIM_RESET_SOFT)
		return;

	for (i = 0; i < 32; i++) {
		table[i] = i ? 2 * i + 1 : 0;
		table[96 + i] = table[i];
	}
	for (i = 0; i < 64; i++)
		table[32 + i] = i;
}

/* 10.2.2 */
static unsigned int line_clocks(const u8 *rate)
{
	return (rate[0] & 0x7f) + 2;
}

static void check_rate(struct sim_panel *panel, const u8 *rate)
{
	unsigned int lines = panel->chip->rows + (rate[1] & 0x1f) + (rate[2] & 0x1f);
	unsigned int hz = DIV_ROUND_CLOSEST(OSCILLATOR_HZ, line_clocks(rate) * lines);

	if (hz < 57 || hz > 63)
		sim_breach(panel, SIM_BREACH_VALUE, "%u Hz is not within 5 %% of 60 Hz", hz);
}

static void st7787_written(struct sim_panel *panel, u8 opcode)
{
	u8 *reg = dcs_reg(panel, opcode);
	unsigned int i;

	switch (opcode) {
	case SLPOUT:
		to_dcs(panel)->external_sync = panel->set.external_sync;
		break;
	case VSYNCOUT:
	case VSYNCIN:
		to_dcs(panel)->external_sync = opcode == VSYNCIN;
		break;
	case RGBSET:
		for (i = 0; i < DCS_MAX_PARAMS; i++)
			reg[i] &= 0x3f;
		break;
	case FRMCTR1:
	case FRMCTR2:
		check_rate(panel, reg);
		break;
	case VMCTR1:
	case VMCTR2:
		/* 10.2.15, 10.2.16 */
		if (max(reg[0] & 0x7f, reg[1] & 0x7f) > (opcode == VMCTR1 ? 100 : 40))
			sim_breach(panel, SIM_BREACH_VALUE, "VCOM codes %2ph", reg);
		break;
	}
}

static void st7787_setup(struct sim_panel *panel, struct sim_setup *setup)
{
	struct sim_dcs *dcs = to_dcs(panel);
	const u8 *rate = dcs_reg(panel, dcs->idle ? FRMCTR2 : dcs->partial ? FRMCTR3 : FRMCTR1);

	sim_dcs_timing(panel, &setup->timing, sim_line_q(line_clocks(rate), OSCILLATOR_HZ),
		       rate[1] & 0x1f, rate[2] & 0x1f);
	setup->colour_table = dcs_reg(panel, RGBSET);
}

static const struct sim_dcs_chip st7787_dcs = {
	.commands = st7787_commands,
	.command_count = ARRAY_SIZE(st7787_commands),
	.id = 0xffffff,
	.formats = { [3] = SIM_RGB444, [5] = SIM_RGB565, [6] = SIM_RGB666 },
	.settle_us = 120000,	/* 10.1.2, 10.1.11, 10.1.12 */
	.slpout_reloads = true,
	.reset = st7787_reset,
	.written = st7787_written,
	.setup = st7787_setup,
};

const struct sim_chip sim_st7787 = {
	SIM_DCS_CHIP(&st7787_dcs),
	.name = "ST7787",
	.columns = 240,
	.rows = 320,
	.buses = BIT(SIM_BUS_3LINE) | BIT(SIM_BUS_8080_8) | BIT(SIM_BUS_8080_16) |
		 BIT(SIM_BUS_6800_8) | BIT(SIM_BUS_6800_16),
	/* 8.1 to 8.3 */
	.serial_write_ns = 66,
	.serial_read_ns = 150,
	.parallel_write_ns = 66,
	.parallel_read_ns = 160,
	/* 9.17 */
	.power_on_us = 10,
	.reset_pulse_us = 30,
	.reset_asleep_us = 120000,
	.reset_awake_us = 120000,
};
