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
 * A row that scrolls in may come from memory that is not behind the glass. A paced
 * update need not wait for the scan to get there. Such a row counts as lying above
 * line 0 if it scrolls in at the top, and at its new line if at the bottom.
 *
 * Return: the line that holds the row's memory before the scroll.
 */
int sdbi_beam_old_line(const struct sdbi_beam *beam, int y, int shift)
{
	int line = beam->first_line + y + shift;
	int glass_end = beam->first_line + beam->glass_lines;
	int lines = beam->raster.lines;

	if (line >= lines)
		return line - lines;
	if (line < 0)
		return !beam->synchronised && line + lines >= glass_end ? line : line + lines;

	return !beam->synchronised && line >= glass_end ? line - shift : line;
}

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

/**
 * sdbi_beam_return_ns() - When the second scan may reach a row
 * @beam: the beam
 * @y: a row of the glass
 *
 * Return: the time, without a guard.
 */
s64 sdbi_beam_return_ns(const struct sdbi_beam *beam, int y)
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
EXPORT_SYMBOL_IF_KUNIT(sdbi_beam_scroll_ns);

/**
 * sdbi_beam_release_ns() - When a window may start without overtaking the beam
 * @beam: the beam
 * @window: a window of an update that sdbi_windows_order() has sorted
 * @shift: the scroll of that update
 *
 * Return: the earliest time.
 */
s64 sdbi_beam_release_ns(const struct sdbi_beam *beam, const struct drm_rect *window, int shift)
{
	unsigned int row_bytes = drm_rect_width(window) * beam->pair_bytes;
	int line = sdbi_beam_old_line(beam, window->y1, shift);
	int last = drm_rect_height(window) - 1;

	return max(sdbi_passed_ns(beam, line),
		   sdbi_passed_ns(beam, line + last) -
		   sdbi_bytes_ns(last * row_bytes, beam->speed.least_byte_ps));
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_beam_release_ns);

/* Returns the time from the start of @window until @rows of it are written. */
static s64 sdbi_write_ns(const struct sdbi_beam *beam, const struct drm_rect *window, int rows)
{
	return beam->speed.window_ns +
	       sdbi_bytes_ns(rows * drm_rect_width(window) * beam->pair_bytes,
			     beam->speed.byte_ps);
}

/**
 * sdbi_beam_slot() - Find out whether and when an update can be whole
 * @beam: the beam
 * @update: an update with at least one window, sorted by sdbi_windows_order()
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

	for (int i = update->count - 1; i >= 0; i--) {
		const struct drm_rect *window = &update->windows[i];
		s64 busy_ns = sdbi_write_ns(beam, window, drm_rect_height(window));
		s64 due_ns = min(sdbi_beam_return_ns(beam, window->y1) -
				 sdbi_write_ns(beam, window, 1),
				 sdbi_beam_return_ns(beam, window->y2 - 1) - busy_ns);

		latest_ns = min(latest_ns - busy_ns, due_ns - SDBI_GUARD_AHEAD_NS);
		slot.slack_ns = min(slot.slack_ns,
				    latest_ns - sdbi_beam_release_ns(beam, window, update->shift));
		slot.busy_ns += busy_ns;
	}

	if (update->shift) {
		s64 due_ns = sdbi_reached_ns(beam, raster->lines);

		latest_ns = min(latest_ns, due_ns - SDBI_GUARD_AHEAD_NS) - beam->speed.window_ns;
		slot.slack_ns = min(slot.slack_ns, latest_ns - sdbi_beam_scroll_ns(beam));
		slot.busy_ns += beam->speed.window_ns;
	}

	slot.warning_ns = beam->period_ns - latest_ns;
	slot.latest_ns = latest_ns - clamp_t(s64, slot.slack_ns, 0, SDBI_MARGIN_NS);

	/* Spend any further slack on waiting, in case the back porch follows the TE pulse. */
	slot.trail_ns = clamp_t(s64, slot.slack_ns - SDBI_MARGIN_NS, 0,
				sdbi_lines_ns(beam, max(back_porch - raster->latest_line, 0)));

	return slot;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_beam_slot);

/**
 * sdbi_beam_te_free_ns() - Find out whether an update can start without a TE pulse
 * @beam: the beam
 * @update: an update with at least one window
 *
 * After an idle time the beam's position is unknown until the next TE pulse. A
 * small update need not wait for that pulse. If none has come for some time, the
 * scan is already past the update's rows. And if TE is inactive, the next scan
 * is at least one pulse length away.
 *
 * Return: how long there must have been no pulse, or -1 if the update is too
 * large to be sent this way.
 */
s64 sdbi_beam_te_free_ns(const struct sdbi_beam *beam, const struct sdbi_update *update)
{
	struct sdbi_slot slot = sdbi_beam_slot(beam, update);
	int bottom = 0;

	if (update->shift || slot.warning_ns > sdbi_lines_ns(beam, beam->raster.pulse_lines))
		return -1;

	for (unsigned int i = 0; i < update->count; i++)
		bottom = max(bottom, update->windows[i].y2);

	return sdbi_passed_ns(beam, beam->first_line + bottom - 1) + slot.trail_ns;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_beam_te_free_ns);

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
