// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * How to write so that few scans tear, when the beam's position is unknown.
 *
 * An update tears only if the beam and the write pass each other. If both move
 * at the same speed, that hardly ever happens, wherever the beam is. So the
 * windows are sent in bands of rows, and each band waits until an imagined scan
 * at the nominal refresh rate has reached it. Times here count from line 0 of
 * that paced scan.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/minmax.h>

#include "timing/pace.h"

/*
 * Bands are multiples of this many rows, which keeps them whole words on every
 * bus. Lower bands would tear less, but each costs a wake-up and a transfer.
 */
#define SDBI_BAND_ROWS		8

/*
 * Updates are at least a period plus this fraction of it apart, which is more
 * than an oscillator's error. At the scan's own rate, an update that happened to
 * meet the beam would be followed by many that do the same.
 */
#define SDBI_FRAME_MARGIN	25

/* An oscillator is taken to be off by this fraction at most, which is 3 %. */
#define SDBI_OSCILLATOR_ERROR	33

/*
 * The share of scans that tear is the spread divided by the time between updates.
 * To keep it under a tenth, that time is stretched to this many spreads, but only
 * as far as still gives 50 frames a second.
 */
#define SDBI_SPREADS_APART	11
#define SDBI_STRETCH_LIMIT_NS	(19850 * NSEC_PER_USEC)

/* A spread below this fraction of the period is not worth a lower refresh rate. */
#define SDBI_SPREAD_ALLOWED	20

/* To save 1 ms of spread above that, frames may be this many ms further apart. */
#define SDBI_SPREAD_WEIGHT	3

static s32 sdbi_line_ns(const struct sdbi_beam *beam)
{
	return beam->period_ns / beam->raster.total_lines;
}

static s32 sdbi_row_ns(const struct sdbi_beam *beam, const struct drm_rect *window)
{
	return sdbi_bytes_ns(drm_rect_width(window) * beam->pair_bytes, beam->speed.byte_ps);
}

/* Returns the time from the start of @band until its first pixel. */
static s32 sdbi_band_setup_ns(const struct sdbi_beam *beam, const struct sdbi_band *band)
{
	return band->resumes ? beam->speed.window_ns / 4 : beam->speed.window_ns;
}

/**
 * sdbi_band_iter_init() - Start at the first band of an update
 * @iter: the result
 * @beam: the speeds of the scan and the bus
 * @update: an update that sdbi_windows_order() has sorted
 * @pace: its plan
 */
void sdbi_band_iter_init(struct sdbi_band_iter *iter, const struct sdbi_beam *beam,
			 const struct sdbi_update *update, const struct sdbi_pace *pace)
{
	*iter = (struct sdbi_band_iter) { .beam = beam, .update = update, .pace = pace };
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_band_iter_init);

/*
 * Returns the index of the window whose next row is scanned first, or -1 if no
 * rows are left. @line is that row's line, and @rival_line the same for the
 * window that comes second.
 */
