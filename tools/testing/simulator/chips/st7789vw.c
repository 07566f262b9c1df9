// SPDX-License-Identifier: GPL-2.0-or-later
/* Sitronix ST7789VW, from datasheet V1.0. */

#include <linux/bitfield.h>

#include "chips/dcs.h"

enum {
	RAMCTRL = 0xb0, PORCTRL = 0xb2, FRCTRL1 = 0xb3, LCMCTRL = 0xc0, VRHS = 0xc3,
	FRCTRL2 = 0xc6, CMD2EN = 0xdf, GATECTRL = 0xe4, SPI2EN = 0xe7,
};

#define RAMCTRL_RM_DM	0x13
#define RAMCTRL_EPF	GENMASK(5, 4)
#define RAMCTRL_ENDIAN	BIT(3)
#define RAMCTRL_MDT	GENMASK(1, 0)
#define FRCTRL1_FRSEN	BIT(4)
#define FRCTRL1_DIV	GENMASK(1, 0)
#define SPI2EN_2LANE	BIT(4)

#define LCMCTRL_INITIAL	0x2c
#define LCMCTRL_XMY	BIT(6)
#define LCMCTRL_XBGR	BIT(5)
#define LCMCTRL_XINV	BIT(4)
#define LCMCTRL_XMX	BIT(3)
#define LCMCTRL_XMV	BIT(1)
#define LCMCTRL_XGS	BIT(0)

#define OSCILLATOR_HZ	10000000

#define GAMMA	{ 0x70, 0x2c, 0x2e, 0x15, 0x10, 0x09, 0x48, 0x33, 0x53, 0x0b, 0x19, 0x18, \
		  0x20, 0x25 }

static const struct sim_dcs_command st7789vw_commands[] = {
	/* 9.1 */
	{ RDDID, 0, DCS_READ },
	{ RDDSDR, 0, DCS_READ },
	{ GAMSET, 1, 0, { 0x01 } },
	{ CASET, 4, 0, { 0x00, 0x00, 0x00, 0xef } },
	{ RASET, 4, 0, { 0x00, 0x00, 0x01, 0x3f } },
	{ PTLAR, 4, 0, { 0x00, 0x00, 0x01, 0x3f } },
	{ VSCRDEF, 6, 0, { 0x00, 0x00, 0x01, 0x40, 0x00, 0x00 } },
	{ VSCSAD, 2 },
	{ COLMOD, 1, DCS_KEPT, { 0x06 } },
	{ WRMEMC },
	{ RDMEMC, 0, DCS_UNSIMULATED },
	{ STE, 2 }, { GSCAN, 0, DCS_READ },
	{ WRDISBV, 1 }, { RDDISBV, 0, DCS_READ },
	{ WRCTRLD, 1 }, { RDCTRLD, 0, DCS_READ },
	{ WRCACE, 1 }, { RDCABC, 0, DCS_READ },
	{ WRCABCMB, 1 }, { RDCABCMB, 0, DCS_READ },
	{ 0x68, 0, DCS_READ },
	{ RDID1, 0, DCS_READ }, { RDID2, 0, DCS_READ }, { RDID3, 0, DCS_READ },
	/* 9.2 */
	{ RAMCTRL, 2, DCS_VENDOR, { 0x00, 0xf0 } },
	{ 0xb1, 3, DCS_VENDOR, { 0x40, 0x02, 0x14 } },
	{ PORCTRL, 5, DCS_VENDOR, { 0x0c, 0x0c, 0x00, 0x33, 0x33 } },
	{ FRCTRL1, 3, DCS_VENDOR, { 0x00, 0x0f, 0x0f } },
	{ 0xb5, 1, DCS_VENDOR },
	{ 0xb7, 1, DCS_VENDOR, { 0x35 } },
	{ 0xb8, 4, DCS_VENDOR, { 0x2a, 0x2b, 0x22, 0x75 } },
	{ 0xba, 1, DCS_VENDOR },
	{ 0xbb, 1, DCS_VENDOR, { 0x20 } },
	{ 0xbc, 1, DCS_VENDOR, { 0xff } },
	{ 0xbd, 1, DCS_VENDOR, { 0xff } },
	{ LCMCTRL, 1, DCS_VENDOR, { LCMCTRL_INITIAL } },
	{ 0xc1, 3, DCS_VENDOR, { 0x85, 0x85, 0x52 } },
	{ 0xc2, 2, DCS_VENDOR, { 0x01, 0xff } },
	{ VRHS, 1, DCS_VENDOR, { 0x0b } },
	{ 0xc4, 1, DCS_VENDOR, { 0x20 } },
	{ 0xc5, 1, DCS_VENDOR, { 0x20 } },
	{ FRCTRL2, 1, DCS_VENDOR, { 0x0f } },
	{ 0xc7, 1, DCS_VENDOR },
	{ 0xc8, 1, DCS_VENDOR, { 0x08 } },
	{ 0xca, 1, DCS_VENDOR, { 0x0f } },
	{ 0xcc, 1, DCS_VENDOR, { 0x02 } },
	{ 0xd0, 2, DCS_VENDOR, { 0xa4, 0xa1 } },
	{ 0xd2, 1, DCS_VENDOR },
	{ CMD2EN, 4, DCS_VENDOR, { 0x5a, 0x69, 0x02, 0x00 } },
	{ PVGAMCTRL, 14, DCS_VENDOR, GAMMA },
	{ NVGAMCTRL, 14, DCS_VENDOR, GAMMA },
	{ 0xe2, 64, DCS_VENDOR },
	{ 0xe3, 64, DCS_VENDOR },
	{ GATECTRL, 3, DCS_VENDOR, { 0x27, 0x00, 0x10 } },
	{ SPI2EN, 1, DCS_VENDOR },
	{ 0xe8, 1, DCS_VENDOR, { 0x93 } },
	{ 0xe9, 3, DCS_VENDOR, { 0x11, 0x11, 0x08 } },
	{ 0xec, 0, DCS_NVM }, { 0xfa, 0, DCS_NVM }, { 0xfc, 0, DCS_NVM }, { 0xfe, 0, DCS_NVM },
};

