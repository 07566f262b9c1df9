// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Sitronix ST7796S: 320x480 TFT. Section numbers refer to datasheet V1.2.
 */

#include <kunit/visibility.h>
#include <linux/bitfield.h>
#include <linux/export.h>

#include "chips/dcs.h"
#include "chips/descriptors.h"

#define ST7796S_IFMODE		0xb0
#define ST7796S_FRMCTR1		0xb1
#define ST7796S_FRMCTR2		0xb2
#define ST7796S_FRMCTR3		0xb3
#define ST7796S_BPC		0xb5
#define ST7796S_DFC		0xb6
#define ST7796S_EM		0xb7
#define ST7796S_PWR2		0xc1
#define ST7796S_NVMADW		0xd0
#define ST7796S_NVMBPROG	0xd1
#define ST7796S_NVMSTRD		0xd2
#define ST7796S_RDID4		0xd3
#define ST7796S_CSCON		0xf0
#define ST7796S_SPIRC		0xfb

/* 9.3.23: the vendor commands come in two parts, each with its own keys. */
#define ST7796S_UNLOCK_1	0xc3
#define ST7796S_UNLOCK_2	0x96
#define ST7796S_LOCK_1		0x3c
#define ST7796S_LOCK_2		0x69

#define ST7796S_IFMODE_SDA	BIT(7)
#define ST7796S_FRMCTR1_FRS	GENMASK(7, 4)

/* The gates are driven, and RGB565's red and blue are widened with their own top bit. */
#define ST7796S_EM_EPF_MSB	0x86

#define ST7796S_MAX_VRH		0x27

#define ST7796S_LINES		480
#define ST7796S_PORCH		2
#define ST7796S_TOTAL_LINES	(ST7796S_LINES + 2 * ST7796S_PORCH)

/*
 * 9.3.2: a line takes 168 + RTNA + 32 * (15 - FRS) cycles of 10 MHz. Steps of one
 * cycle would be needlessly fine, so each code of a rate stands for this many.
 */
#define ST7796S_STEP_CYCLES	16

static enum sdbi_init_action st7796s_filter_init(const struct sdbi_init_command *cmd,
						 struct sdbi_glass *glass,
						 struct sdbi_controls *controls)
{
	if (glass->stays_locked && cmd->opcode >= SDBI_DCS_FIRST_VENDOR)
		return SDBI_SKIP;

	switch (cmd->opcode) {
	case ST7796S_NVMADW:
	case ST7796S_NVMBPROG:
		return SDBI_REFUSE_NVM;
	case ST7796S_PWR2:
		return sdbi_dcs_check_voltages(cmd, GENMASK(6, 0), ST7796S_MAX_VRH);
	case ST7796S_IFMODE ... ST7796S_FRMCTR3:
	case ST7796S_BPC ... ST7796S_EM:
	case ST7796S_NVMSTRD ... ST7796S_RDID4:
	case ST7796S_CSCON:
	case ST7796S_SPIRC:
		return SDBI_SKIP;
	default:
		return sdbi_dcs_filter_init_pwm(cmd, glass, controls);
	}
}

static bool st7796s_is_key(const struct sdbi_init_command *cmd)
{
	return cmd->opcode == ST7796S_CSCON && cmd->count &&
	       (cmd->params[0] == ST7796S_UNLOCK_1 || cmd->params[0] == ST7796S_UNLOCK_2);
}

static void st7796s_unlock(struct sdbi_controller *ctrl)
{
	sdbi_ctrl_command(ctrl, ST7796S_CSCON, ST7796S_UNLOCK_1);
	sdbi_ctrl_command(ctrl, ST7796S_CSCON, ST7796S_UNLOCK_2);
}

/* While the chip is locked, no bit error can turn a command into one that programs the NVM. */
static void st7796s_lock(struct sdbi_controller *ctrl)
{
	sdbi_ctrl_command(ctrl, ST7796S_CSCON, ST7796S_LOCK_1);
	sdbi_ctrl_command(ctrl, ST7796S_CSCON, ST7796S_LOCK_2);
}

