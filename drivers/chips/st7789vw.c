// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Sitronix ST7789VW: 240x320 TFT. Section numbers refer to datasheet V1.0.
 */

#include "chips/dcs.h"
#include "chips/descriptors.h"

#define ST7789VW_RAMCTRL	0xb0
#define ST7789VW_RGBCTRL	0xb1
#define ST7789VW_PORCTRL	0xb2
#define ST7789VW_FRCTRL1	0xb3
#define ST7789VW_LCMCTRL	0xc0
#define ST7789VW_VRHS		0xc3
#define ST7789VW_FRCTRL2	0xc6
#define ST7789VW_CMD2EN		0xdf
#define ST7789VW_GATECTRL	0xe4
#define ST7789VW_SPI2EN		0xe7
#define ST7789VW_PROMCTRL	0xec
#define ST7789VW_PROMEN		0xfa
#define ST7789VW_NVMSET		0xfc
#define ST7789VW_PROMACT	0xfe

/* RGB565's red and blue are widened with their own top bit, not with green's lowest. */
#define ST7789VW_RAMCTRL_EPF_MSB	0xe0

#define ST7789VW_LCMCTRL_RESET	0x2c
#define ST7789VW_LCMCTRL_XBGR	BIT(5)
#define ST7789VW_LCMCTRL_XINV	BIT(4)

#define ST7789VW_FRCTRL2_NLA	GENMASK(7, 5)

#define ST7789VW_MAX_VRH	0x27

#define ST7789VW_LINES		320
#define ST7789VW_PORCH		12
#define ST7789VW_TOTAL_LINES	(ST7789VW_LINES + 2 * ST7789VW_PORCH)
#define ST7789VW_MIN_PORCH	1
#define ST7789VW_MAX_PORCH	127

static enum sdbi_init_action st7789vw_filter_init(const struct sdbi_init_command *cmd,
						  struct sdbi_glass *glass,
						  struct sdbi_controls *controls)
{
	u8 value = cmd->count ? cmd->params[0] : 0;

	switch (cmd->opcode) {
	case ST7789VW_PROMCTRL:
	case ST7789VW_PROMEN:
	case ST7789VW_NVMSET:
	case ST7789VW_PROMACT:
		return SDBI_REFUSE_NVM;
	case ST7789VW_VRHS:
		return sdbi_dcs_check_voltages(cmd, GENMASK(5, 0), ST7789VW_MAX_VRH);
	case ST7789VW_LCMCTRL:
		/* 9.2.12: its bits reverse other settings, the orientation among them. */
		if (cmd->count) {
			u8 changed = value ^ ST7789VW_LCMCTRL_RESET;

			glass->reverse_bgr = changed & ST7789VW_LCMCTRL_XBGR;
			glass->reverse_inverted = changed & ST7789VW_LCMCTRL_XINV;
		}
		return SDBI_SKIP;
	case ST7789VW_FRCTRL2:
		glass->rate_bits = value & ST7789VW_FRCTRL2_NLA;
		fallthrough;
	case ST7789VW_PORCTRL ... ST7789VW_FRCTRL1:
		return glass->keep_timing ? SDBI_SEND : SDBI_SKIP;
	case ST7789VW_RAMCTRL ... ST7789VW_RGBCTRL:
	case ST7789VW_CMD2EN:
	case ST7789VW_GATECTRL:
	case ST7789VW_SPI2EN:
		return SDBI_SKIP;
	default:
		return sdbi_dcs_filter_init_pwm(cmd, glass, controls);
	}
}

/* 9.2.25: with the EXTC pin low, the vendor commands need this key. */
static void st7789vw_unlock(struct sdbi_controller *ctrl)
{
	sdbi_ctrl_command(ctrl, ST7789VW_CMD2EN, 0x5a, 0x69, 0x02, 0x01);
}

static void st7789vw_wake(struct sdbi_controller *ctrl)
{
	sdbi_dcs_wake(ctrl);
	st7789vw_unlock(ctrl);
}

