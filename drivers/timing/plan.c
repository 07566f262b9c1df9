// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Every decision about an update: its windows, the refresh period, the time of
 * each write and the time of the flip event.
 *
 * An update always trails a scan. If the beam's position is known and the update
 * is quick enough, that is a real scan, and beam.c has the arithmetic. Otherwise
 * it is an imagined one, and pace.c has it.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/minmax.h>

#include "timing/pace.h"
#include "timing/plan.h"
#include "timing/refresh.h"

static bool sdbi_plan_is_whole(struct sdbi_beam beam, const struct sdbi_update *update,
			       u32 period_ns)
{
	beam.period_ns = period_ns;

	return beam.synchronised && sdbi_beam_slot(&beam, update).slack_ns >= 0;
}

/* Joins the windows that share a row, if that keeps them from tearing. Returns false if torn. */
static bool sdbi_plan_make_whole(struct sdbi_plan *plan, const struct sdbi_beam *beam,
				 u32 period_ns)
{
	if (sdbi_plan_is_whole(*beam, &plan->update, period_ns))
		return true;

	plan->rival = plan->update;
	sdbi_windows_join_rows(&plan->rival);
	if (!sdbi_plan_is_whole(*beam, &plan->rival, period_ns))
		return false;

	plan->update = plan->rival;

	return true;
}

static bool sdbi_plan_tears_more(const struct sdbi_beam *beam, const struct sdbi_update *update,
				 const struct sdbi_update *rival)
{
	s64 excess_ns;

	if (beam->synchronised)
		return !sdbi_plan_is_whole(*beam, update, beam->period_ns) &&
		       sdbi_plan_is_whole(*beam, rival, beam->period_ns);

	excess_ns = sdbi_pace_excess_ns(beam, update);

	return excess_ns && excess_ns > sdbi_pace_excess_ns(beam, rival);
}

static unsigned int sdbi_plan_scroll(const struct sdbi_timing *timing, int shift)
{
	unsigned int lines = timing->beam.raster.lines;

	return (timing->scroll + lines + shift) % lines;
}

/* Gives each window the height that the chip needs, and cuts it where the frame memory wraps. */
static void sdbi_plan_fit_memory(struct sdbi_update *update, const struct sdbi_timing *timing)
{
	const struct sdbi_beam *beam = &timing->beam;
	unsigned int top = beam->first_line + sdbi_plan_scroll(timing, update->shift);

	for (unsigned int i = 0; i < update->count; i++) {
		struct drm_rect *window = &update->windows[i];

		window->y2 = max(window->y2, timing->min_rows);
		window->y1 = min(window->y1, window->y2 - timing->min_rows);
	}

	sdbi_windows_cut(update, beam->raster.lines - top % beam->raster.lines);
	sdbi_beam_arrange(beam, update);
}

/* Of two ways, takes the one that tears less, or else the cheaper one. */
static void sdbi_plan_windows(struct sdbi_plan *plan, const struct sdbi_changes *changes,
			      const struct sdbi_timing *timing)
{
	const struct sdbi_beam *beam = &timing->beam;

	plan->update = changes->in_place;
	if (timing->plain)
		sdbi_windows_join_all(&plan->update);
	sdbi_plan_fit_memory(&plan->update, timing);

	if (plan->update.count > 1 && beam->synchronised &&
	    !sdbi_plan_make_whole(plan, beam, beam->period_ns))
		sdbi_plan_make_whole(plan, beam, timing->periods.longest_ns);

	if (timing->can_scroll && changes->scrolled.count) {
		plan->rival = changes->scrolled;
		sdbi_plan_fit_memory(&plan->rival, timing);
		if (!sdbi_plan_tears_more(beam, &plan->rival, &plan->update))
			plan->update = plan->rival;
	}

	plan->scroll = sdbi_plan_scroll(timing, plan->update.shift);
}

/* Tells the governor which of @periods the update needs. The shortest is that for light loads. */
static void sdbi_plan_weigh(struct sdbi_plan *plan, const struct sdbi_timing *timing,
			    const struct sdbi_periods *periods)
{
	const struct sdbi_update *update = &plan->update;
	const struct sdbi_beam *beam = &timing->beam;
	bool urgent = false;
	u32 needed_ns;

	if (beam->synchronised && sdbi_refresh_keeps_up(beam, update, periods->shortest_ns))
		return;

	if (beam->synchronised) {
		needed_ns = sdbi_refresh_fit(periods, beam, update);
		urgent = !sdbi_plan_is_whole(*beam, update, beam->period_ns) &&
			 sdbi_plan_is_whole(*beam, update, needed_ns);
	} else {
		needed_ns = sdbi_pace_fit(periods, beam, update, timing->mode_ns);
	}

	sdbi_governor_add(&plan->history.governor, timing->now, needed_ns, urgent);
}

