// SPDX-License-Identifier: GPL-2.0-or-later
/* A panel's state and picture files. */

#include <linux/sizes.h>

#include "panel/panel.h"

static void show_counters(const struct sim_panel_counters *count, struct seq_file *m)
{
	seq_printf(m, "transfers: %llu\n", count->transfers);
	seq_printf(m, "bytes: %llu\n", DIV_ROUND_UP_ULL(count->bits, 8));
	seq_printf(m, "bits: %llu\n", count->bits);
	seq_printf(m, "commands: %llu\n", count->commands);
	seq_printf(m, "windows: %llu\n", count->windows);
	seq_printf(m, "pixels: %llu\n", count->pixels);
	seq_printf(m, "reads: %llu\n", count->reads);
	seq_printf(m, "scrolls: %llu\n", count->scrolls);
	seq_printf(m, "resets: %llu\n", count->resets);
	seq_printf(m, "scans: %llu\n", count->scans);
	seq_printf(m, "noise_scans: %llu\n", count->noise_scans);
	seq_printf(m, "te_irqs: %llu\n", count->te_irqs);
}

static void show_view(const struct sim_view *view, struct seq_file *m)
{
	const struct sim_band *last = &view->bands[view->bands[1].rows ? 1 : 0];

	seq_printf(m, "inversion: %d\n", view->inverted);
	seq_printf(m, "idle: %d\n", view->idle);

	if (view->partial)
		seq_printf(m, "partial: %u %d\n", view->bands[0].row, last->row + last->rows - 1);
	else
		seq_puts(m, "partial: off\n");

	if (view->scroll.rows)
		seq_printf(m, "scroll: %u\n", view->scroll.start);
	else
		seq_puts(m, "scroll: off\n");
}

static void state_show(void *owner, struct seq_file *m)
{
	struct sim_panel *panel = owner;
	const struct sim_setup *setup = &panel->setup;

	guard(sim_board)(panel->board);
	sim_panel_sync(panel);

	seq_printf(m, "now_ns: %llu\n", ktime_get_ns());
	seq_printf(m, "last_traffic_ns: %llu\n", panel->last_traffic);
	seq_printf(m, "breaches: %u\n", panel->log.breach_count);
	seq_printf(m, "chip: %s\n", panel->chip->name);
	seq_printf(m, "bus: %s\n", sim_bus_names[panel->set.bus]);
	seq_printf(m, "powered: %d\n", panel->powered);
	seq_printf(m, "awake: %d\n", setup->awake);
	seq_printf(m, "display_on: %d\n", setup->display_on);
	seq_printf(m, "backlight: %d\n", panel->lit);
	seq_printf(m, "glass: %s\n", panel->glass.view.shown ? "picture" : "white");
	seq_printf(m, "hash: %016llx\n", panel->glass.sum.hash);
	seq_printf(m, "format: %s\n", sim_format_name(setup->format));
	seq_printf(m, "period_ns: %llu\n", setup->scanning ? panel->scan.beat.period : 0);
	seq_printf(m, "te_on: %d\n", setup->te_on);
	seq_printf(m, "te_irq_enabled: %d\n", sim_te_irq_enabled(panel));
	show_view(&setup->view, m);
	show_counters(&panel->count, m);
	panel->chip->show(panel, m);
}

static int state_write(void *owner, char *text)
{
	struct sim_panel *panel = owner;

	guard(sim_board)(panel->board);
	sim_panel_sync(panel);
	memset(&panel->count, 0, sizeof(panel->count));

	return 0;
}

static void picture_show(void *owner, struct seq_file *m)
{
	struct sim_panel *panel = owner;
	u8 rgb[3 * SIM_MAX_COLUMNS];
	unsigned int y;

	scoped_guard(sim_board, panel->board)
		sim_panel_sync(panel);

	seq_printf(m, "P6\n%d %d\n255\n", panel->set.width, panel->set.height);
	for (y = 0; y < panel->set.height; y++) {
		scoped_guard(sim_board, panel->board)
			sim_glass_render(panel, y, rgb);
		seq_write(m, rgb, 3 * panel->set.width);
	}
}

static const struct sim_file report_files[] = {
	{ "state", state_show, state_write },
	{ "picture", picture_show, NULL, SZ_256K },
	{ }
};

int sim_report_add(struct sim_panel *panel, struct dentry *dir)
{
	return sim_files_add(panel->board->dev, dir, report_files, panel);
}
