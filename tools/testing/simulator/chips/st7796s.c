// SPDX-License-Identifier: GPL-2.0-or-later
/* Sitronix ST7796S, from datasheet V1.2. */

#include "chips/dcs.h"

enum {
	IFMODE = 0xb0, FRMCTR1 = 0xb1, FRMCTR2 = 0xb2, FRMCTR3 = 0xb3, BPC = 0xb5, DFC = 0xb6,
	EM = 0xb7, PWR2 = 0xc1, RDID4 = 0xd3, CSCON = 0xf0,
};

#define IFMODE_SDA	BIT(7)
#define DFC_GS		BIT(6)
#define DFC_SS		BIT(5)
#define EM_GATES	0x0e
#define EM_GATES_NORMAL	0x06
#define BOTH_KEYS	3

#define OSCILLATOR_HZ	10000000

static const struct sim_dcs_command st7796s_commands[] = {
	/* 9.2 */
	{ RDDID, 0, DCS_READ },
	{ RDDSDR, 0, DCS_READ },
	{ CASET, 4, 0, { 0x00, 0x00, 0x01, 0x3f } },
	{ RASET, 4, 0, { 0x00, 0x00, 0x01, 0xdf } },
	{ PTLAR, 4, 0, { 0x00, 0x00, 0x01, 0xdf } },
	{ VSCRDEF, 6, 0, { 0x00, 0x00, 0x01, 0xe0, 0x00, 0x00 } },
	{ VSCSAD, 2 },
	{ COLMOD, 1, DCS_KEPT, { 0x06 } },
	{ WRMEMC },
	{ RDMEMC, 0, DCS_UNSIMULATED },
	{ STE, 2 }, { GSCAN, 0, DCS_READ },
	{ WRDISBV, 1 }, { RDDISBV, 0, DCS_READ },
	{ WRCTRLD, 1 }, { RDCTRLD, 0, DCS_READ },
	{ WRCACE, 1 }, { RDCABC, 0, DCS_READ },
	{ WRCABCMB, 1 }, { RDCABCMB, 0, DCS_READ },
	{ RDID1, 0, DCS_READ }, { RDID2, 0, DCS_READ }, { RDID3, 0, DCS_READ },
	/* 9.3 */
	{ IFMODE, 1, DCS_VENDOR },
	{ FRMCTR1, 2, DCS_VENDOR, { 0xa0, 0x10 } },
	{ FRMCTR2, 2, DCS_VENDOR, { 0x00, 0x10 } },
	{ FRMCTR3, 2, DCS_VENDOR, { 0x00, 0x10 } },
	{ 0xb4, 1, DCS_VENDOR, { 0x01 } },
	{ BPC, 4, DCS_VENDOR, { 0x02, 0x02, 0x00, 0x04 } },
	{ DFC, 3, DCS_VENDOR, { 0x80, 0x02, 0x3b } },
	{ EM, 1, DCS_VENDOR, { EM_GATES_NORMAL } },
	{ 0xc0, 2, DCS_VENDOR, { 0x80, 0x25 } },
	{ PWR2, 1, DCS_VENDOR, { 0x13 } },
	{ 0xc2, 1, DCS_VENDOR },
	{ 0xc5, 1, DCS_VENDOR, { 0x1c } },
	{ 0xc6, 1, DCS_VENDOR },
	{ RDID4, 0, DCS_UNSIMULATED },
	{ PVGAMCTRL, 14, DCS_VENDOR }, { NVGAMCTRL, 14, DCS_VENDOR },
	{ 0xe2, 64, DCS_VENDOR }, { 0xe3, 64, DCS_VENDOR },
	{ 0xe8, 8, DCS_VENDOR, { 0x40, 0x8a, 0x00, 0x00, 0x25, 0x0a, 0x38, 0x33 } },
	{ CSCON, 1 },
	{ 0xfb, 1, DCS_UNSIMULATED },
	{ 0xd0, 0, DCS_NVM }, { 0xd1, 0, DCS_NVM },
};

/* 9.3.23 does not say which commands each key opens, so all need both. */
static bool st7796s_unlocked(struct sim_panel *panel, u8 opcode)
{
	return to_dcs(panel)->keys == BOTH_KEYS;
}

static void take_key(struct sim_dcs *dcs, u8 key)
{
	dcs->keys |= (key == 0xc3) | (key == 0x96) << 1;
	dcs->keys &= ~((key == 0x3c) | (key == 0x69) << 1);
}

