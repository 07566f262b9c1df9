// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Keeps the vblank clock in step with the panel's scan: by TE if that is wired,
 * or else by reading the scan line. With neither, updates are unsynchronised.
 */

#include <linux/device.h>

#include "flush/scanline-poll.h"
#include "flush/sync.h"
#include "flush/vblank.h"
#include "panel/panel.h"

static void sdbi_sync_follow_scanline(struct sdbi_sync *sync, bool found, u32 period_ns)
{
	if (found) {
		sdbi_vblank_use_scanline(sync->clock, sync->scanline.zero,
					 sync->scanline.period_ns);
		return;
	}

	sdbi_vblank_use_timer(sync->clock, period_ns);
	if (sync->warned || sync->panel->ctrl.error)
		return;

	dev_info(sync->clock->dev,
		 "the scan line cannot be followed. Using a timer, so the picture may tear\n");
	sync->warned = true;
}

/* Chooses the best source of vblanks. The panel must be scanning at about the timer's period. */
void sdbi_sync_start(struct sdbi_sync *sync)
{
	u32 period_ns = sdbi_vblank_read(sync->clock).period_ns;
	struct sdbi_controller *ctrl = &sync->panel->ctrl;
	bool found;

	if (sync->clock->te) {
		sdbi_vblank_use_te(sync->clock);
	} else if (sync->panel->readable && ctrl->chip->ops.read_scanline) {
		found = sdbi_scanline_find(&sync->scanline, ctrl, period_ns);
		sdbi_sync_follow_scanline(sync, found, period_ns);
	}
}

/* Gives the running clock the beam's present position. If that fails, it falls back to a timer. */
void sdbi_sync_locate_beam(struct sdbi_sync *sync)
{
	struct sdbi_vblank vblank = sdbi_vblank_read(sync->clock);
	bool found;

	if (vblank.source != SDBI_VBLANK_SCANLINE) {
		sdbi_vblank_wait_for_te(sync->clock);
		return;
	}

	found = sdbi_scanline_poll(&sync->scanline, &sync->panel->ctrl, vblank.period_ns);
	sdbi_sync_follow_scanline(sync, found, vblank.period_ns);
}
