// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The steps that synchronised and paced updates share.
 */

#include <linux/minmax.h>

#include "chips/controller.h"
#include "flush/sender.h"
#include "flush/vblank.h"
#include "frame/shadow.h"

/* Returns the present speeds of the scan and the bus. */
struct sdbi_beam sdbi_sender_beam(struct sdbi_sender *sender)
{
	struct sdbi_vblank vblank = sdbi_vblank_read(sender->sync.clock);
	const struct sdbi_writer *writer = &sender->writer;
	struct sdbi_beam beam = {
		.raster = writer->ctrl->raster,
		.period_ns = vblank.period_ns,
		.synchronised = vblank.source != SDBI_VBLANK_TIMER,
		.first_line = writer->area.y1,
		.glass_lines = drm_rect_height(&writer->area),
		.pair_bytes = writer->shadow->layout.pair_bytes,
		.speed = writer->filter.speed,
	};

	/* The controller's line 0 may lie anywhere in the porches. */
	if (vblank.source == SDBI_VBLANK_SCANLINE) {
		beam.raster.soonest_line = -SDBI_SCANLINE_ERROR_LINES;
		beam.raster.latest_line = beam.raster.total_lines - beam.raster.lines +
					  SDBI_SCANLINE_ERROR_LINES;
	}

	return beam;
}

/* Returns the memory row that is shown first once the update's scroll is done. */
static unsigned int sdbi_sender_new_scroll(const struct sdbi_sender *sender)
{
	const struct sdbi_controller *ctrl = sender->writer.ctrl;
	unsigned int lines = ctrl->raster.lines;

	return (ctrl->state.scroll + lines + sender->update.shift) % lines;
}

/* Gives each window the height that the chip needs, and cuts it where the frame memory wraps. */
void sdbi_sender_fit_windows(struct sdbi_sender *sender)
{
	unsigned int top = sdbi_writer_line(&sender->writer, 0, sdbi_sender_new_scroll(sender));
	int min_rows = sender->writer.ctrl->chip->min_rows;
	struct sdbi_beam beam = sdbi_sender_beam(sender);
	struct sdbi_update *update = &sender->update;

	for (unsigned int i = 0; i < update->count; i++) {
		struct drm_rect *window = &update->windows[i];

		window->y2 = max(window->y2, min_rows);
		window->y1 = min(window->y1, window->y2 - min_rows);
	}

	sdbi_windows_cut(update, beam.raster.lines - top);
	sdbi_windows_order(update, &beam);
}

/* Sends the update's scroll command. */
void sdbi_sender_scroll(struct sdbi_sender *sender)
{
	struct sdbi_controller *ctrl = sender->writer.ctrl;

	ctrl->chip->ops.scroll(ctrl, sdbi_sender_new_scroll(sender));
	sender->scrolls++;
}