static void st7796s_send_init(struct sdbi_controller *ctrl, const struct sdbi_init_command *cmd)
{
	st7796s_unlock(ctrl);
	sdbi_ctrl_write(ctrl, cmd->opcode, cmd->params, cmd->count);
	st7796s_lock(ctrl);
}

static void st7796s_setup(struct sdbi_controller *ctrl)
{
	st7796s_unlock(ctrl);
	sdbi_ctrl_command(ctrl, ST7796S_IFMODE, ctrl->bus->shares_sda ? ST7796S_IFMODE_SDA : 0);
	sdbi_ctrl_command(ctrl, ST7796S_BPC, ST7796S_PORCH, ST7796S_PORCH, 0x00, 0x04);
	sdbi_ctrl_command(ctrl, ST7796S_EM, ST7796S_EM_EPF_MSB);
	st7796s_lock(ctrl);
	sdbi_dcs_setup(ctrl);
}

static void st7796s_set_rate(struct sdbi_controller *ctrl, unsigned int code)
{
	unsigned int cycles = code * ST7796S_STEP_CYCLES;
	u8 frs = FIELD_PREP(ST7796S_FRMCTR1_FRS, 15 - cycles / 32);
	u8 rtn = cycles % 32;

	st7796s_unlock(ctrl);
	sdbi_ctrl_command(ctrl, ST7796S_FRMCTR1, frs, rtn);
	sdbi_ctrl_command(ctrl, ST7796S_FRMCTR2, 0x00, rtn);
	sdbi_ctrl_command(ctrl, ST7796S_FRMCTR3, 0x00, rtn);
	st7796s_lock(ctrl);
}

/* All three bytes of the ID are the module maker's, so any is accepted. */
static const struct sdbi_dcs st7796s_dcs = {
	.address_bytes = 2,
	.sleep_ms = 5,
	.id_bytes = 3,
};

const struct sdbi_chip sdbi_st7796s = {
	.name = "ST7796S",
	.columns = 320,
	/* The 1 ms pulse of 10.8.2 would not fit the porches, so TE may fall anywhere in them. */
	.raster = {
		.lines = ST7796S_LINES,
		.total_lines = ST7796S_TOTAL_LINES,
		.latest_line = 2 * ST7796S_PORCH,
	},
	/* 9.3.22: a gate pulse may end 25.2 us into its line, which rules out the fastest codes. */
	.rates = {
		.base_ns = ST7796S_TOTAL_LINES * 16800,
		.step_ns = ST7796S_TOTAL_LINES * ST7796S_STEP_CYCLES * 100,
		.first = 6,
		.last = 31,
		.usual = 11,
		.min_hz = 31,
		.max_hz = 78,
	},
	.interface = {
		.buses = SDBI_BUS_4LINE | SDBI_BUS_16_BITS,
		.parallel_dummy = { 1, 1 },
		.spi_cycle_ns = 66,
		.write_cycle_ns = 66,
		.read_cycle_ns = 160,
	},
	.formats = BIT(SDBI_RGB565) | BIT(SDBI_RGB666),
	/* 8.2.3 gives two different layouts for 18 bits on 16 lines. */
	.wide_formats = BIT(SDBI_RGB565),
	.features = SDBI_HAS_BRIGHTNESS,
	.reset_ms = 120,
	.dcs = &st7796s_dcs,
	.ops = {
		SDBI_DCS_OPS,
		.filter_init = st7796s_filter_init,
		.is_key = st7796s_is_key,
		.send_init = st7796s_send_init,
		.wake = sdbi_dcs_wake,
		.rewake = sdbi_dcs_rewake,
		.setup = st7796s_setup,
		.set_rate = st7796s_set_rate,
		.set_levels = sdbi_dcs_set_brightness,
		.read_scanline = sdbi_dcs_read_scanline,
	},
};
EXPORT_SYMBOL_IF_KUNIT(sdbi_st7796s);