static int sdbi_band_iter_pick(struct sdbi_band_iter *iter, int *line, int *rival_line)
{
	const struct sdbi_update *update = iter->update;
	int best = -1;

	*line = INT_MAX;
	*rival_line = INT_MAX;

	for (unsigned int i = iter->first; i < update->count; i++) {
		const struct drm_rect *window = &update->windows[i];
		int top = sdbi_beam_old_line(iter->beam, window->y1, update->shift);
		int next = top + iter->rows_done[i];

		if (top >= *rival_line)
			break;

		if (iter->rows_done[i] == drm_rect_height(window)) {
			iter->first += i == iter->first;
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

/**
 * sdbi_band_iter_next() - Get the next band
 * @iter: the position
 * @band: the result
 *
 * Return: false if there are no more bands.
 */
bool sdbi_band_iter_next(struct sdbi_band_iter *iter, struct sdbi_band *band)
{
	s32 line_ns = sdbi_line_ns(iter->beam), gain_ns;
	int line, rival_line, rows, left, index;
	int band_rows = iter->pace->band_rows;

	index = sdbi_band_iter_pick(iter, &line, &rival_line);
	if (index < 0)
		return false;

	band->window = &iter->update->windows[index];
	band->resumes = band->window == iter->previous;
	band->rect = *band->window;
	band->rect.y1 += iter->rows_done[index];
	left = drm_rect_height(&band->rect);

	/*
	 * With each row, the write gains this much on the scan. If that is little,
	 * the band can be taller, as long as no other window has to wait for it.
	 */
	gain_ns = max(line_ns - sdbi_row_ns(iter->beam, band->window), 0);
	rows = gain_ns ? band_rows * line_ns / gain_ns : left;
	rows = min(rows, left);
	if (rival_line < line + rows)
		rows = rival_line - line;
	rows = max(rounddown(rows, SDBI_BAND_ROWS), band_rows);
	if (left - rows < band_rows / 2)
		rows = left;

	/* No row may be written before the paced scan reaches it, not even the last. */
	band->rect.y2 = band->rect.y1 + rows;
	band->release_ns = (s64)line * line_ns + (s64)(rows - 1) * gain_ns -
			   sdbi_band_setup_ns(iter->beam, band);
	if (gain_ns)
		band->release_ns += iter->pace->delay_ns;

	iter->rows_done[index] += rows;
	iter->previous = band->window;

	return true;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_band_iter_next);

/* Plays through the update, and returns the longest time by which a row ends after its line. */
static s64 sdbi_pace_spread_ns(const struct sdbi_beam *beam, const struct sdbi_update *update,
			       const struct sdbi_pace *pace)
{
	s64 now_ns = update->shift ? beam->speed.window_ns : S64_MIN;
	s32 line_ns = sdbi_line_ns(beam);
	struct sdbi_band_iter iter;
	struct sdbi_band band;
	s64 spread_ns = 0;

	sdbi_band_iter_init(&iter, beam, update, pace);
	while (sdbi_band_iter_next(&iter, &band)) {
		s64 due_ns = (s64)(beam->first_line + band.rect.y1) * line_ns;
		s64 row_ns = sdbi_row_ns(beam, band.window);
		int more_rows = drm_rect_height(&band.rect) - 1;

		now_ns = max(now_ns, band.release_ns) + sdbi_band_setup_ns(beam, &band) + row_ns;
		spread_ns = max(spread_ns, now_ns - due_ns);

		now_ns += more_rows * row_ns;
		spread_ns = max(spread_ns, now_ns - due_ns - (s64)more_rows * line_ns);
	}

	return spread_ns;
}

/* After a period plus the spread, at least one scan has shown the update whole. */
static s64 sdbi_pace_frame_ns(u32 period_ns, s64 spread_ns)
{
	s64 whole_ns = period_ns + max_t(s64, spread_ns, period_ns / SDBI_FRAME_MARGIN);

	return max(whole_ns, min_t(s64, SDBI_SPREADS_APART * spread_ns, SDBI_STRETCH_LIMIT_NS));
}

/*
 * Windows that lie side by side take turns, and each turn costs a new command.
 * If there are many, taller bands keep up with the scan better than low ones.
 */
static struct sdbi_pace sdbi_pace_choose_bands(const struct sdbi_beam *beam,
					       const struct sdbi_update *update)
{
	struct sdbi_pace pace = { .band_rows = SDBI_BAND_ROWS }, trial;

	pace.spread_ns = sdbi_pace_spread_ns(beam, update, &pace);

	/* Bands twice as tall spread an update by their own height, so they may not help. */
	for (int rows = 2 * SDBI_BAND_ROWS;
	     update->count > 1 && rows <= beam->raster.lines &&
	     (s64)rows * sdbi_line_ns(beam) < 2 * pace.spread_ns; rows *= 2) {
		trial = (struct sdbi_pace) { .band_rows = rows };
		trial.spread_ns = sdbi_pace_spread_ns(beam, update, &trial);
		if (trial.spread_ns < pace.spread_ns)
			pace = trial;
	}

	pace.frame_ns = sdbi_pace_frame_ns(beam->period_ns, pace.spread_ns);

	return pace;
}

/**
 * sdbi_pace_plan() - Choose the bands, and their delay, that tear least
 * @beam: the speeds of the scan and the bus
 * @update: an update that sdbi_windows_order() has sorted
 *
 * Return: the plan.
 */
struct sdbi_pace sdbi_pace_plan(const struct sdbi_beam *beam, const struct sdbi_update *update)
{
	struct sdbi_pace pace = sdbi_pace_choose_bands(beam, update), trial = pace;

	/*
	 * If slow rows cause the spread, the quick ones lie at its very start, and an
	 * oscillator's error would move them out of it. Delay them if that costs nothing.
	 */
	if (update->count > 1 && sdbi_pace_excess_ns(beam, pace)) {
		trial.delay_ns = beam->period_ns / SDBI_OSCILLATOR_ERROR;
		if (sdbi_pace_spread_ns(beam, update, &trial) == pace.spread_ns)
			pace = trial;
	}

	return pace;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_pace_plan);

/**
 * sdbi_pace_excess_ns() - Find out how much more an update tears than is acceptable
 * @beam: the speeds of the scan and the bus
 * @pace: the update's plan
 *
 * Return: the part of its spread that is worth avoiding, or 0.
 */
s64 sdbi_pace_excess_ns(const struct sdbi_beam *beam, struct sdbi_pace pace)
{
	return max_t(s64, pace.spread_ns - beam->period_ns / SDBI_SPREAD_ALLOWED, 0);
}

static s64 sdbi_pace_cost_ns(const struct sdbi_rates *rates, struct sdbi_beam beam,
			     const struct sdbi_update *update, unsigned int code)
{
	struct sdbi_pace pace;
	u32 slow_period_ns;

	beam.period_ns = sdbi_rate_period_ns(rates, code);
	pace = sdbi_pace_choose_bands(&beam, update);

	/* Count only as many frames as a slow oscillator would show whole. */
	slow_period_ns = beam.period_ns + beam.period_ns / SDBI_OSCILLATOR_ERROR;

	return max(pace.frame_ns, slow_period_ns + pace.spread_ns) +
	       SDBI_SPREAD_WEIGHT * sdbi_pace_excess_ns(&beam, pace);
}

/**
 * sdbi_pace_fit() - Fit the refresh rate to a paced update
 * @rates: the rates to choose from
 * @beam: the speeds of the scan and the bus; its period is ignored
 * @update: the update
 * @code: the present rate, from which the search starts
 *
 * Rows that take longer to write than to scan fall behind. A slower scan waits
 * for them, but also allows fewer frames. It is worth that if such rows are many.
 *
 * Return: the code of the best rate.
 */
unsigned int sdbi_pace_fit(const struct sdbi_rates *rates, const struct sdbi_beam *beam,
			   const struct sdbi_update *update, unsigned int code)
{
	s64 least_ns = sdbi_pace_cost_ns(rates, *beam, update, code);
	unsigned int best = code;

	/* The cost falls towards the best rate from both sides. */
	for (int step = 1; step >= -1 && best == code; step -= 2) {
		for (int next = code + step; next >= (int)rates->first && next <= (int)rates->last;
		     next += step) {
			s64 cost_ns = sdbi_pace_cost_ns(rates, *beam, update, next);

			if (cost_ns >= least_ns)
				break;

			least_ns = cost_ns;
			best = next;
		}
	}

	return best;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_pace_fit);
