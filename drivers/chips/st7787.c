// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Sitronix ST7787: 240x320 TFT. Section numbers refer to datasheet v1.6.
 */

#include "chips/dcs.h"
#include "chips/descriptors.h"

#define ST7787_OTP_UNLOCK	0x3f
#define ST7787_RGBCTR		0xb0
#define ST7787_FRMCTR1		0xb1
#define ST7787_FRMCTR2		0xb2
#define ST7787_FRMCTR3		0xb3
#define ST7787_VSYNCOUT		0xbc
#define ST7787_VSYNCIN		0xbd
#define ST7787_VMCTR1		0xc5
#define ST7787_VMCTR2		0xc6
#define ST7787_OTP_FIRST_ID	0xd0
#define ST7787_OTP_LAST_ID	0xd9
#define ST7787_OTP_LOAD		0xde
#define ST7787_OTP_PROGRAM	0xdf
/* The flow chart of the unlock command gives it this opcode. */
#define ST7787_OTP_UNLOCK_ALT	0xfa

#define ST7787_MAX_VCOMH	100
#define ST7787_MAX_VCOM_SWING	40

#define ST7787_LINES		320
#define ST7787_PORCH		2
#define ST7787_TOTAL_LINES	(ST7787_LINES + 2 * ST7787_PORCH)
/* 10.2.2: a line takes RTN + 2 cycles of 1.2 MHz. */
#define ST7787_STEP_NS		(ST7787_TOTAL_LINES * 10000 / 12)

static enum sdbi_init_action st7787_filter_init(const struct sdbi_init_command *cmd,
						struct sdbi_glass *glass,
						struct sdbi_controls *controls)
{
	switch (cmd->opcode) {
	case ST7787_OTP_UNLOCK:
	case ST7787_OTP_FIRST_ID ... ST7787_OTP_LAST_ID:
	case ST7787_OTP_PROGRAM:
	case ST7787_OTP_UNLOCK_ALT:
		return SDBI_REFUSE_NVM;
	case ST7787_VMCTR1:
		return sdbi_dcs_check_voltages(cmd, GENMASK(6, 0), ST7787_MAX_VCOMH);
	case ST7787_VMCTR2:
		return sdbi_dcs_check_voltages(cmd, GENMASK(5, 0), ST7787_MAX_VCOM_SWING);
	case ST7787_RGBCTR ... ST7787_FRMCTR3:
	case ST7787_VSYNCOUT:
	case ST7787_VSYNCIN:
	case ST7787_OTP_LOAD:
		return SDBI_SKIP;
	default:
		return sdbi_dcs_filter_init(cmd, glass, controls);
	}
}

static void st7787_setup(struct sdbi_controller *ctrl)
{
	/* 9.17.1 has external sync on after a reset, which would stall the scan. */
	sdbi_ctrl_command(ctrl, ST7787_VSYNCOUT);

	/* 10.2.4: partial mode wants 70 Hz with line inversion and 65 Hz with frame inversion. */
	sdbi_ctrl_command(ctrl, ST7787_FRMCTR3, 0x33, ST7787_PORCH, ST7787_PORCH, 0x37,
			  ST7787_PORCH, ST7787_PORCH);

	sdbi_dcs_setup(ctrl);

	/* 9.17.1: a hardware reset loads a table for 16 bits; a soft reset keeps the old one. */
	sdbi_dcs_load_lut(ctrl);
}

static void st7787_set_rate(struct sdbi_controller *ctrl, unsigned int code)
{
	sdbi_ctrl_command(ctrl, ST7787_FRMCTR1, code, ST7787_PORCH, ST7787_PORCH);
	sdbi_ctrl_command(ctrl, ST7787_FRMCTR2, code, ST7787_PORCH, ST7787_PORCH);
}

static const struct sdbi_dcs st7787_dcs = {
	.address_bytes = 2,
	.sleep_ms = 120,
	.partial_restricts = true,
	.id_bytes = 3,
	/* All but the top bit of ID2 is the module maker's. */
	.id = 0x008000,
	.id_mask = 0x008000,
};

const struct sdbi_chip sdbi_st7787 = {
	.name = "ST7787",
	.columns = 240,
	/* Where in the porches TE falls is not stated. */
	.raster = {
		.lines = ST7787_LINES,
		.total_lines = ST7787_TOTAL_LINES,
		.latest_line = 2 * ST7787_PORCH,
	},
	/* 10.2.2 allows 60 Hz +/- 5 %, and the reset value is outside that range. */
	.rates = {
		.base_ns = 2 * ST7787_STEP_NS,
		.step_ns = ST7787_STEP_NS,
		.first = 0x39,
		.last = 0x3e,
		.usual = 0x3c,
		.min_hz = 57,
		.max_hz = 63,
	},
	.interface = {
		.buses = SDBI_BUS_6800 | SDBI_BUS_16_BITS,
		.parallel_dummy = { 1, 1 },
		.spi_cycle_ns = 66,
		.write_cycle_ns = 66,
		.read_cycle_ns = 160,
	},
	.formats = BIT(SDBI_RGB444) | BIT(SDBI_RGB565) | BIT(SDBI_RGB666),
	.wide_formats = BIT(SDBI_RGB444) | BIT(SDBI_RGB565) | BIT(SDBI_RGB666),
	.features = SDBI_HAS_GAMMA_PRESETS,
	.reset_ms = 120,
	.dcs = &st7787_dcs,
	.ops = {
		SDBI_DCS_OPS,
		.filter_init = st7787_filter_init,
		.wake = sdbi_dcs_wake,
		.rewake = sdbi_dcs_rewake,
		.setup = st7787_setup,
		.set_rate = st7787_set_rate,
		.set_gamma = sdbi_dcs_set_gamma,
	},
};
