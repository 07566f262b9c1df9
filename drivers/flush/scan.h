/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FLUSH_SCAN_H
#define SDBI_FLUSH_SCAN_H

#include <linux/types.h>

#include "timing/scanline.h"

struct sdbi_panel;
struct sdbi_timing;
struct sdbi_vblank_clock;

/**
 * struct sdbi_scan - Keeps the vblank clock in step with a panel's scan
 * @panel: the panel
 * @clock: the vblank clock
 * @scanline: the beam's position, if it is read from the controller
 * @search_time: when to look for a lost scan line again
 * @failures: searches for it that have failed in a row
 * @warned: such a failure has been logged
 */
struct sdbi_scan {
	struct sdbi_panel *panel;
	struct sdbi_vblank_clock *clock;
	struct sdbi_scanline scanline;
	ktime_t search_time;
	unsigned int failures;
	bool warned;
};

void sdbi_scan_start(struct sdbi_scan *scan);
void sdbi_scan_search(struct sdbi_scan *scan);
void sdbi_scan_poll(struct sdbi_scan *scan);
int sdbi_scan_set_period(struct sdbi_scan *scan, u32 period_ns);
void sdbi_scan_describe(struct sdbi_scan *scan, struct sdbi_timing *timing);

#endif
