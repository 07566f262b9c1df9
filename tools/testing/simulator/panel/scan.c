// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The scan of the glass, and what each pass shows.
 *
 * A frame is the front porch, the back porch and then the rows. When a scan
 * begins, it is assumed to show the current picture. A later change is added to
 * it only if the beam has not yet reached the changed row. So the simulator
 * needs to do no work for each line.
 */

#include "panel/panel.h"

#define PPM	1000000

const struct sim_beat *sim_scan_beat(const struct sim_panel *panel, u64 time)
{
	return time >= panel->scan.beat.origin ? &panel->scan.beat : &panel->scan.before;
}

/* Lines since the front porch began. */
unsigned int sim_scan_line(const struct sim_panel *panel)
{
	const struct sim_beat *beat = sim_scan_beat(panel, panel->now);

	return div64_u64((panel->now + beat->period - panel->scan.end) << SIM_Q,
			 beat->timing.line_q);
}

static u64 first_row_after(const struct sim_beat *beat, u64 frame_start)
{
	unsigned int porches = beat->timing.front_porch + beat->timing.back_porch;

	return frame_start + ((porches * beat->timing.line_q) >> SIM_Q);
}

static void begin_frame(struct sim_panel *panel, u64 start)
{
	const struct sim_beat *beat = sim_scan_beat(panel, start);
	struct sim_scan *scan = &panel->scan;

	scan->first_row = first_row_after(beat, start);
	scan->end = start + beat->period;
	scan->line_q = beat->timing.line_q;
	scan->sum = panel->glass.sum;
	scan->shown = panel->glass.view.shown;
	scan->lit = panel->lit;
}

/* Logs the current frame, and @count - 1 identical frames after it. */
static void end_frames(struct sim_panel *panel, u64 count)
{
	struct sim_scan *scan = &panel->scan;
	struct sim_run run = {
		.time = scan->first_row,
		.count = count,
		.period = sim_scan_beat(panel, scan->first_row)->period,
		.hash = scan->sum.hash,
		.shown = scan->shown,
		.lit = scan->lit,
		.noise = scan->sum.noise,
	};

	sim_log_scans(panel, &run);
	begin_frame(panel, scan->end + (count - 1) * run.period);
}

static void run_until(struct sim_panel *panel, u64 time)
{
	struct sim_scan *scan = &panel->scan;

	if (time >= scan->end)
		end_frames(panel, 1);
	if (time >= scan->end)
		end_frames(panel, 1 + div64_u64(time - scan->end, scan->beat.period));
	panel->now = max(panel->now, time);
}

static void change_view(struct sim_panel *panel, const struct sim_view *view)
{
	struct sim_scan *scan = &panel->scan;
	struct sim_sum old, new;
	unsigned int taken;

	if (!memcmp(view, &panel->glass.view, sizeof(*view)))
		return;

	if (scan->end == SIM_NEVER || panel->now <= scan->first_row) {
		sim_glass_set_view(panel, view);
		scan->sum = panel->glass.sum;
		scan->shown = view->shown;
		return;
	}

	taken = 1 + div64_u64((panel->now - scan->first_row) << SIM_Q, scan->line_q);
	old = sim_glass_sum_from(panel, taken);
	sim_glass_set_view(panel, view);
	new = sim_glass_sum_from(panel, taken);
	scan->sum.hash += new.hash - old.hash;
	scan->sum.noise += new.noise - old.noise;
	scan->shown &= view->shown;
}

void sim_scan_advance(struct sim_panel *panel, u64 time)
{
	if (time >= panel->scan.latch) {
		run_until(panel, panel->scan.latch);
		panel->scan.latch = SIM_NEVER;
		change_view(panel, &panel->setup.view);
	}
	run_until(panel, time);
}

