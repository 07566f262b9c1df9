// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * When to write so that no scan shows a mixture of two frames.
 *
 * An update is whole, that is, it does not tear, if each of its rows is written
 * after the beam has passed it in one scan, and before the beam returns to it in
 * the next. Times here count from the vblank that starts the first of those scans.
 *
 * Within a window both the beam and the bus move at an even pace, so only its
 * first and last rows need checking.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/sort.h>

#include "timing/beam.h"

/* A vblank's timestamp is late by the interrupt's latency, but never early. */
#define SDBI_GUARD_BEHIND_NS	(30 * NSEC_PER_USEC)
#define SDBI_GUARD_AHEAD_NS	(100 * NSEC_PER_USEC)

/* A margin for scheduling delays, used as far as an update has time to spare */
#define SDBI_MARGIN_NS		(700 * NSEC_PER_USEC)

static s64 sdbi_lines_ns(const struct sdbi_beam *beam, int lines)
{
	return (s64)lines * (beam->period_ns / beam->raster.total_lines);
}

/**
 * sdbi_beam_old_line() - Find a row in the scan before a scroll
 * @beam: the beam
 * @y: a row of the glass, after the scroll
 * @shift: the scroll
 *
 * Return: the line that holds the row's memory before the scroll, or a negative
 * number if that memory lies behind no glass.
 */
int sdbi_beam_old_line(const struct sdbi_beam *beam, int y, int shift)
{
	int lines = beam->raster.lines;
	int old_y = (y + shift + lines) % lines;

	return old_y < beam->glass_lines ? beam->first_line + old_y : old_y - lines;
}

struct sdbi_order {
	const struct sdbi_beam *beam;
	int shift;
};

static int sdbi_compare_old_lines(const void *a, const void *b, const void *priv)
{
	const struct drm_rect *first = a, *second = b;
	const struct sdbi_order *order = priv;

	return sdbi_beam_old_line(order->beam, first->y1, order->shift) -
	       sdbi_beam_old_line(order->beam, second->y1, order->shift);
}

/**
 * sdbi_beam_arrange() - Sort the windows in the order that the beam passes them
 * @beam: the beam
 * @update: a finished update
 *
 * A scroll brings in rows from memory that is behind no glass, and then from the
 * other end of the glass. So this may cut the update twice.
 */
void sdbi_beam_arrange(const struct sdbi_beam *beam, struct sdbi_update *update)
{
	struct sdbi_order order = { beam, update->shift };
	int lines = beam->raster.lines;

	if (!update->shift)
		return;

	sdbi_windows_cut(update, (lines - update->shift) % lines);
	sdbi_windows_cut(update, (lines - update->shift + beam->glass_lines) % lines);
	sort_r(update->windows, update->count, sizeof(*update->windows), sdbi_compare_old_lines,
	       NULL, &order);

	while (update->hidden < update->count &&
	       sdbi_beam_old_line(beam, update->windows[update->hidden].y1, update->shift) < 0)
		update->hidden++;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_beam_arrange);

/* Returns the earliest time at which a scan may reach @line. Longer porches make it sooner. */
static s64 sdbi_reached_ns(const struct sdbi_beam *beam, int line)
{
	const struct sdbi_raster *raster = &beam->raster;

	return (s64)(raster->soonest_line + line) *
	       (beam->period_ns / (raster->total_lines + raster->extra_lines));
}

/* Returns the time by which the first scan has certainly finished @line. */
static s64 sdbi_passed_ns(const struct sdbi_beam *beam, int line)
{
	return sdbi_lines_ns(beam, beam->raster.latest_line + line + 1) + SDBI_GUARD_BEHIND_NS;
}

/* Returns when the second scan may reach row @y of the glass, without a guard. */
static s64 sdbi_return_ns(const struct sdbi_beam *beam, int y)
{
	return beam->period_ns + sdbi_reached_ns(beam, beam->first_line + y);
}

/**
 * sdbi_beam_scroll_ns() - When a scroll command may be sent
 * @beam: the beam
 *
 * The chips latch a new scroll position for the next scan. The datasheets do not
 * say where in the blanking, so the command is kept out of all of it.
 *
 * Return: the earliest time.
 */
s64 sdbi_beam_scroll_ns(const struct sdbi_beam *beam)
{
	return sdbi_passed_ns(beam, 0);
}

/* Returns when @window may start without overtaking the beam, in an update that scrolls @shift. */
static s64 sdbi_release_ns(const struct sdbi_beam *beam, const struct drm_rect *window, int shift)
{
	unsigned int row_bytes = drm_rect_width(window) * beam->pair_bytes;
	int line = sdbi_beam_old_line(beam, window->y1, shift);
	int last = drm_rect_height(window) - 1;

	return max(sdbi_passed_ns(beam, line),
		   sdbi_passed_ns(beam, line + last) -
		   sdbi_bytes_ns(last * row_bytes, beam->speed.least_byte_ps));
}

