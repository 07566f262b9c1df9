/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FLUSH_SYNC_H
#define SDBI_FLUSH_SYNC_H

#include <linux/types.h>

#include "timing/scanline.h"

struct sdbi_panel;
struct sdbi_vblank_clock;

/**
 * struct sdbi_sync - Keeps the vblank clock in step with a panel's scan
 * @panel: the panel, whose lock guards this
 * @clock: the vblank clock
 * @scanline: the beam's position, if it is read from the controller
 * @warned: a failure to follow the scan line has been logged
 */
struct sdbi_sync {
	struct sdbi_panel *panel;
	struct sdbi_vblank_clock *clock;
	struct sdbi_scanline scanline;
	bool warned;
};

void sdbi_sync_start(struct sdbi_sync *sync);
void sdbi_sync_locate_beam(struct sdbi_sync *sync);

#endif