/* A new timing starts with the next frame. */
static void update_beat(struct sim_panel *panel, bool was_scanning)
{
	struct sim_beat beat = { .timing = panel->setup.timing };
	struct sim_timing *timing = &beat.timing;
	struct sim_scan *scan = &panel->scan;

	timing->line_q = div_u64(timing->line_q * PPM, PPM + panel->set.oscillator_ppm);
	beat.period = ((timing->front_porch + timing->back_porch + timing->rows) *
		       timing->line_q) >> SIM_Q;

	if (!was_scanning) {
		beat.origin = panel->now;
		scan->before = beat;
		scan->beat = beat;
		begin_frame(panel, panel->now);
	} else if (memcmp(timing, &scan->beat.timing, sizeof(*timing))) {
		beat.origin = scan->end;
		scan->before = *sim_scan_beat(panel, panel->now);
		scan->beat = beat;
	}
}

static u64 next_latch(const struct sim_panel *panel)
{
	const struct sim_scan *scan = &panel->scan;

	if (panel->set.scroll_latch == SIM_LATCH_FRONT_PORCH)
		return scan->end;
	if (panel->now < scan->first_row)
		return scan->first_row;

	return first_row_after(&scan->beat, scan->end);
}

/*
 * Applies a change of panel->setup. A scroll, and switching the display on or
 * off, take effect later, at the time in scan.latch.
 */
void sim_scan_update(struct sim_panel *panel, bool was_scanning)
{
	struct sim_view view = panel->setup.view;
	struct sim_scan *scan = &panel->scan;

	scan->latch = SIM_NEVER;
	if (panel->setup.scanning)
		update_beat(panel, was_scanning);
	else
		scan->end = SIM_NEVER;

	if (panel->setup.scanning && panel->set.scroll_latch != SIM_LATCH_AT_ONCE) {
		view.shown = panel->glass.view.shown;
		view.scroll = panel->glass.view.scroll;
		if (memcmp(&view, &panel->setup.view, sizeof(view)))
			scan->latch = next_latch(panel);
	}
	change_view(panel, &view);
}

/* The time at which the current scan reads @row from memory. */
static u64 row_time(const struct sim_scan *scan, const struct sim_row *row)
{
	return scan->first_row + ((row->slot * scan->line_q) >> SIM_Q);
}

/* Writes pixels along column @x, each at its own time. */
void sim_scan_write_column(struct sim_panel *panel, int x, int y, int step, const u32 *pixels,
			   unsigned int count, struct sim_pace pace)
{
	struct sim_row *row = &panel->glass.rows[y];
	struct sim_scan *scan = &panel->scan;
	unsigned int i;

	for (i = 0; i < count; i++, row += step) {
		u64 time = sim_pace_skip(pace, i).time;
		struct sim_sum change;

		if (time >= scan->end || time >= scan->latch)
			sim_scan_advance(panel, time);

		change = sim_glass_store_pixel(panel, row, x, pixels[i]);
		if (time < row_time(scan, row))
			sim_sum_add(&scan->sum, change);
	}
}

/*
 * As sim_scan_write_column(), along row @y. The scan reads a row at one
 * instant, so the pixels before and after that instant are each handled as one
 * run.
 */
void sim_scan_write_row(struct sim_panel *panel, int x, int y, int step, const u32 *pixels,
			unsigned int count, struct sim_pace pace)
{
	struct sim_row *row = &panel->glass.rows[y];
	struct sim_scan *scan = &panel->scan;

	while (count) {
		unsigned int run = count;
		struct sim_sum change;
		u64 taken, limit;
		bool in_time;

		sim_scan_advance(panel, pace.time);
		taken = row_time(scan, row);
		in_time = panel->now < taken;

		/* End the run at the next moment that changes which scan shows a pixel. */
		limit = min(scan->latch, in_time ? taken : scan->end);
		if (sim_pace_skip(pace, run - 1).time >= limit)
			run = DIV64_U64_ROUND_UP((limit - pace.time) << SIM_Q, pace.step_q);

		change = sim_glass_store(panel, row, x, step, pixels, run);
		if (in_time)
			sim_sum_add(&scan->sum, change);

		pace = sim_pace_skip(pace, run);
		x += step * (int)run;
		pixels += run;
		count -= run;
	}
}
