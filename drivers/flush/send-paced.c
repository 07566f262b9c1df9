// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Sends an update when the beam's position is unknown: band by band, at the
 * speed of the scan. timing/pace.c says why that tears little.
 */

#include <linux/minmax.h>

#include "chips/controller.h"
#include "flush/send-paced.h"
#include "flush/sender.h"
#include "flush/trace.h"
#include "timing/pace.h"

/**
 * sdbi_send_paced() - Send the update at the speed of the scan
 * @sender: the sender, whose update has at least one window
 * @arm_event: arm the writer's flip event if it falls due during the update
 *
 * Bus errors stay in the controller.
 */
void sdbi_send_paced(struct sdbi_sender *sender, bool arm_event)
{
	const struct sdbi_update *update = &sender->update;
	struct sdbi_beam beam = sdbi_sender_beam(sender);
	struct sdbi_pace pace = sdbi_pace_plan(&beam, update);
	struct sdbi_writer *writer = &sender->writer;
	struct device *dev = writer->ctrl->bus->dev;
	struct sdbi_band_iter iter;
	struct sdbi_band band;
	ktime_t origin;
	s64 first_ns;

	/* A scroll takes effect at line 0. Otherwise the paced scan can start at the first band. */
	sdbi_band_iter_init(&iter, &beam, update, &pace);
	sdbi_band_iter_next(&iter, &band);
	first_ns = update->shift ? 0 : band.release_ns;
	origin = max(ktime_get() - first_ns, sender->paced_from);
	sender->paced_from = origin + pace.frame_ns;

	/* The event comes up to a period later, which leaves half of one to make the next frame. */
	if (arm_event)
		writer->arm_time = origin + first_ns +
				   max_t(s64, pace.frame_ns - beam.period_ns * 3 / 2, 0);
	trace_sdbi_schedule(dev, origin, -pace.spread_ns);

	if (update->shift) {
		sdbi_writer_wait(writer, origin);
		sdbi_sender_scroll(sender);
	}

	do {
		sdbi_writer_wait(writer, origin + band.release_ns);
		if (band.resumes)
			sdbi_writer_resume(writer, &band.rect);
		else
			sdbi_writer_open(writer, &band.rect, band.window->y2);
	} while (!writer->ctrl->error && sdbi_band_iter_next(&iter, &band));

	trace_sdbi_done(dev, false, writer->ctrl->error);
}
