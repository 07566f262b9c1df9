// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Sitronix ST7713: 132x132 TFT. Section numbers refer to datasheet v1.6.
 *
 * A strap pin may lock the vendor commands, and no command unlocks them (6.3).
 * So the driver uses none of them, and leaves the refresh rate at its reset value.
 */

#include "chips/dcs.h"
#include "chips/descriptors.h"

#define ST7713_RGBCTR		0xb0
#define ST7713_FRMCTR3		0xb3
#define ST7713_VMCTR1		0xc5
#define ST7713_OTP_FIRST_ID	0xd0
#define ST7713_OTP_LAST_ID	0xd2
#define ST7713_RDID4		0xd3
#define ST7713_OTP_CONTROL	0xd9
#define ST7713_OTP_READ		0xde
#define ST7713_OTP_PROGRAM	0xdf

#define ST7713_MAX_VCOM		100

#define ST7713_SIDE		132
#define ST7713_PORCH_LINES	5

static enum sdbi_init_action st7713_filter_init(const struct sdbi_init_command *cmd,
						struct sdbi_glass *glass,
						struct sdbi_controls *controls)
{
	switch (cmd->opcode) {
	case ST7713_OTP_FIRST_ID ... ST7713_OTP_LAST_ID:
	case ST7713_OTP_CONTROL:
	case ST7713_OTP_READ:
	case ST7713_OTP_PROGRAM:
		return SDBI_REFUSE_NVM;
	case ST7713_VMCTR1:
		return sdbi_dcs_check_voltages(cmd, GENMASK(6, 0), ST7713_MAX_VCOM);
	case ST7713_RGBCTR ... ST7713_FRMCTR3:
	case ST7713_RDID4:
		return SDBI_SKIP;
	default:
		return sdbi_dcs_filter_init(cmd, glass, controls);
	}
}

static const struct sdbi_dcs st7713_dcs = {
	.address_bytes = 2,
	.sleep_ms = 120,
	.display_off_ms = 50,
	.partial_restricts = true,
	.id_bytes = 3,
	/* All but the top bit of ID2 is the module maker's. */
	.id = 0x008000,
	.id_mask = 0x008000,
};

const struct sdbi_chip sdbi_st7713 = {
	.name = "ST7713",
	.columns = ST7713_SIDE,
	/* Where in the porches TE falls is not stated. */
	.raster = {
		.lines = ST7713_SIDE,
		.total_lines = ST7713_SIDE + ST7713_PORCH_LINES,
		.latest_line = ST7713_PORCH_LINES,
	},
	/* Not stated. 9.13.2 gives its TE times at 58.9 Hz. */
	.rates = { .base_ns = 16978000 },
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
	.dcs = &st7713_dcs,
	.ops = {
		SDBI_DCS_OPS,
		.filter_init = st7713_filter_init,
		.wake = sdbi_dcs_wake,
		.rewake = sdbi_dcs_rewake,
		.setup = sdbi_dcs_setup,
		.set_gamma = sdbi_dcs_set_gamma,
	},
};
