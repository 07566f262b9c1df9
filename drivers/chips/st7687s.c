// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Sitronix ST7687S: 128x128 passive matrix. Section numbers refer to datasheet 0.4.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/unaligned.h>

#include "chips/dcs.h"
#include "chips/descriptors.h"

#define ST7687S_WRCNTR		0x25
#define ST7687S_DUTYSET		0xb0
#define ST7687S_FIRSTCOM	0xb1
#define ST7687S_OSCDIV		0xb3
#define ST7687S_COMSCANDIR	0xb7
#define ST7687S_RMWIN		0xb8
#define ST7687S_RMWOUT		0xb9
#define ST7687S_VOPSET		0xc0
#define ST7687S_VOPINC		0xc1
#define ST7687S_VOPDEC		0xc2
#define ST7687S_BIASSEL		0xc3
#define ST7687S_IDSET		0xcc
#define ST7687S_NASET		0xd0
#define ST7687S_AUTOLOADSET	0xd7
#define ST7687S_RDTSTSTATUS	0xde
#define ST7687S_EEPCIN		0xe0
#define ST7687S_EEPCOUT		0xe1
#define ST7687S_EEPWR		0xe2
#define ST7687S_EEPRD		0xe3
#define ST7687S_ROMSET		0xe5
#define ST7687S_FRMSEL		0xf0
#define ST7687S_FRM8SEL		0xf1
#define ST7687S_TEMPSEL		0xf4
#define ST7687S_EEPANFSEL	0xfa
#define ST7687S_EEPERS		0xfb

#define ST7687S_COMSCANDIR_SBGR	BIT(3)
#define ST7687S_BIASSEL_MASK	GENMASK(2, 0)
#define ST7687S_TEMPSEL_BYTES	8
#define ST7687S_NASET_VALUE	0x1d
#define ST7687S_AUTOLOAD_OFF	0x9f
#define ST7687S_EEPCIN_READ	0x00
#define ST7687S_EEPANF_READ	0x01
#define ST7687S_EEPANF_ARMED	GENMASK(2, 1)

#define ST7687S_SIDE		128

/* 7.9.1.1: V0 = 3.6 V + 40 mV * (Vop + trim + contrast - 63), and below 18 V */
#define ST7687S_V0_STEP_UV	40000
#define ST7687S_TRIM_UV		600000
#define ST7687S_VOP_MASK	GENMASK(8, 0)

/* 6.2: 2 * V0 / bias is 1.8 V or more; V0 / bias is 0.7 V below VDDA, which may be 2.4 V. */
#define ST7687S_VM_MIN_UV	900000
#define ST7687S_VM_MAX_UV	1700000

#define ST7687S_RESET_VOP_UV	12000000
#define ST7687S_RESET_BIAS	9

/* 7.9.1.2: a slope for each 8 K, in steps of 5 mV/K; these bands lie between -30 and 24 C. */
#define ST7687S_SLOPE_UV	5000
static const u8 st7687s_cold_kelvins[] = { 0, 6, 8, 8, 8, 8, 8, 8 };
static const u8 st7687s_reset_slopes[] = { 0xff, 0x36, 0x04, 0x00 };

static u32 st7687s_cold_uv(const u8 *slopes)
{
	u32 sum = 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(st7687s_cold_kelvins); i++)
		sum += (slopes[i / 2] >> i % 2 * 4 & 0xf) * st7687s_cold_kelvins[i];

	return sum * ST7687S_SLOPE_UV;
}

static enum sdbi_init_action st7687s_filter_init(const struct sdbi_init_command *cmd,
						 struct sdbi_glass *glass,
						 struct sdbi_controls *controls)
{
	u8 value = cmd->count ? cmd->params[0] : 0;

