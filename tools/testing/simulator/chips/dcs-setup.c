// SPDX-License-Identifier: GPL-2.0-or-later
/* What the common registers of a DCS chip do to its scan and its picture. */

#include "chips/dcs.h"

#define CTRLD_BCTRL	BIT(5)
#define CTRLD_DD	BIT(3)
#define CTRLD_BL	BIT(2)

unsigned int sim_dcs_brightness(struct sim_panel *panel)
{
	u8 control = *dcs_reg(panel, WRCTRLD);

	return (control & CTRLD_BCTRL) && (control & CTRLD_BL) ? *dcs_reg(panel, WRDISBV) : 0;
}

bool sim_dcs_scroll_valid(struct sim_panel *panel)
{
	unsigned int top = dcs_address(panel, VSCRDEF, 0), rows = dcs_address(panel, VSCRDEF, 1);

	return top + rows + dcs_address(panel, VSCRDEF, 2) == panel->chip->rows &&
	       dcs_address(panel, VSCSAD, 0) - top < rows;
}

static void set_partial(struct sim_panel *panel, struct sim_view *view)
{
	unsigned int rows = panel->chip->rows;
	unsigned int first = min(dcs_address(panel, PTLAR, 0), rows - 1);
	unsigned int last = min(dcs_address(panel, PTLAR, 1), rows - 1);

	view->partial = true;
	if (first <= last) {
		view->bands[0] = (struct sim_band){ first, first, last - first + 1 };
	} else {
		view->bands[0] = (struct sim_band){ first, first, rows - first };
		view->bands[1] = (struct sim_band){ 0, 0, last + 1 };
	}
}

void sim_dcs_setup(struct sim_panel *panel, struct sim_setup *setup)
{
	const struct sim_dcs_chip *chip = panel->chip->dcs;
	struct sim_view *view = &setup->view;
	struct sim_dcs *dcs = to_dcs(panel);
	u8 mapping = dcs_mapping(panel);

	setup->awake = dcs->awake;
	setup->scanning = dcs->awake && !dcs->external_sync;
	setup->display_on = dcs->display_on;
	setup->te_on = dcs->te_on;
	setup->swap_on_write = panel->set.bgr_on_write && (mapping & MADCTL_BGR);
	setup->format = chip->formats[*dcs_reg(panel, COLMOD) & 7];
	if (setup->format == SIM_RGB444 && sim_panel_is_16bit(panel))
		setup->format = SIM_XRGB4444;

	view->gates = panel->chip->rows;
	view->shown = dcs->display_on;
	view->inverted = dcs->inverted;
	view->bgr = !panel->set.bgr_on_write && (mapping & MADCTL_BGR);
	view->idle = dcs->idle;
	view->upward = !!(mapping & MADCTL_ML);

	if (dcs->partial) {
		set_partial(panel, view);
	} else if (dcs->scrolling && sim_dcs_scroll_valid(panel)) {
		view->scroll.top = dcs_address(panel, VSCRDEF, 0);
		view->scroll.rows = dcs_address(panel, VSCRDEF, 1);
		view->scroll.start = dcs_address(panel, VSCSAD, 0);
	}

	chip->setup(panel, setup);
}

/* A scan with porches, and TE high while memory is not being read. */
void sim_dcs_timing(struct sim_panel *panel, struct sim_timing *timing, u64 line_q,
		    unsigned int front_porch, unsigned int back_porch)
{
	back_porch += panel->set.sync_lines;

	timing->line_q = line_q;
	timing->front_porch = front_porch;
	timing->back_porch = back_porch;
	timing->rows = panel->chip->rows;
	timing->te_frames = 1;
	timing->te_each_line = to_dcs(panel)->te_each_line;

	if (panel->set.te_pulse == SIM_PULSE_BACK_PORCH)
		timing->te_line = front_porch;
	if (panel->set.te_pulse != SIM_PULSE_BACK_PORCH)
		timing->te_lines += front_porch;
	if (panel->set.te_pulse != SIM_PULSE_FRONT_PORCH)
		timing->te_lines += back_porch;

	if (panel->set.te_lines && panel->set.te_lines < timing->te_lines) {
		timing->te_line += timing->te_lines - panel->set.te_lines;
		timing->te_lines = panel->set.te_lines;
	}
}

void sim_dcs_show(struct sim_panel *panel, struct seq_file *m)
{
	struct sim_dcs *dcs = to_dcs(panel);
	unsigned int i;

	seq_printf(m, "madctl: %u\n", dcs->reg[MADCTL][0]);
	if (dcs->commands[GAMSET])
		seq_printf(m, "gamma_preset: %u\n", dcs->gamma + 1);
	if (dcs->commands[WRDISBV]) {
		seq_printf(m, "brightness: %u\n", sim_dcs_brightness(panel));
		seq_printf(m, "dimming: %d\n", !!(*dcs_reg(panel, WRCTRLD) & CTRLD_DD));
	}
	if (panel->chip->dcs->show)
		panel->chip->dcs->show(panel, m);

	for (i = 0; i < ARRAY_SIZE(dcs->commands); i++) {
		const struct sim_dcs_command *command = dcs->commands[i];

		if (command && (command->flags & DCS_VENDOR) && command->params)
			seq_printf(m, "reg_%02x: %*ph\n", i, command->params, dcs->reg[i]);
	}
}
