// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * How to write so that few scans tear, when the beam cannot be followed.
 *
 * An update tears only if the beam and the write pass each other. If both move
 * at the same speed, that hardly ever happens, wherever the beam is. So the
 * windows are sent in bands of rows, and each band waits until an imagined scan
 * at the nominal refresh rate has reached it. Times here count from line 0 of
 * that paced scan.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "timing/pace.h"

/*
 * Bands are multiples of this many rows, which keeps them whole words on every
 * bus. Lower bands would tear less, but each costs a wake-up and a transfer.
 */
#define SDBI_BAND_ROWS		8

/* An oscillator is taken to be off by this fraction at most, which is 3 %. */
#define SDBI_OSCILLATOR_ERROR	33

/*
 * Updates are at least a period plus this fraction of it apart, which is more
 * than an oscillator's error. At the scan's own rate, an update that happened to
 * meet the beam would be followed by many that do the same.
 */
#define SDBI_FRAME_MARGIN	25

/* A load is light if its spread is below this fraction of the period. */
#define SDBI_LIGHT_SPREAD	10

/* A spread below this fraction of the period is not worth avoiding. */
#define SDBI_SPREAD_ALLOWED	20

/* To save 1 ms of spread above that, frames may be this many ms further apart. */
#define SDBI_SPREAD_WEIGHT	3

/**
 * struct sdbi_bands - Walks through the bands of an update, in scan order
 * @beam: the speeds of the scan and the bus
 * @update: the update
 * @band_rows: the least height of a band
 * @first: the first window that has rows left
 * @previous: the window of the last band, or -1
 * @setup_ns: the time from the start of that band until its first pixel
 * @rows_done: for each window, how many rows have been walked through
 */
struct sdbi_bands {
	const struct sdbi_beam *beam;
	const struct sdbi_update *update;
	int band_rows;
	unsigned int first;
	int previous;
	s32 setup_ns;
	u16 rows_done[SDBI_MAX_WINDOWS + SDBI_MAX_CUTS];
};

#define SDBI_BANDS_INIT(_beam, _update, _rows) \
	{ .beam = _beam, .update = _update, .band_rows = _rows, .previous = -1 }

static s32 sdbi_line_ns(const struct sdbi_beam *beam)
{
	return beam->period_ns / beam->raster.total_lines;
}

static s32 sdbi_row_ns(const struct sdbi_beam *beam, const struct drm_rect *window)
{
	return sdbi_bytes_ns(drm_rect_width(window) * beam->pair_bytes, beam->speed.byte_ps);
}

/*
 * Returns the index of the window whose next row is scanned first, or -1 if no
 * rows are left. @line is that row's line, and @rival_line the same for the
 * window that comes second.
 */
static int sdbi_bands_pick(struct sdbi_bands *bands, int *line, int *rival_line)
{
	const struct sdbi_update *update = bands->update;
	int best = -1;

	*line = INT_MAX;
	*rival_line = INT_MAX;
	bands->first = max(bands->first, update->hidden);

	for (unsigned int i = bands->first; i < update->count; i++) {
		const struct drm_rect *window = &update->windows[i];
		int top = sdbi_beam_old_line(bands->beam, window->y1, update->shift);
		int next = top + bands->rows_done[i];

		if (top >= *rival_line)
			break;

		if (bands->rows_done[i] == drm_rect_height(window)) {
			bands->first += i == bands->first;
		} else if (next < *line) {
			*rival_line = *line;
			*line = next;
			best = i;
		} else {
			*rival_line = min(*rival_line, next);
		}
	}

	return best;
}