	switch (cmd->opcode) {
	case ST7687S_IDSET:
	case ST7687S_EEPWR:
	case ST7687S_ROMSET:
	case ST7687S_EEPERS:
		return SDBI_REFUSE_NVM;
	case ST7687S_EEPCIN:
		return value == ST7687S_EEPCIN_READ ? SDBI_SKIP : SDBI_REFUSE_NVM;
	case ST7687S_EEPANFSEL:
		return value & ST7687S_EEPANF_ARMED ? SDBI_REFUSE_NVM : SDBI_SKIP;
	case ST7687S_VOPSET:
		if (cmd->count != 2)
			return SDBI_REFUSE_VALUE;
		glass->vop_uv = SDBI_MIN_VOP_UV + ST7687S_V0_STEP_UV *
				(get_unaligned_le16(cmd->params) & ST7687S_VOP_MASK);
		return SDBI_SKIP;
	case ST7687S_VOPINC ... ST7687S_VOPDEC:
		return SDBI_SEND_ONCE;
	case ST7687S_BIASSEL:
		value &= ST7687S_BIASSEL_MASK;
		if (cmd->count != 1 || value > SDBI_MAX_BIAS - SDBI_MIN_BIAS)
			return SDBI_REFUSE_VALUE;
		glass->bias = SDBI_MAX_BIAS - value;
		return SDBI_SKIP;
	case ST7687S_WRCNTR:
		if (cmd->count != 1)
			return SDBI_REFUSE_VALUE;
		controls->contrast = value & SDBI_MAX_CONTRAST;
		return SDBI_SKIP;
	case ST7687S_TEMPSEL:
		if (cmd->count != ST7687S_TEMPSEL_BYTES)
			return SDBI_REFUSE_VALUE;
		glass->cold_uv = st7687s_cold_uv(cmd->params);
		return SDBI_SEND;
	case ST7687S_COMSCANDIR:
		glass->reverse_bgr = value & ST7687S_COMSCANDIR_SBGR;
		return SDBI_SKIP;
	case ST7687S_DUTYSET ... ST7687S_OSCDIV:
	case ST7687S_RMWIN ... ST7687S_RMWOUT:
	case ST7687S_AUTOLOADSET:
	case ST7687S_RDTSTSTATUS:
	case ST7687S_EEPCOUT:
	case ST7687S_EEPRD:
	case ST7687S_FRMSEL ... ST7687S_FRM8SEL:
		return SDBI_SKIP;
	default:
		return sdbi_dcs_filter_init(cmd, glass, controls);
	}
}

/* Returns Vop rounded down to the chip's step. The limits apply to this value. */
static u32 st7687s_vop_uv(const struct sdbi_glass *glass)
{
	if (!glass->vop_uv)
		return ST7687S_RESET_VOP_UV;

	return rounddown(glass->vop_uv, ST7687S_V0_STEP_UV);
}

static u32 st7687s_bias(const struct sdbi_glass *glass)
{
	return glass->bias ?: ST7687S_RESET_BIAS;
}

static int st7687s_check_drive(struct sdbi_controller *ctrl, unsigned int contrast)
{
	const struct sdbi_glass *glass = &ctrl->glass;
	int offset_uv = ((int)contrast - SDBI_MID_CONTRAST) * ST7687S_V0_STEP_UV;
	int v0_uv = st7687s_vop_uv(glass) + offset_uv;
	u32 cold_uv = max(glass->cold_uv, st7687s_cold_uv(st7687s_reset_slopes));
	u32 bias = st7687s_bias(glass);
	int min_uv = bias * ST7687S_VM_MIN_UV + ST7687S_TRIM_UV;
	int max_uv = min(bias * ST7687S_VM_MAX_UV, SDBI_MAX_VOP_UV - ST7687S_TRIM_UV - cold_uv);

	if (v0_uv >= min_uv && v0_uv <= max_uv)
		return 0;

	dev_err_ratelimited(ctrl->bus->dev,
			    "sitronix,vop-microvolt: %u with contrast %u gives %d, which at bias 1/%u must be %d to %d\n",
			    st7687s_vop_uv(glass), contrast, v0_uv, bias, min_uv, max_uv);

	return -ERANGE;
}

static void st7687s_rewake(struct sdbi_controller *ctrl)
{
	sdbi_dcs_rewake(ctrl);
	sdbi_ctrl_command(ctrl, ST7687S_NASET, ST7687S_NASET_VALUE);
}

