// SPDX-License-Identifier: GPL-2.0-or-later
/* Sitronix ST7687S, from the preliminary datasheet, revision 0.4. */

#include "chips/dcs.h"

enum {
	APOFF = 0x22, APON = 0x23, WRCNTR = 0x25, DUTYSET = 0xb0, FIRSTCOM = 0xb1, OSCDIV = 0xb3,
	COMSCANDIR = 0xb7, VOPSET = 0xc0, VOPINC = 0xc1, VOPDEC = 0xc2, BIASSEL = 0xc3,
	BSTPMPXSEL = 0xc4, EEPCIN = 0xe0, FRMSEL = 0xf0, FRM8SEL = 0xf1, TMPRNG = 0xf2,
	TEMPSEL = 0xf4, EEPANFSEL = 0xfa,
};

#define COMSCANDIR_SMX		BIT(6)
#define COMSCANDIR_SBGR		BIT(3)
#define EEPANFSEL_ENABLES	GENMASK(2, 1)

/* 7.4.8: TE is high from the 111th line to the last. There are no porches. */
#define TE_LINE		110

/* 6.2, 9.1, with VDDA at 3.3 V */
#define V0_MAX_MV	18000
#define VM_MIN_MV	900	/* Vg is twice Vm, and at least 1.8 V */
#define VM_MAX_MV	2600

static const struct sim_dcs_command st7687s_commands[] = {
	/* 8.1 */
	{ APOFF, 0, DCS_UNSIMULATED },
	{ APON, 0, DCS_UNSIMULATED },
	{ WRCNTR, 1, 0, { 0x3f } },
	{ CASET, 2, 0, { 0x00, 0x7f } },
	{ RASET, 2, 0, { 0x00, 0x7f } },
	{ PTLAR, 2, 0, { 0x00, 0x7f } },
	{ VSCRDEF, 3, 0, { 0x00, 0x80, 0x00 } },
	{ VSCSAD, 1, DCS_NO_PARTIAL },
	{ COLMOD, 1, DCS_KEPT, { 0x05 } },
	{ RDID1, 0, DCS_READ },
	{ DUTYSET, 1, DCS_VENDOR, { 0x7f } },
	{ FIRSTCOM, 1, DCS_VENDOR },
	{ OSCDIV, 1, DCS_VENDOR },
	{ 0xb5, 1, DCS_VENDOR },
	{ COMSCANDIR, 1, DCS_VENDOR, { COMSCANDIR_SMX } },
	{ 0xb8, 0, DCS_UNSIMULATED },
	{ 0xb9 },
	{ 0xbd, 1, DCS_VENDOR, { 0x04 } },
	{ VOPSET, 2, DCS_VENDOR, { 0xd2, 0x00 } },
	{ VOPINC }, { VOPDEC },
	{ BIASSEL, 1, DCS_VENDOR, { 0x03 } },
	{ BSTPMPXSEL, 1, DCS_VENDOR, { 0x07 } },
	{ 0xc5, 1, DCS_VENDOR, { 0x01 } },
	{ 0xcb, 1, DCS_VENDOR, { 0x01 } },
	{ 0xd0, 1, DCS_VENDOR, { 0x19 } },
	{ 0xd7, 1, 0, { 0x1f } },
	{ 0xde, 0, DCS_READ },
	{ EEPCIN, 1 }, { 0xe1 }, { 0xe3 },
	{ FRMSEL, 4, DCS_VENDOR, { 0x06, 0x0b, 0x0d, 0x12 } },
	{ FRM8SEL, 4, DCS_VENDOR, { 0x06, 0x0b, 0x0d, 0x12 } },
	{ TMPRNG, 3, DCS_VENDOR, { 0x1e, 0x28, 0x32 } },
	{ 0xf3, 1, DCS_VENDOR, { 0x02 } },
	{ TEMPSEL, 8, DCS_VENDOR, { 0xff, 0x36, 0x04, 0x00, 0x33, 0x42, 0xc4, 0x59 } },
	{ 0xf7, 1, DCS_VENDOR, { 0x08 } },
	{ 0xf9, 16, DCS_VENDOR, { 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30 } },
	{ EEPANFSEL, 1, 0, { 0x08 } },
	{ 0xcc, 0, DCS_NVM }, { 0xe2, 0, DCS_NVM }, { 0xe5, 0, DCS_NVM }, { 0xfb, 0, DCS_NVM },
};

/* There is no EXTC strap. */
static bool st7687s_unlocked(struct sim_panel *panel, u8 opcode)
{
	return true;
}

/* 7.9.1.1: V0 at 24 degrees C. */
static int v0_mv(struct sim_panel *panel)
{
	const u8 *vop = dcs_reg(panel, VOPSET);

	return 3600 + 40 * (((vop[1] & 1) << 8 | vop[0]) + to_dcs(panel)->vop_offset +
			    (*dcs_reg(panel, WRCNTR) & 0x7f) - 0x3f);
}

/* 7.9.1.2: each 8-degree range from -40 up has its own slope, in steps of 5 mV a degree. */
static int compensation_mv(struct sim_panel *panel)
{
	int now = clamp(panel->set.temperature + 40, 0, 128), room = 24 + 40;
	int degree, mv = 0;

	for (degree = min(now, room); degree < max(now, room); degree++)
		mv += 5 * ((dcs_reg(panel, TEMPSEL)[degree / 16] >> (degree & 8 ? 4 : 0)) & 0xf);

	return now < room ? mv : -mv;
}