/* Returns false if there are no more bands. */
static bool sdbi_bands_next(struct sdbi_bands *bands, struct sdbi_step *band)
{
	const struct sdbi_beam *beam = bands->beam;
	s32 line_ns = sdbi_line_ns(beam), gain_ns;
	int line, rival_line, rows, left, index;
	const struct drm_rect *window;

	index = sdbi_bands_pick(bands, &line, &rival_line);
	if (index < 0)
		return false;

	window = &bands->update->windows[index];
	left = drm_rect_height(window) - bands->rows_done[index];

	/*
	 * With each row, the write gains this much on the scan. If that is little,
	 * the band can be taller, as long as no other window has to wait for it.
	 */
	gain_ns = max(line_ns - sdbi_row_ns(beam, window), 0);
	rows = gain_ns ? bands->band_rows * line_ns / gain_ns : left;
	rows = min(rows, left);
	if (rival_line < line + rows)
		rows = rival_line - line;
	rows = max(rounddown(rows, SDBI_BAND_ROWS), bands->band_rows);
	if (left - rows < bands->band_rows / 2)
		rows = left;

	/* A band that follows one of the same window needs no commands. */
	bands->setup_ns = beam->speed.window_ns / (index == bands->previous ? 4 : 1);
	bands->rows_done[index] += rows;
	bands->previous = index;

	/* No row may be written before the paced scan reaches it, not even the last. */
	*band = (struct sdbi_step) {
		.window = index,
		.y1 = window->y2 - left,
		.y2 = window->y2 - left + rows,
		.start_ns = line * line_ns + (rows - 1) * gain_ns - bands->setup_ns,
	};

	return true;
}

/*
 * Plays through the update. Returns the longest time by which a row ends after
 * its line, or S64_MAX if the bands are too many.
 */
static s64 sdbi_pace_spread_ns(const struct sdbi_beam *beam, const struct sdbi_update *update,
			       int band_rows)
{
	struct sdbi_bands bands = SDBI_BANDS_INIT(beam, update, band_rows);
	s64 now_ns = update->shift ? beam->speed.window_ns : S64_MIN;
	unsigned int steps = update->hidden + !!update->shift;
	s32 line_ns = sdbi_line_ns(beam);
	struct sdbi_step band;
	s64 spread_ns = 0;

	while (sdbi_bands_next(&bands, &band)) {
		s64 due_ns = (s64)(beam->first_line + band.y1) * line_ns;
		s64 row_ns = sdbi_row_ns(beam, &update->windows[band.window]);
		int more_rows = band.y2 - band.y1 - 1;

		if (++steps > SDBI_MAX_STEPS)
			return S64_MAX;

		now_ns = max_t(s64, now_ns, band.start_ns) + bands.setup_ns + row_ns;
		spread_ns = max(spread_ns, now_ns - due_ns);

		now_ns += more_rows * row_ns;
		spread_ns = max(spread_ns, now_ns - due_ns - (s64)more_rows * line_ns);
	}

	return spread_ns;
}

/**
 * sdbi_pace_choose() - Choose the height of the bands
 * @beam: the speeds of the scan and the bus
 * @update: an update that sdbi_beam_arrange() has seen
 * @pause_ns: the time since the previous update
 *
 * The share of scans that tear is the spread divided by the time between
 * updates. So rare updates can have tall bands, which wake the CPU less often.
 *
 * Windows that lie side by side take turns, and each turn costs a new command.
 * If there are many, taller bands also keep up with the scan better.
 *
 * Return: the pace.
 */
struct sdbi_pace sdbi_pace_choose(const struct sdbi_beam *beam, const struct sdbi_update *update,
				  s64 pause_ns)
{
	s64 periods = div_s64(pause_ns, beam->period_ns);
	int rows = SDBI_BAND_ROWS * clamp_t(s64, periods, 1, beam->raster.lines / SDBI_BAND_ROWS);
	struct sdbi_pace pace = { rows, sdbi_pace_spread_ns(beam, update, rows) };

	/* Bands twice as tall spread an update by their own height, so they may not help. */
	while (update->count > 1 && rows < beam->raster.lines &&
	       (s64)rows * sdbi_line_ns(beam) < pace.spread_ns) {
		s64 spread_ns;

		rows *= 2;
		spread_ns = sdbi_pace_spread_ns(beam, update, rows);
		if (spread_ns < pace.spread_ns)
			pace = (struct sdbi_pace) { rows, spread_ns };
	}

	return pace;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_pace_choose);

/**
 * sdbi_pace_steps() - List the bands of an update
 * @steps: the result
 * @beam: the speeds of the scan and the bus
 * @update: the update
 * @band_rows: as sdbi_pace_choose() gave it
 *
 * A scroll takes effect at line 0, so the rows that it brings in go before that.
 */
void sdbi_pace_steps(struct sdbi_steps *steps, const struct sdbi_beam *beam,
		     const struct sdbi_update *update, int band_rows)
{
	struct sdbi_bands bands = SDBI_BANDS_INIT(beam, update, band_rows);
	s64 hidden_ns = sdbi_beam_hidden_ns(beam, update);
	struct sdbi_step band;

	sdbi_steps_begin(steps, update, -min_t(s64, hidden_ns, beam->period_ns), 0);
	while (sdbi_bands_next(&bands, &band))
		steps->list[steps->count++] = band;
}

