// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Sends an update when the beam's position is known: picks the scan that it
 * follows, and starts each window as soon as the beam has passed it.
 */

#include <linux/minmax.h>

#include "chips/controller.h"
#include "flush/send-synced.h"
#include "flush/sender.h"
#include "flush/trace.h"
#include "flush/vblank.h"

/**
 * enum sdbi_timing - How an update is timed
 * @SDBI_UNSYNCHRONISED: the beam's position is unknown
 * @SDBI_LATE: it is known, but the update takes too long to avoid tearing
 * @SDBI_IMMEDIATE: no TE pulse has come since an idle time, and the update is
 *	small enough not to need one
 * @SDBI_TRAILING: the update follows the beam
 */
enum sdbi_timing {
	SDBI_UNSYNCHRONISED,
	SDBI_LATE,
	SDBI_IMMEDIATE,
	SDBI_TRAILING,
};

/**
 * struct sdbi_schedule - An update's place among the scans
 * @beam: the speeds of the scan and the bus
 * @slot: when in a scan the update can be written
 * @timing: how it is timed
 * @start: when this schedule was made
 * @vblank: the start of the scan that the update follows, or 0 if it does not wait
 */
struct sdbi_schedule {
	struct sdbi_beam beam;
	struct sdbi_slot slot;
	enum sdbi_timing timing;
	ktime_t start;
	ktime_t vblank;
};

static void sdbi_send_find_slot(struct sdbi_sender *sender, struct sdbi_schedule *schedule)
{
	schedule->beam = sdbi_sender_beam(sender);
	schedule->slot = sdbi_beam_slot(&schedule->beam, &sender->update);

	if (!schedule->beam.synchronised)
		schedule->timing = SDBI_UNSYNCHRONISED;
	else if (schedule->slot.slack_ns < 0)
		schedule->timing = SDBI_LATE;
	else
		schedule->timing = SDBI_TRAILING;
}

static void sdbi_send_choose_timing(struct sdbi_sender *sender, struct sdbi_schedule *schedule)
{
	s64 te_free_ns;

	sdbi_send_find_slot(sender, schedule);
	if (schedule->timing != SDBI_TRAILING)
		return;

	te_free_ns = sdbi_beam_te_free_ns(&schedule->beam, &sender->update);
	if (te_free_ns >= 0 && sdbi_vblank_wait_te_free(sender->sync.clock, te_free_ns)) {
		schedule->timing = SDBI_IMMEDIATE;
		return;
	}

	/* This may change the period, or find that the beam cannot be followed any more. */
	sdbi_sync_locate_beam(&sender->sync);
	sdbi_send_find_slot(sender, schedule);
}

/*
 * Picks the scan that the update is to follow. So that every frame is seen, that
 * is never a scan before the first one that shows the previous update. A late
 * update waits only for that.
 *
 * Returns when to arm the flip event. For an update that follows the beam, the
 * event comes at the vblank of the scan that shows it. For any other, it comes
 * just early enough for the next frame to be ready when the bus is free.
 */
static ktime_t sdbi_send_choose_scan(struct sdbi_sender *sender, struct sdbi_schedule *schedule)
{
	struct sdbi_vblank vblank = sdbi_vblank_read(sender->sync.clock);
	u32 period_ns = vblank.period_ns;
	ktime_t now = ktime_get();

	schedule->start = now;
	if (schedule->timing != SDBI_TRAILING) {
		schedule->vblank = schedule->timing == SDBI_LATE ? sender->shown_from : 0;
		return now + schedule->slot.busy_ns - period_ns * 3 / 2;
	}

	schedule->vblank = sdbi_beam_next_vblank(vblank.anchor, period_ns,
						 max(now - schedule->slot.latest_ns,
						     sender->shown_from - period_ns / 2));

	return schedule->vblank + schedule->slot.trail_ns + sdbi_beam_scroll_ns(&schedule->beam);
}

/* Returns the vblank from which the glass shows an update whose last row, @y, ended just now. */
static ktime_t sdbi_send_shown_from(struct sdbi_sender *sender,
				    const struct sdbi_schedule *schedule, int y)
{
	struct sdbi_vblank vblank = sdbi_vblank_read(sender->sync.clock);
	const struct sdbi_beam *beam = &schedule->beam;
	ktime_t from = ktime_get() - sdbi_beam_return_ns(beam, y) + beam->period_ns;

	if (schedule->timing == SDBI_TRAILING)
		return max(sdbi_beam_next_vblank(vblank.anchor, vblank.period_ns, from),
			   schedule->vblank + vblank.period_ns);

	/* That is the next vblank, whose time is unknown. Within half a period is good enough. */
	if (schedule->timing == SDBI_IMMEDIATE)
		return schedule->start + vblank.period_ns / 2 - SDBI_TE_LATENCY_NS;

	return sdbi_beam_next_vblank(vblank.anchor, vblank.period_ns, from);
}

/**
 * sdbi_send_synced() - Send the update in step with the beam
 * @sender: the sender, whose update has at least one window
 * @arm_event: arm the writer's flip event if it falls due during the update
 *
 * Bus errors stay in the controller.
 *
 * Return: false, with nothing sent, if the beam's position is unknown.
 */
bool sdbi_send_synced(struct sdbi_sender *sender, bool arm_event)
{
	const struct sdbi_update *update = &sender->update;
	struct sdbi_writer *writer = &sender->writer;
	struct sdbi_controller *ctrl = writer->ctrl;
	struct sdbi_schedule schedule;
	const struct sdbi_beam *beam = &schedule.beam;
	const struct drm_rect *window;
	ktime_t arm_time, origin;
	bool late;

	sdbi_send_choose_timing(sender, &schedule);
	if (schedule.timing == SDBI_UNSYNCHRONISED)
		return false;

	arm_time = sdbi_send_choose_scan(sender, &schedule);
	writer->arm_time = arm_event ? arm_time : KTIME_MAX;

	late = schedule.timing == SDBI_LATE;
	origin = schedule.vblank + schedule.slot.trail_ns;
	trace_sdbi_schedule(ctrl->bus->dev, schedule.vblank, schedule.slot.slack_ns);

	if (update->shift) {
		sdbi_writer_wait(writer, origin + sdbi_beam_scroll_ns(beam));
		sdbi_sender_scroll(sender);
	}

	for (window = update->windows; window < update->windows + update->count; window++) {
		sdbi_writer_wait(writer,
				 origin + sdbi_beam_release_ns(beam, window, update->shift));
		sdbi_writer_window(writer, window);
		late |= schedule.timing == SDBI_TRAILING &&
			ktime_get() > schedule.vblank + sdbi_beam_return_ns(beam, window->y2 - 1);
	}

	/* A late update did not need the beam's position, but working out @shown_from does. */
	if (schedule.timing == SDBI_LATE && !ctrl->error)
		sdbi_sync_locate_beam(&sender->sync);
	sender->shown_from = sdbi_send_shown_from(sender, &schedule, window[-1].y2 - 1);
	sender->late_frames += late;
	trace_sdbi_done(ctrl->bus->dev, late, ctrl->error);

	return true;
}
