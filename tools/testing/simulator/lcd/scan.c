// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The beam, and what it shows on each pass.
 *
 * A frame is the front porch, the back porch and then the rows. A scan starts
 * out as the present picture. A change counts for it only if the beam has not
 * yet taken the changed row, so no work is done for each line.
 */

#include "lcd/lcd.h"

#define PPM	1000000

const struct sim_beat *sim_scan_beat(const struct sim_lcd *lcd, u64 time)
{
	return time >= lcd->scan.beat.origin ? &lcd->scan.beat : &lcd->scan.before;
}

/* Lines since the front porch began. */
unsigned int sim_scan_line(const struct sim_lcd *lcd)
{
	const struct sim_beat *beat = sim_scan_beat(lcd, lcd->now);

	return div64_u64((lcd->now + beat->period - lcd->scan.end) << SIM_Q, beat->timing.line_q);
}

static u64 first_row_after(const struct sim_beat *beat, u64 frame_start)
{
	unsigned int porches = beat->timing.front_porch + beat->timing.back_porch;

	return frame_start + ((porches * beat->timing.line_q) >> SIM_Q);
}

static void begin_frame(struct sim_lcd *lcd, u64 start)
{
	const struct sim_beat *beat = sim_scan_beat(lcd, start);
	struct sim_scan *scan = &lcd->scan;

	scan->first_row = first_row_after(beat, start);
	scan->end = start + beat->period;
	scan->line_q = beat->timing.line_q;
	scan->sum = lcd->glass.sum;
	scan->shown = lcd->glass.view.shown;
	scan->lit = lcd->lit;
}

/* Logs the present frame, with @count - 1 more that are just like it. */
static void end_frames(struct sim_lcd *lcd, u64 count)
{
	struct sim_scan *scan = &lcd->scan;
	struct sim_run run = {
		.time = scan->first_row,
		.count = count,
		.period = sim_scan_beat(lcd, scan->first_row)->period,
		.hash = scan->sum.hash,
		.shown = scan->shown,
		.lit = scan->lit,
		.noise = scan->sum.noise,
	};

	sim_log_scans(lcd, &run);
	begin_frame(lcd, scan->end + (count - 1) * run.period);
}

static void run_until(struct sim_lcd *lcd, u64 time)
{
	struct sim_scan *scan = &lcd->scan;

	if (time >= scan->end)
		end_frames(lcd, 1);
	if (time >= scan->end)
		end_frames(lcd, 1 + div64_u64(time - scan->end, scan->beat.period));
	lcd->now = max(lcd->now, time);
}

static void change_view(struct sim_lcd *lcd, const struct sim_view *view)
{
	struct sim_scan *scan = &lcd->scan;
	struct sim_sum old, new;
	unsigned int taken;

	if (!memcmp(view, &lcd->glass.view, sizeof(*view)))
		return;

	if (scan->end == SIM_NEVER || lcd->now <= scan->first_row) {
		sim_glass_set_view(lcd, view);
		scan->sum = lcd->glass.sum;
		scan->shown = view->shown;
		return;
	}

	taken = 1 + div64_u64((lcd->now - scan->first_row) << SIM_Q, scan->line_q);
	old = sim_glass_sum_from(lcd, taken);
	sim_glass_set_view(lcd, view);
	new = sim_glass_sum_from(lcd, taken);
	scan->sum.hash += new.hash - old.hash;
	scan->sum.noise += new.noise - old.noise;
	scan->shown &= view->shown;
}

void sim_scan_advance(struct sim_lcd *lcd, u64 time)
{
	if (time >= lcd->scan.latch) {
		run_until(lcd, lcd->scan.latch);
		lcd->scan.latch = SIM_NEVER;
		change_view(lcd, &lcd->setup.view);
	}
	run_until(lcd, time);
}