/* Returns the least time between two updates after which some scan has shown the first whole. */
s64 sdbi_pace_interval_ns(u32 period_ns, s64 spread_ns)
{
	return period_ns + max_t(s64, spread_ns, period_ns / SDBI_FRAME_MARGIN);
}

static s64 sdbi_excess_ns(u32 period_ns, s64 spread_ns)
{
	return max_t(s64, spread_ns - period_ns / SDBI_SPREAD_ALLOWED, 0);
}

/* Returns the part of an update's spread that is worth avoiding, or 0. */
s64 sdbi_pace_excess_ns(const struct sdbi_beam *beam, const struct sdbi_update *update)
{
	return sdbi_excess_ns(beam->period_ns, sdbi_pace_choose(beam, update, 0).spread_ns);
}

/* Returns the period of 60 Hz, or a longer one if the chip cannot show that many paced updates. */
u32 sdbi_pace_vblank_ns(const struct sdbi_periods *periods, const struct sdbi_raster *raster)
{
	u32 line_ns = periods->shortest_ns / raster->total_lines;

	/* The last band of a window may be half as tall again as the others. */
	return max_t(u32, SDBI_60_HZ_NS,
		     sdbi_pace_interval_ns(periods->shortest_ns, SDBI_BAND_ROWS * 3 / 2 * line_ns));
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_pace_vblank_ns);

/* Returns the longest refresh period that shows a light update whole after each vblank. */
u32 sdbi_pace_light_ns(const struct sdbi_periods *periods, u32 vblank_ns)
{
	u32 percent = 100 + 100 / SDBI_OSCILLATOR_ERROR + 100 / SDBI_LIGHT_SPREAD;

	return sdbi_periods_at_most(periods, vblank_ns / percent * 100);
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_pace_light_ns);

static s64 sdbi_pace_cost_ns(struct sdbi_beam beam, const struct sdbi_update *update,
			     u32 period_ns, u32 vblank_ns)
{
	s64 spread_ns, interval_ns;

	beam.period_ns = period_ns;
	spread_ns = sdbi_pace_choose(&beam, update, 0).spread_ns;

	/* Count only as many frames as a slow oscillator would show whole, and clients draw. */
	interval_ns = max(sdbi_pace_interval_ns(period_ns, spread_ns),
			  period_ns + period_ns / SDBI_OSCILLATOR_ERROR + spread_ns);

	return max_t(s64, interval_ns, vblank_ns) +
	       SDBI_SPREAD_WEIGHT * sdbi_excess_ns(period_ns, spread_ns);
}

/**
 * sdbi_pace_fit() - Fit the refresh period to a paced update
 * @periods: the periods to choose from
 * @beam: the speeds of the scan and the bus; the search starts at its period
 * @update: the update
 * @vblank_ns: the period at which clients draw
 *
 * Rows that take longer to write than to scan fall behind. A slower scan waits
 * for them, but also allows fewer frames. It is worth that if such rows are many.
 *
 * Return: the best period.
 */
u32 sdbi_pace_fit(const struct sdbi_periods *periods, const struct sdbi_beam *beam,
		  const struct sdbi_update *update, u32 vblank_ns)
{
	u32 start_ns = sdbi_periods_nearest(periods, beam->period_ns), best_ns = start_ns;
	s64 least_ns = sdbi_pace_cost_ns(*beam, update, start_ns, vblank_ns), cost_ns;

	/* The cost falls towards the best period from both sides. */
	while (least_ns > vblank_ns && best_ns < periods->longest_ns) {
		cost_ns = sdbi_pace_cost_ns(*beam, update, best_ns + periods->step_ns, vblank_ns);
		if (cost_ns >= least_ns)
			break;

		least_ns = cost_ns;
		best_ns += periods->step_ns;
	}

	while (best_ns <= start_ns && best_ns > periods->shortest_ns) {
		cost_ns = sdbi_pace_cost_ns(*beam, update, best_ns - periods->step_ns, vblank_ns);
		if (cost_ns > least_ns)
			break;

		least_ns = cost_ns;
		best_ns -= periods->step_ns;
	}

	return best_ns;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_pace_fit);