static void st7687s_wake(struct sdbi_controller *ctrl)
{
	/* 8.1.56: read the module's trim of V0. No delays are stated for this. */
	sdbi_ctrl_command(ctrl, ST7687S_AUTOLOADSET, ST7687S_AUTOLOAD_OFF);
	sdbi_ctrl_command(ctrl, ST7687S_EEPCIN, ST7687S_EEPCIN_READ);
	msleep(20);
	sdbi_ctrl_command(ctrl, ST7687S_EEPANFSEL, ST7687S_EEPANF_READ);
	msleep(20);
	sdbi_ctrl_command(ctrl, ST7687S_EEPRD);
	msleep(20);
	sdbi_ctrl_command(ctrl, ST7687S_EEPCOUT);

	sdbi_dcs_wake(ctrl);
	sdbi_ctrl_command(ctrl, ST7687S_NASET, ST7687S_NASET_VALUE);
}

static void st7687s_set_contrast(struct sdbi_controller *ctrl)
{
	sdbi_ctrl_command(ctrl, ST7687S_WRCNTR, ctrl->controls.contrast);
}

static void st7687s_setup(struct sdbi_controller *ctrl)
{
	u16 vop = (st7687s_vop_uv(&ctrl->glass) - SDBI_MIN_VOP_UV) / ST7687S_V0_STEP_UV;
	bool lower = ctrl->controls.contrast < SDBI_MID_CONTRAST;

	/* Send first whichever setting lowers V0, so that V0 is never too high in between. */
	if (lower)
		st7687s_set_contrast(ctrl);
	sdbi_ctrl_command(ctrl, ST7687S_VOPSET, vop & 0xff, vop >> 8);
	if (!lower)
		st7687s_set_contrast(ctrl);
	sdbi_ctrl_command(ctrl, ST7687S_BIASSEL, SDBI_MAX_BIAS - st7687s_bias(&ctrl->glass));

	sdbi_ctrl_command(ctrl, ST7687S_DUTYSET, ST7687S_SIDE - 1);
	sdbi_ctrl_command(ctrl, ST7687S_FIRSTCOM, 0);
	/* 8.1.38: a reset leaves the columns reversed. */
	sdbi_ctrl_command(ctrl, ST7687S_COMSCANDIR, 0);
	sdbi_dcs_setup(ctrl);
}

static const struct sdbi_dcs st7687s_dcs = {
	.address_bytes = 1,
	.sleep_ms = 5,
	.id_bytes = 1,
	/* The two low bits are the module maker's. */
	.id_mask = 0xfc,
};

const struct sdbi_chip sdbi_st7687s = {
	.name = "ST7687S",
	.columns = ST7687S_SIDE,
	/* 7.4.8: TE is high for the last rows. Its timings leave room for 0 to 4 blank lines. */
	.raster = { .lines = ST7687S_SIDE, .total_lines = ST7687S_SIDE, .latest_line = 4 },
	/* 7.10: 77.6 Hz, and slower in the cold, as the liquid crystal needs it. */
	.rates = { .base_ns = 12887000 },
	.rate_drifts = true,
	.interface = {
		.buses = SDBI_BUS_4LINE | SDBI_BUS_6800,
		/* 7.2.2 rules out serial reads, though other sections describe them. */
		.spi_write_only = true,
		.parallel_dummy = { 1, 1 },
		.spi_cycle_ns = 70,
		.write_cycle_ns = 200,
		.read_cycle_ns = 200,
	},
	.formats = BIT(SDBI_RGB444) | BIT(SDBI_RGB565),
	.features = SDBI_HAS_DRIVE,
	.reset_ms = 120,
	.dcs = &st7687s_dcs,
	.ops = {
		SDBI_DCS_OPS,
		.filter_init = st7687s_filter_init,
		.check_drive = st7687s_check_drive,
		.wake = st7687s_wake,
		.rewake = st7687s_rewake,
		.setup = st7687s_setup,
		.set_levels = st7687s_set_contrast,
	},
};