/* A new timing starts with the next frame. */
static void update_beat(struct sim_lcd *lcd, bool was_scanning)
{
	struct sim_beat beat = { .timing = lcd->setup.timing };
	struct sim_timing *timing = &beat.timing;
	struct sim_scan *scan = &lcd->scan;

	timing->line_q = div_u64(timing->line_q * PPM, PPM + lcd->set.oscillator_ppm);
	beat.period = ((timing->front_porch + timing->back_porch + timing->rows) *
		       timing->line_q) >> SIM_Q;

	if (!was_scanning) {
		beat.origin = lcd->now;
		scan->before = beat;
		scan->beat = beat;
		begin_frame(lcd, lcd->now);
	} else if (memcmp(timing, &scan->beat.timing, sizeof(*timing))) {
		beat.origin = scan->end;
		scan->before = *sim_scan_beat(lcd, lcd->now);
		scan->beat = beat;
	}
}

static u64 next_latch(const struct sim_lcd *lcd)
{
	const struct sim_scan *scan = &lcd->scan;

	if (lcd->set.scroll_latch == SIM_LATCH_FRONT_PORCH)
		return scan->end;
	if (lcd->now < scan->first_row)
		return scan->first_row;

	return first_row_after(&scan->beat, scan->end);
}

/* Follows a change of lcd->setup. Scrolling, and display on or off, wait for their latch. */
void sim_scan_update(struct sim_lcd *lcd, bool was_scanning)
{
	struct sim_view view = lcd->setup.view;
	struct sim_scan *scan = &lcd->scan;

	scan->latch = SIM_NEVER;
	if (lcd->setup.scanning)
		update_beat(lcd, was_scanning);
	else
		scan->end = SIM_NEVER;

	if (lcd->setup.scanning && lcd->set.scroll_latch != SIM_LATCH_AT_ONCE) {
		view.shown = lcd->glass.view.shown;
		view.scroll = lcd->glass.view.scroll;
		if (memcmp(&view, &lcd->setup.view, sizeof(view)))
			scan->latch = next_latch(lcd);
	}
	change_view(lcd, &view);
}

/* When the present scan takes a row. */
static u64 row_time(const struct sim_scan *scan, const struct sim_row *row)
{
	return scan->first_row + ((row->slot * scan->line_q) >> SIM_Q);
}

/* Writes pixels along column @x, each at its own time. */
void sim_scan_write_column(struct sim_lcd *lcd, int x, int y, int step, const u32 *pixels,
			   unsigned int count, struct sim_pace pace)
{
	struct sim_row *row = &lcd->glass.rows[y];
	struct sim_scan *scan = &lcd->scan;
	unsigned int i;

	for (i = 0; i < count; i++, row += step) {
		u64 time = sim_pace_skip(pace, i).time;
		struct sim_sum change;

		if (time >= scan->end || time >= scan->latch)
			sim_scan_advance(lcd, time);

		change = sim_glass_store_pixel(lcd, row, x, pixels[i]);
		if (time < row_time(scan, row))
			sim_sum_add(&scan->sum, change);
	}
}

/* The same along row @y, where whole runs share their fate. */
void sim_scan_write_row(struct sim_lcd *lcd, int x, int y, int step, const u32 *pixels,
			unsigned int count, struct sim_pace pace)
{
	struct sim_row *row = &lcd->glass.rows[y];
	struct sim_scan *scan = &lcd->scan;

	while (count) {
		unsigned int run = count;
		struct sim_sum change;
		u64 taken, limit;
		bool in_time;

		sim_scan_advance(lcd, pace.time);
		taken = row_time(scan, row);
		in_time = lcd->now < taken;

		/* Stop short of the next moment that changes who sees a pixel. */
		limit = min(scan->latch, in_time ? taken : scan->end);
		if (sim_pace_skip(pace, run - 1).time >= limit)
			run = DIV64_U64_ROUND_UP((limit - pace.time) << SIM_Q, pace.step_q);

		change = sim_glass_store(lcd, row, x, step, pixels, run);
		if (in_time)
			sim_sum_add(&scan->sum, change);

		pace = sim_pace_skip(pace, run);
		x += step * (int)run;
		pixels += run;
		count -= run;
	}
}