/* 7.4.5: a module's NVM may override the reset values. */
static void st7789vw_reset(struct sim_panel *panel, enum sim_reset kind)
{
	if (panel->set.own_porch)
		memset(dcs_reg(panel, PORCTRL), panel->set.own_porch, 2);
}

/* 9.2.25 */
static bool st7789vw_unlocked(struct sim_panel *panel, u8 opcode)
{
	static const u8 key[] = { 0x5a, 0x69, 0x02, 0x01 };

	return panel->set.extc || opcode == CMD2EN ||
	       !memcmp(dcs_reg(panel, CMD2EN), key, sizeof(key));
}

static void st7789vw_written(struct sim_panel *panel, u8 opcode)
{
	const u8 *reg = dcs_reg(panel, opcode);

	if (opcode == PORCTRL && (!(reg[0] & 0x7f) || !(reg[1] & 0x7f)))
		sim_breach(panel, SIM_BREACH_VALUE, "a porch of no lines");
	else if (opcode == VRHS && reg[0] > 0x27)
		sim_breach(panel, SIM_BREACH_VALUE, "VRHS %02Xh is reserved", reg[0]);
	else if (opcode == RAMCTRL && ((reg[0] & RAMCTRL_RM_DM) || (reg[1] & RAMCTRL_MDT)))
		sim_breach(panel, SIM_BREACH_VALUE, "RAMCTRL's RM, DM and MDT are not simulated");
	else if (opcode == SPI2EN && (reg[0] & SPI2EN_2LANE))
		sim_breach(panel, SIM_BREACH_VALUE, "two data lanes are not simulated");
}

/* 9.2.12: each bit of LCMCTRL reverses a setting. Panels are built for its reset value. */
static u8 reversals(struct sim_panel *panel)
{
	return *dcs_reg(panel, LCMCTRL) ^ LCMCTRL_INITIAL;
}

static u8 st7789vw_mapping(struct sim_panel *panel)
{
	u8 reversed = reversals(panel);

	return *dcs_reg(panel, MADCTL) ^ (reversed & LCMCTRL_XMY ? MADCTL_MY : 0) ^
	       (reversed & LCMCTRL_XMX ? MADCTL_MX : 0) ^ (reversed & LCMCTRL_XMV ? MADCTL_MV : 0) ^
	       (reversed & LCMCTRL_XBGR ? MADCTL_BGR : 0);
}