static void st7796s_written(struct sim_panel *panel, u8 opcode)
{
	const u8 *reg = dcs_reg(panel, opcode);

	if (opcode == CSCON)
		take_key(to_dcs(panel), reg[0]);
	else if (opcode == BPC && (reg[0] < 2 || reg[1] < 2))
		sim_breach(panel, SIM_BREACH_VALUE, "a porch of under 2 lines");
	else if (opcode == PWR2 && (reg[0] & 0x7f) > 0x27)
		sim_breach(panel, SIM_BREACH_VALUE, "VRH %02Xh is reserved", reg[0]);
	else if (opcode == EM && (reg[0] & EM_GATES) != EM_GATES_NORMAL)
		sim_breach(panel, SIM_BREACH_VALUE, "EM's DSTB, GON and DTE are not simulated");
}

/* 9.3.1: a serial reply goes to SDA or to SDO, as IFMODE says. It is lost on the other. */
static bool st7796s_read(struct sim_panel *panel, u8 opcode)
{
	bool on_sda = *dcs_reg(panel, IFMODE) & IFMODE_SDA;

	return sim_panel_is_serial(panel) && on_sda != (panel->set.read_line == SIM_READ_SDA);
}

/* 9.3.7 */
static u8 st7796s_mapping(struct sim_panel *panel)
{
	return *dcs_reg(panel, MADCTL) ^ (dcs_reg(panel, DFC)[1] & DFC_SS ? MADCTL_MX : 0);
}

static void st7796s_setup(struct sim_panel *panel, struct sim_setup *setup)
{
	static const enum sim_widening widenings[] = {
		SIM_WIDEN_ZERO, SIM_WIDEN_ONE, SIM_WIDEN_MSB, SIM_WIDEN_GREEN,
	};
	const u8 *porch = dcs_reg(panel, BPC), *gates = dcs_reg(panel, DFC);
	struct sim_dcs *dcs = to_dcs(panel);
	u8 rtn = dcs_reg(panel, dcs->idle ? FRMCTR2 : dcs->partial ? FRMCTR3 : FRMCTR1)[1];
	u8 rate = *dcs_reg(panel, FRMCTR1);

	/* 9.3.2. Idle and partial mode have no formula, so this one stands in. */
	sim_dcs_timing(panel, &setup->timing,
		       sim_line_q((168 + (rtn & 0x1f) + 32 * (15 - (rate >> 4))) << (rate & 3),
				  OSCILLATOR_HZ), porch[0], porch[1]);
	sim_dcs_move_te(panel, &setup->timing);

	setup->led_on = setup->awake && sim_dcs_brightness(panel);
	setup->widening = widenings[*dcs_reg(panel, EM) >> 6];
	setup->view.gates = umin(8 * ((gates[2] & 0x3f) + 1), panel->chip->rows);
	setup->view.reflected = gates[1] & DFC_GS;
}

static void st7796s_show(struct sim_panel *panel, struct seq_file *m)
{
	seq_printf(m, "locked: %d\n", !to_dcs(panel)->keys);
}

static const struct sim_dcs_chip st7796s_dcs = {
	.commands = st7796s_commands,
	.command_count = ARRAY_SIZE(st7796s_commands),
	.formats = { [5] = SIM_RGB565, [6] = SIM_RGB666, [7] = SIM_RGB666 },
	.settle_us = 5000,	/* 9.2.2, 9.2.12, 9.2.13 */
	.sleep_gap_us = 120000,
	.unlocked = st7796s_unlocked,
	.written = st7796s_written,
	.read = st7796s_read,
	.mapping = st7796s_mapping,
	.setup = st7796s_setup,
	.show = st7796s_show,
};

const struct sim_chip sim_st7796s = {
	SIM_DCS_CHIP(&st7796s_dcs),
	.name = "ST7796S",
	.columns = 320,
	.rows = 480,
	.buses = BIT(SIM_BUS_4LINE) | BIT(SIM_BUS_3LINE) | BIT(SIM_BUS_8080_8) |
		 BIT(SIM_BUS_8080_16),
	/* 7.4 */
	.serial_write_ns = 66,
	.serial_read_ns = 150,
	.parallel_write_ns = 66,
	.parallel_read_ns = 160,
	.reset_pulse_us = 10,
	.reset_asleep_us = 5000,
	.reset_awake_us = 120000,
};