/*
 * If the beam is followed, the vblanks are its scans, so light loads get the mode's
 * period. If not, the vblanks come from a timer, and the chip must scan faster.
 */
static void sdbi_plan_period(struct sdbi_plan *plan, const struct sdbi_timing *timing)
{
	struct sdbi_governor *governor = &plan->history.governor;
	struct sdbi_periods periods = timing->periods;

	periods.shortest_ns = timing->beam.synchronised ?
			      sdbi_periods_nearest(&periods, timing->mode_ns) :
			      sdbi_pace_light_ns(&periods, timing->mode_ns);
	if (governor->light_ns != periods.shortest_ns || governor->period_ns > periods.longest_ns)
		sdbi_governor_init(governor, periods.shortest_ns, periods.step_ns);

	if (plan->update.count && periods.shortest_ns < periods.longest_ns)
		sdbi_plan_weigh(plan, timing, &periods);
	sdbi_governor_expire(governor, timing->now);
}

/* The flip event comes at the vblank of the scan that shows the update. */
static void sdbi_plan_follow(struct sdbi_plan *plan, const struct sdbi_timing *timing,
			     const struct sdbi_slot *slot)
{
	const struct sdbi_beam *beam = &timing->beam;
	u32 period_ns = beam->period_ns;

	/* Half a period allows for the error of the last plan's extrapolation. */
	plan->origin = sdbi_beam_next_vblank(timing->anchor, period_ns,
					     max(timing->now - slot->latest_ns,
						 timing->history.next_origin - period_ns / 2));
	plan->follows_beam = true;
	plan->slack_ns = slot->slack_ns;
	sdbi_beam_steps(&plan->steps, beam, &plan->update, slot);

	plan->event_time = plan->origin + slot->trail_ns + sdbi_beam_scroll_ns(beam);
	plan->history.next_origin = plan->origin + period_ns + sdbi_beam_scroll_ns(beam);
}

/*
 * Returns when to give the flip event if the next update can start at @next. The
 * vblank comes up to a period later, which leaves half of one to make that frame.
 */
static ktime_t sdbi_plan_event_for(const struct sdbi_timing *timing, ktime_t next)
{
	return next - timing->mode_ns * 3 / 2;
}

static void sdbi_plan_pace(struct sdbi_plan *plan, const struct sdbi_timing *timing)
{
	const struct sdbi_history *history = &timing->history;
	const struct sdbi_beam *beam = &timing->beam;
	struct sdbi_pace pace = sdbi_pace_choose(beam, &plan->update,
						 timing->now - history->last_update);
	s64 interval_ns = sdbi_pace_interval_ns(beam->period_ns, pace.spread_ns);
	s32 first_ns;

	sdbi_pace_steps(&plan->steps, beam, &plan->update, pace.band_rows);
	first_ns = plan->steps.list[0].start_ns;
	plan->slack_ns = -pace.spread_ns;

	/* The paced scan may have begun in the past, so that it is at the first band now. */
	plan->origin = max(timing->now - first_ns, history->next_origin);
	plan->event_time = sdbi_plan_event_for(timing, plan->origin + first_ns + interval_ns);
	plan->history.next_origin = plan->origin + interval_ns;
}

static void sdbi_plan_at_once(struct sdbi_plan *plan, const struct sdbi_timing *timing,
			      const struct sdbi_slot *slot)
{
	sdbi_steps_add_window(&plan->steps, &plan->update, 0, 0, 0);
	plan->event_time = sdbi_plan_event_for(timing, timing->now + slot->busy_ns);
}

/**
 * sdbi_plan() - Decide how to get from one frame to the next
 * @plan: the result
 * @changes: what differs between the frames, which may be nothing
 * @timing: the present state of the scan and the bus
 *
 * The result depends on nothing but the arguments.
 */
void sdbi_plan(struct sdbi_plan *plan, const struct sdbi_changes *changes,
	       const struct sdbi_timing *timing)
{
	struct sdbi_slot slot;
	bool can_follow;

	plan->steps.count = 0;
	plan->origin = timing->now;
	plan->follows_beam = false;
	plan->slack_ns = 0;
	plan->needs_anchor = false;
	plan->event_time = timing->now;
	plan->history = timing->history;

	sdbi_plan_windows(plan, changes, timing);
	sdbi_plan_period(plan, timing);
	if (!plan->update.count)
		return;

	plan->history.last_update = timing->now;
	slot = sdbi_beam_slot(&timing->beam, &plan->update);
	can_follow = timing->beam.synchronised && slot.slack_ns >= 0;
	plan->too_slow = timing->beam.synchronised && !can_follow;
	plan->needs_anchor = can_follow && !timing->anchor;

	if (timing->plain)
		sdbi_plan_at_once(plan, timing, &slot);
	else if (can_follow && timing->anchor)
		sdbi_plan_follow(plan, timing, &slot);
	else
		sdbi_plan_pace(plan, timing);
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_plan);