static int bias(struct sim_panel *panel)
{
	return 12 - (*dcs_reg(panel, BIASSEL) & 7);
}

static void check_voltages(struct sim_panel *panel)
{
	int v0 = v0_mv(panel) + compensation_mv(panel), vm = v0 / bias(panel);

	if (to_dcs(panel)->awake && v0 > V0_MAX_MV)
		sim_breach(panel, SIM_BREACH_VALUE, "V0 is %d mV", v0);
	if (to_dcs(panel)->display_on && (vm < VM_MIN_MV || vm > VM_MAX_MV))
		sim_breach(panel, SIM_BREACH_VALUE, "V0 of %d mV does not suit a bias of 1/%d", v0,
			   bias(panel));
}

static void st7687s_written(struct sim_panel *panel, u8 opcode)
{
	struct sim_dcs *dcs = to_dcs(panel);
	u8 *value = dcs_reg(panel, opcode);

	if ((opcode == EEPCIN && *value) || (opcode == EEPANFSEL && (*value & EEPANFSEL_ENABLES)))
		sim_breach(panel, SIM_BREACH_NVM, "%02Xh %02Xh opens the EEPROM", opcode, *value);
	else if (opcode == BIASSEL && (*value & 7) == 7)
		sim_breach(panel, SIM_BREACH_VALUE, "bias code 7");
	else if (opcode == DUTYSET && (*value & 0x7f) < 4)
		sim_breach(panel, SIM_BREACH_VALUE, "a duty of 4 or less");
	else if (opcode == VOPINC || opcode == VOPDEC)
		dcs->vop_offset = sign_extend32(dcs->vop_offset + (opcode == VOPINC ? 1 : -1), 4);
	else if (opcode == COLMOD)
		*value &= 7;

	check_voltages(panel);
}

/* 8.1.38 */
static u8 st7687s_mapping(struct sim_panel *panel)
{
	return *dcs_reg(panel, MADCTL) ^
	       (*dcs_reg(panel, COMSCANDIR) & (COMSCANDIR_SMX | COMSCANDIR_SBGR));
}

/* 8.1.58 to 8.1.60, in tenths of a hertz. */
static unsigned int frame_rate(struct sim_panel *panel)
{
	static const u16 rates[] = { 388, 485, 646, 970 };
	const u8 *limits = dcs_reg(panel, TMPRNG);
	unsigned int band = 0;
	u8 code;

	while (band < 3 && panel->set.temperature + 40 >= (limits[band] & 0x7f))
		band++;
	code = dcs_reg(panel, to_dcs(panel)->idle ? FRM8SEL : FRMSEL)[band];

	return rates[(code & 0xf) / 5] * (code & 0x10 ? 2 : 1);
}

static void st7687s_setup(struct sim_panel *panel, struct sim_setup *setup)
{
	unsigned int rows = panel->chip->rows;

	setup->timing = (struct sim_timing) {
		.line_q = sim_line_q(10 << (*dcs_reg(panel, OSCDIV) & 3), frame_rate(panel) * rows),
		.rows = rows,
		.te_line = TE_LINE,
		.te_lines = rows - TE_LINE,
		.te_frames = 1,
		.te_each_line = to_dcs(panel)->te_each_line,
	};
	setup->view.gates = (*dcs_reg(panel, DUTYSET) & 0x7f) + 1;
	setup->view.first_gate = *dcs_reg(panel, FIRSTCOM) & 0x7f;
	if (!(*dcs_reg(panel, BSTPMPXSEL) & 7))
		setup->view.shown = false;
}

static void st7687s_show(struct sim_panel *panel, struct seq_file *m)
{
	seq_printf(m, "contrast: %u\n", *dcs_reg(panel, WRCNTR) & 0x7f);
	seq_printf(m, "v0_mv: %d\n", v0_mv(panel));
	seq_printf(m, "bias: %d\n", bias(panel));
}

static const struct sim_dcs_chip st7687s_dcs = {
	.commands = st7687s_commands,
	.command_count = ARRAY_SIZE(st7687s_commands),
	.byte_addresses = true,
	.formats = { [3] = SIM_RGB444, [4] = SIM_XRGB4444, [5] = SIM_RGB565 },
	.settle_us = 5000,	/* 8.1.2, 8.1.9, 8.1.10 */
	.slpout_reloads = true,
	.unlocked = st7687s_unlocked,
	.written = st7687s_written,
	.mapping = st7687s_mapping,
	.setup = st7687s_setup,
	.show = st7687s_show,
};

const struct sim_chip sim_st7687s = {
	SIM_DCS_CHIP(&st7687s_dcs),
	.name = "ST7687S",
	.columns = 128,
	.rows = 128,
	.buses = BIT(SIM_BUS_4LINE) | BIT(SIM_BUS_3LINE) | BIT(SIM_BUS_8080_8) |
		 BIT(SIM_BUS_6800_8),
	/* 10 */
	.serial_write_ns = 70,
	.serial_read_ns = 150,
	.parallel_write_ns = 200,
	.parallel_read_ns = 200,
	/* 11 */
	.reset_pulse_us = 10,
	.reset_asleep_us = 5000,
	.reset_awake_us = 120000,
};