/* Returns the time from the start of @window until @rows of it are written. */
static s64 sdbi_write_ns(const struct sdbi_beam *beam, const struct drm_rect *window, int rows)
{
	return beam->speed.window_ns +
	       sdbi_bytes_ns(rows * drm_rect_width(window) * beam->pair_bytes,
			     beam->speed.byte_ps);
}

/* Returns the bus time of the windows that are written before the scroll. */
s64 sdbi_beam_hidden_ns(const struct sdbi_beam *beam, const struct sdbi_update *update)
{
	s64 sum_ns = 0;

	for (unsigned int i = 0; i < update->hidden; i++)
		sum_ns += sdbi_write_ns(beam, &update->windows[i],
					drm_rect_height(&update->windows[i]));

	return sum_ns;
}

/**
 * sdbi_beam_slot() - Find out whether and when an update can be whole
 * @beam: the beam
 * @update: an update with at least one window, that sdbi_beam_arrange() has seen
 *
 * The windows go out in turn, each as soon as it is released. Working back from
 * the last gives the latest start of each.
 *
 * Return: the slot.
 */
struct sdbi_slot sdbi_beam_slot(const struct sdbi_beam *beam, const struct sdbi_update *update)
{
	const struct sdbi_raster *raster = &beam->raster;
	int back_porch = (raster->total_lines - raster->lines) / 2;
	struct sdbi_slot slot = { .slack_ns = S64_MAX };
	s64 latest_ns = S64_MAX;

	for (int i = update->count - 1; i >= (int)update->hidden; i--) {
		const struct drm_rect *window = &update->windows[i];
		s64 busy_ns = sdbi_write_ns(beam, window, drm_rect_height(window));
		s64 due_ns = min(sdbi_return_ns(beam, window->y1) - sdbi_write_ns(beam, window, 1),
				 sdbi_return_ns(beam, window->y2 - 1) - busy_ns);

		latest_ns = min(latest_ns - busy_ns, due_ns - SDBI_GUARD_AHEAD_NS);
		slot.earliest_ns = sdbi_release_ns(beam, window, update->shift);
		slot.slack_ns = min(slot.slack_ns, latest_ns - slot.earliest_ns);
		slot.busy_ns += busy_ns;
	}

	if (update->shift) {
		s64 busy_ns = sdbi_beam_hidden_ns(beam, update) + beam->speed.window_ns;
		s64 due_ns = sdbi_reached_ns(beam, raster->lines);

		latest_ns = min(latest_ns, due_ns - SDBI_GUARD_AHEAD_NS) - busy_ns;
		slot.earliest_ns = sdbi_beam_scroll_ns(beam);
		slot.slack_ns = min(slot.slack_ns, latest_ns - slot.earliest_ns);
		slot.busy_ns += busy_ns;
	}

	slot.latest_ns = latest_ns - clamp_t(s64, slot.slack_ns, 0, SDBI_MARGIN_NS);

	/* Spend any further slack on waiting, in case the back porch follows the TE pulse. */
	slot.trail_ns = clamp_t(s64, slot.slack_ns - SDBI_MARGIN_NS, 0,
				sdbi_lines_ns(beam, max(back_porch - raster->latest_line, 0)));

	return slot;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_beam_slot);

/* Lists the windows of an update whose @slot has slack, each with the time of its release. */
void sdbi_beam_steps(struct sdbi_steps *steps, const struct sdbi_beam *beam,
		     const struct sdbi_update *update, const struct sdbi_slot *slot)
{
	s32 scroll_ns = sdbi_beam_scroll_ns(beam) + slot->trail_ns;

	sdbi_steps_begin(steps, update, scroll_ns, scroll_ns);
	for (unsigned int i = update->hidden; i < update->count; i++) {
		const struct drm_rect *window = &update->windows[i];

		sdbi_steps_add_window(steps, update, i,
				      sdbi_release_ns(beam, window, update->shift) + slot->trail_ns,
				      sdbi_return_ns(beam, window->y2 - 1));
	}
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_beam_steps);

/**
 * sdbi_beam_next_vblank() - Extrapolate the vblanks
 * @vblank: the time of any one
 * @period_ns: their period
 * @from: a time, before or after @vblank
 *
 * Return: the first vblank at or after @from.
 */
ktime_t sdbi_beam_next_vblank(ktime_t vblank, u32 period_ns, ktime_t from)
{
	s32 ahead_ns;

	div_s64_rem(ktime_sub(vblank, from), period_ns, &ahead_ns);

	return ktime_add_ns(from, ahead_ns < 0 ? ahead_ns + period_ns : ahead_ns);
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_beam_next_vblank);
