// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Sitronix ST7735S: 132x162 TFT. Section numbers refer to datasheet V1.1.
 *
 * Two strap pins may shrink the memory to 132x132 or 128x160, and no command
 * tells which of the three a module has.
 */

#include <kunit/visibility.h>
#include <linux/export.h>

#include "chips/dcs.h"
#include "chips/descriptors.h"

#define ST7735S_FRMCTR1		0xb1
#define ST7735S_FRMCTR2		0xb2
#define ST7735S_FRMCTR3		0xb3
#define ST7735S_PWCTR1		0xc0
#define ST7735S_PWCTR2		0xc1
#define ST7735S_VMOFCTR		0xc7
#define ST7735S_WRID2		0xd1
#define ST7735S_WRID3		0xd2
#define ST7735S_NVFCTR1		0xd9
#define ST7735S_NVFCTR2		0xde
#define ST7735S_NVFCTR3		0xdf
/* Only the flow chart for programming the NVM names this one (10.2.16). */
#define ST7735S_NVM_POWER	0xf1

/* 10.2.5, 10.2.6: the bits of settings that are reserved for testing */
#define ST7735S_PWCTR1_TEST	BIT(6)
#define ST7735S_PWCTR2_TEST	GENMASK(1, 0)

#define ST7735S_COLUMNS		132
#define ST7735S_LINES		162
#define ST7735S_PORCH		58
#define ST7735S_TOTAL_LINES	(ST7735S_LINES + 2 * ST7735S_PORCH + 2)
/* 10.2.1: a line takes 40 + 2 * RTNA cycles of 850 kHz. */
#define ST7735S_STEP_NS		(ST7735S_TOTAL_LINES * 2 * 1000000 / 850)

/* In the same period, a scan of only 132 rows gets to its last one this many lines later. */
#define ST7735S_LATE_LINES	16

static enum sdbi_init_action st7735s_filter_init(const struct sdbi_init_command *cmd,
						 struct sdbi_glass *glass,
						 struct sdbi_controls *controls)
{
	switch (cmd->opcode) {
	case ST7735S_VMOFCTR:
	case ST7735S_WRID2:
	case ST7735S_WRID3:
	case ST7735S_NVFCTR1:
	case ST7735S_NVFCTR3:
	case ST7735S_NVM_POWER:
		return SDBI_REFUSE_NVM;
	case ST7735S_PWCTR1:
		if (cmd->count > 2 && cmd->params[2] & ST7735S_PWCTR1_TEST)
			return SDBI_REFUSE_VALUE;
		return SDBI_SEND;
	case ST7735S_PWCTR2:
		return sdbi_dcs_check_voltages(cmd, ST7735S_PWCTR2_TEST, ST7735S_PWCTR2_TEST - 1);
	case ST7735S_FRMCTR1 ... ST7735S_FRMCTR3:
	case ST7735S_NVFCTR2:
		return SDBI_SKIP;
	default:
		return sdbi_dcs_filter_init(cmd, glass, controls);
	}
}

static void st7735s_setup(struct sdbi_controller *ctrl)
{
	sdbi_dcs_setup(ctrl);

	/* 9.15: the table is random after a reset. */
	sdbi_dcs_load_lut(ctrl);
}

/* Normal, idle and partial mode each have their own rate. */
static void st7735s_set_rate(struct sdbi_controller *ctrl, unsigned int code)
{
	sdbi_ctrl_command(ctrl, ST7735S_FRMCTR1, code, ST7735S_PORCH, ST7735S_PORCH);
	sdbi_ctrl_command(ctrl, ST7735S_FRMCTR2, code, ST7735S_PORCH, ST7735S_PORCH);
	sdbi_ctrl_command(ctrl, ST7735S_FRMCTR3, code, ST7735S_PORCH, ST7735S_PORCH, code,
			  ST7735S_PORCH, ST7735S_PORCH);
}

/* 10.1.26: a scroll area must match the memory, so the glass has to rule out the smaller two. */
static bool st7735s_can_scroll(const struct drm_rect *area)
{
	return area->y2 > 132 && (area->x2 > 128 || area->y2 > 160);
}

static const struct sdbi_dcs st7735s_dcs = {
	.address_bytes = 2,
	.sleep_ms = 120,
	.partial_restricts = true,
	.id_bytes = 3,
	/* 10.1.34, 10.1.35: the rest is the module maker's. */
	.id = 0x7c8000,
	.id_mask = 0xff8000,
};

const struct sdbi_chip sdbi_st7735s = {
	.name = "ST7735S",
	.columns = ST7735S_COLUMNS,
	/* 9.12.1: TE is high for as long as the memory is not being scanned. */
	.raster = {
		.lines = ST7735S_LINES,
		.total_lines = ST7735S_TOTAL_LINES,
		.latest_line = ST7735S_LATE_LINES,
	},
	.rates = {
		.base_ns = 20 * ST7735S_STEP_NS,
		.step_ns = ST7735S_STEP_NS,
		.last = 0x0f,
		.usual = 0x05,
		.min_hz = 43,
		.max_hz = 76,
	},
	.interface = {
		.buses = SDBI_BUS_4LINE | SDBI_BUS_6800 | SDBI_BUS_16_BITS,
		.parallel_dummy = { 1, 1 },
		.spi_cycle_ns = 66,
		.write_cycle_ns = 66,
		.read_cycle_ns = 160,
	},
	.formats = BIT(SDBI_RGB444) | BIT(SDBI_RGB565) | BIT(SDBI_RGB666),
	.wide_formats = BIT(SDBI_RGB444) | BIT(SDBI_RGB565) | BIT(SDBI_RGB666),
	.features = SDBI_HAS_GAMMA_PRESETS,
	.reset_ms = 120,
	.dcs = &st7735s_dcs,
	.ops = {
		SDBI_DCS_OPS,
		.filter_init = st7735s_filter_init,
		.wake = sdbi_dcs_wake,
		.rewake = sdbi_dcs_rewake,
		.setup = st7735s_setup,
		.set_rate = st7735s_set_rate,
		.set_gamma = sdbi_dcs_set_gamma,
		.can_scroll = st7735s_can_scroll,
	},
};
EXPORT_SYMBOL_IF_KUNIT(sdbi_st7735s);
