// SPDX-License-Identifier: GPL-2.0-or-later
/* An LCD's state and picture files. */

#include <linux/sizes.h>

#include "lcd/lcd.h"

static void show_counters(const struct sim_lcd_counters *count, struct seq_file *m)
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
	struct sim_lcd *lcd = owner;
	const struct sim_setup *setup = &lcd->setup;

	guard(sim_board)(lcd->board);
	sim_lcd_sync(lcd);

	seq_printf(m, "now_ns: %llu\n", ktime_get_ns());
	seq_printf(m, "last_traffic_ns: %llu\n", lcd->last_traffic);
	seq_printf(m, "breaches: %u\n", lcd->log.breach_count);
	seq_printf(m, "chip: %s\n", lcd->chip->name);
	seq_printf(m, "bus: %s\n", sim_bus_names[lcd->set.bus]);
	seq_printf(m, "powered: %d\n", lcd->powered);
	seq_printf(m, "awake: %d\n", setup->awake);
	seq_printf(m, "display_on: %d\n", setup->display_on);
	seq_printf(m, "backlight: %d\n", lcd->lit);
	seq_printf(m, "glass: %s\n", lcd->glass.view.shown ? "picture" : "white");
	seq_printf(m, "hash: %016llx\n", lcd->glass.sum.hash);
	seq_printf(m, "format: %s\n", sim_format_name(setup->format));
	seq_printf(m, "period_ns: %llu\n", setup->scanning ? lcd->scan.beat.period : 0);
	seq_printf(m, "te_on: %d\n", setup->te_on);
	seq_printf(m, "te_irq_enabled: %d\n", sim_te_irq_enabled(lcd));
	show_view(&setup->view, m);
	show_counters(&lcd->count, m);
	lcd->chip->show(lcd, m);
}

static int state_write(void *owner, char *text)
{
	struct sim_lcd *lcd = owner;

	guard(sim_board)(lcd->board);
	sim_lcd_sync(lcd);
	memset(&lcd->count, 0, sizeof(lcd->count));

	return 0;
}

static void picture_show(void *owner, struct seq_file *m)
{
	struct sim_lcd *lcd = owner;
	u8 rgb[3 * SIM_MAX_COLUMNS];
	unsigned int y;

	scoped_guard(sim_board, lcd->board)
		sim_lcd_sync(lcd);

	seq_printf(m, "P6\n%d %d\n255\n", lcd->set.width, lcd->set.height);
	for (y = 0; y < lcd->set.height; y++) {
		scoped_guard(sim_board, lcd->board)
			sim_glass_render(lcd, y, rgb);
		seq_write(m, rgb, 3 * lcd->set.width);
	}
}

static const struct sim_file report_files[] = {
	{ "state", state_show, state_write },
	{ "picture", picture_show, NULL, SZ_256K },
	{ }
};

int sim_report_add(struct sim_lcd *lcd, struct dentry *dir)
{
	return sim_files_add(lcd->board->dev, dir, report_files, lcd);
}
