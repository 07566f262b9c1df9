// SPDX-License-Identifier: GPL-2.0-or-later
/* The ID and status reads of the DCS chips. */

#include "chips/dcs.h"

void sim_dcs_reply(struct sim_panel *panel, u32 value, unsigned int bytes,
		   unsigned int dummy_clocks)
{
	panel->count.reads++;
	panel->reply = (struct sim_reply) {
		.active = true,
		.dummies = sim_panel_is_serial(panel) ? dummy_clocks : 1,
		.bits = 8 * bytes,
		.value = value,
	};
}

static u32 status(const struct sim_dcs *dcs)
{
	return (u32)dcs->awake << 31 | (dcs->reg[MADCTL][0] & 0xfc) << 23 |
	       (dcs->reg[COLMOD][0] & 7) << 20 | dcs->idle << 19 | dcs->partial << 18 |
	       dcs->awake << 17 | !dcs->partial << 16 | dcs->scrolling << 15 |
	       dcs->inverted << 13 | dcs->display_on << 10 | dcs->te_on << 9 | dcs->gamma << 6 |
	       dcs->te_each_line << 5;
}

static u8 status_byte(const struct sim_dcs *dcs, u8 opcode)
{
	switch (opcode) {
	case RDDPM:
		return dcs->awake << 7 | dcs->idle << 6 | dcs->partial << 5 | dcs->awake << 4 |
		       !dcs->partial << 3 | dcs->display_on << 2;
	case RDDMADCTL:
		return dcs->reg[MADCTL][0];
	case RDDCOLMOD:
		return dcs->reg[COLMOD][0];
	case RDDIM:
		return dcs->scrolling << 7 | dcs->inverted << 5 | dcs->gamma;
	case RDDSM:
		return dcs->te_on << 7 | dcs->te_each_line << 6;
	case RDDSDR:
		return dcs->self_test;
	case RDDISBV:
	case RDCTRLD:
	case RDCABC:
	case RDCABCMB:
		/* Each of these opcodes is one above that of the command that writes the value. */
		return dcs->reg[opcode - 1][0];
	default:
		return 0;
	}
}

void sim_dcs_read(struct sim_panel *panel, u8 opcode)
{
	const struct sim_dcs_chip *chip = panel->chip->dcs;
	u32 id = panel->set.id == SIM_NONE ? chip->id : panel->set.id;

	if (chip->read && chip->read(panel, opcode))
		return;

	if (opcode == RDDID)
		sim_dcs_reply(panel, id, 3, panel->set.status_dummy);
	else if (opcode == RDDST)
		sim_dcs_reply(panel, status(to_dcs(panel)), 4, panel->set.status_dummy);
	else if (opcode == GSCAN)
		sim_dcs_reply(panel, sim_dcs_scan_line(panel), 2, panel->set.gscan_dummy);
	else if (opcode >= RDID1 && opcode <= RDID3)
		sim_dcs_reply(panel, id >> 8 * (RDID3 - opcode), 1, 0);
	else
		sim_dcs_reply(panel, status_byte(to_dcs(panel), opcode), 1, 0);
}