/* 9.2.3, 9.2.4, 9.2.18 */
static void set_timing(struct sim_panel *panel, struct sim_timing *timing)
{
	const u8 *porch = dcs_reg(panel, PORCTRL), *rates = dcs_reg(panel, FRCTRL1);
	unsigned int back = porch[0] & 0x7f, front = porch[1] & 0x7f, divider = 1;
	struct sim_dcs *dcs = to_dcs(panel);
	u8 rate = *dcs_reg(panel, FRCTRL2);

	if ((dcs->idle || dcs->partial) && (rates[0] & FRCTRL1_FRSEN)) {
		rate = rates[dcs->idle ? 1 : 2];
		divider = BIT(rates[0] & FRCTRL1_DIV);
	}
	if ((dcs->idle || dcs->partial) && (porch[2] & 1)) {
		back = dcs->idle ? 4 * (porch[3] >> 4) : porch[4] >> 4;
		front = dcs->idle ? 4 * (porch[3] & 0xf) : porch[4] & 0xf;
	}
	sim_dcs_timing(panel, timing,
		       sim_line_q(divider * (250 + 16 * (rate & 0x1f)), OSCILLATOR_HZ),
		       front, back);
	sim_dcs_move_te(panel, timing);
}

static void st7789vw_setup(struct sim_panel *panel, struct sim_setup *setup)
{
	static const enum sim_widening widenings[] = {
		SIM_WIDEN_ZERO, SIM_WIDEN_ONE, SIM_WIDEN_MSB, SIM_WIDEN_GREEN,
	};
	const u8 *gates = dcs_reg(panel, GATECTRL);
	u8 ram = dcs_reg(panel, RAMCTRL)[1];

	set_timing(panel, &setup->timing);
	setup->led_on = setup->awake && sim_dcs_brightness(panel);

	/* 9.2.1 */
	setup->widening = widenings[FIELD_GET(RAMCTRL_EPF, ram)];
	if (setup->format == SIM_RGB565 && (ram & RAMCTRL_ENDIAN) &&
	    (sim_panel_is_serial(panel) ? panel->set.serial_endian : !sim_panel_is_16bit(panel)))
		setup->format = SIM_RGB565_LE;

	/* 9.2.30 */
	setup->view.gates = umin(8 * ((gates[0] & 0x3f) + 1), panel->chip->rows);
	setup->view.first_gate = 8 * (gates[1] & 0x3f);
	setup->view.reflected = (gates[2] ^ reversals(panel)) & LCMCTRL_XGS;
	setup->view.inverted ^= !!(reversals(panel) & LCMCTRL_XINV);
}

static const struct sim_dcs_chip st7789vw_dcs = {
	.commands = st7789vw_commands,
	.command_count = ARRAY_SIZE(st7789vw_commands),
	.id = 0x858552,
	.formats = { [3] = SIM_RGB444, [5] = SIM_RGB565, [6] = SIM_RGB666, [7] = SIM_RGB666 },
	.settle_us = 5000,	/* 9.1.11, 9.1.12 */
	.sleep_gap_us = 120000,
	.reset = st7789vw_reset,
	.unlocked = st7789vw_unlocked,
	.written = st7789vw_written,
	.mapping = st7789vw_mapping,
	.setup = st7789vw_setup,
};

const struct sim_chip sim_st7789vw = {
	SIM_DCS_CHIP(&st7789vw_dcs),
	.name = "ST7789VW",
	.columns = 240,
	.rows = 320,
	.buses = BIT(SIM_BUS_4LINE) | BIT(SIM_BUS_3LINE) | BIT(SIM_BUS_8080_8) |
		 BIT(SIM_BUS_8080_16),
	/* 7.4 */
	.serial_write_ns = 16,
	.serial_read_ns = 150,
	.parallel_write_ns = 66,
	.parallel_read_ns = 160,
	.reset_pulse_us = 10,
	.reset_asleep_us = 5000,
	.reset_awake_us = 120000,
};
