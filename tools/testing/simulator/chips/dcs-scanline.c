// SPDX-License-Identifier: GPL-2.0-or-later
/* GSCAN and STE, the two commands that count lines of the scan. */

#include "chips/dcs.h"

/* Lines from the start of the front porch to line 0 of GSCAN and STE. */
static unsigned int line_zero(const struct sim_panel *panel, const struct sim_timing *timing)
{
	switch (panel->set.gscan_origin) {
	case SIM_ORIGIN_BACK_PORCH:
		return timing->front_porch;
	case SIM_ORIGIN_FIRST_ROW:
		return timing->front_porch + timing->back_porch;
	default:
		return 0;
	}
}

unsigned int sim_dcs_scan_line(struct sim_panel *panel)
{
	const struct sim_timing *timing = &sim_scan_beat(panel, panel->now)->timing;
	unsigned int total = timing->front_porch + timing->back_porch + timing->rows;
	bool after_write = panel->pixels.written;

	panel->pixels.written = false;
	if (!panel->setup.scanning || (panel->set.gscan_false_zero && after_write))
		return 0;
	if (panel->set.gscan_rests && sim_scan_line(panel) < timing->front_porch)
		return 0;

	return (sim_scan_line(panel) + total - line_zero(panel, timing)) % total;
}

/* No datasheet gives a width for a TE pulse that STE has moved to another line. */
void sim_dcs_move_te(struct sim_panel *panel, struct sim_timing *timing)
{
	unsigned int te_line = dcs_address(panel, STE, 0);

	if (te_line) {
		timing->te_line = line_zero(panel, timing) + te_line;
		timing->te_lines = 1;
	}
}