static void st7789vw_setup(struct sdbi_controller *ctrl)
{
	st7789vw_unlock(ctrl);
	sdbi_ctrl_command(ctrl, ST7789VW_RAMCTRL, 0x00, ST7789VW_RAMCTRL_EPF_MSB);
	sdbi_dcs_setup(ctrl);
	if (ctrl->glass.keep_timing)
		return;

	/*
	 * 7.4.5: these are the reset values, which a module's NVM may override. With
	 * them, idle and partial mode keep the porches and the rate of normal mode.
	 */
	sdbi_ctrl_command(ctrl, ST7789VW_PORCTRL, ST7789VW_PORCH, ST7789VW_PORCH, 0x00, 0x33, 0x33);
	sdbi_ctrl_command(ctrl, ST7789VW_FRCTRL1, 0x00, 0x0f, 0x0f);
}

static void st7789vw_set_rate(struct sdbi_controller *ctrl, unsigned int code)
{
	sdbi_ctrl_command(ctrl, ST7789VW_FRCTRL2, ctrl->glass.rate_bits | code);
}

static const struct sdbi_dcs st7789vw_dcs = {
	.address_bytes = 2,
	.sleep_ms = 5,
	.id_bytes = 3,
	.id = 0x858552,
	.other_id = 0x8181b3,
	.id_mask = 0xffffff,
};

/* At the same period, the shortest porches put the last row 22 usual lines later. */
static const struct sdbi_raster st7789vw_any_raster = {
	.lines = ST7789VW_LINES,
	.total_lines = ST7789VW_TOTAL_LINES,
	.extra_lines = 2 * (ST7789VW_MAX_PORCH - ST7789VW_PORCH),
	.latest_line = 2 * (ST7789VW_PORCH - ST7789VW_MIN_PORCH),
};

const struct sdbi_chip sdbi_st7789vw = {
	.name = "ST7789VW",
	.columns = 240,
	/* 8.15.1: TE is high for as long as the memory is not being scanned. */
	.raster = {
		.lines = ST7789VW_LINES,
		.total_lines = ST7789VW_TOTAL_LINES,
	},
	.any_raster = &st7789vw_any_raster,
	/* 9.2.18: a line takes 250 + 16 * RTNA cycles of 10 MHz. */
	.rates = {
		.base_ns = ST7789VW_TOTAL_LINES * 25000,
		.step_ns = ST7789VW_TOTAL_LINES * 1600,
		.last = 0x1f,
		.usual = 0x0f,
		.min_hz = 39,
		.max_hz = 119,
		/* Pimoroni's PicoSystem runs at about this rate. */
		.shipped_hz = 39,
	},
	.interface = {
		.buses = SDBI_BUS_4LINE | SDBI_BUS_16_BITS,
		.parallel_dummy = { 1, 1 },
		.spi_cycle_ns = 16,
		.write_cycle_ns = 66,
		.read_cycle_ns = 160,
	},
	.formats = BIT(SDBI_RGB444) | BIT(SDBI_RGB565) | BIT(SDBI_RGB666),
	.wide_formats = BIT(SDBI_RGB444) | BIT(SDBI_RGB565) | BIT(SDBI_RGB666),
	.features = SDBI_HAS_GAMMA_PRESETS | SDBI_HAS_BRIGHTNESS,
	.reset_ms = 120,
	.dcs = &st7789vw_dcs,
	.ops = {
		SDBI_DCS_OPS,
		.filter_init = st7789vw_filter_init,
		.wake = st7789vw_wake,
		.rewake = sdbi_dcs_rewake,
		.setup = st7789vw_setup,
		.set_rate = st7789vw_set_rate,
		.set_gamma = sdbi_dcs_set_gamma,
		.set_levels = sdbi_dcs_set_brightness,
		.read_scanline = sdbi_dcs_read_scanline,
	},
};
