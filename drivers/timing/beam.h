/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_TIMING_BEAM_H
#define SDBI_TIMING_BEAM_H

#include <linux/ktime.h>
#include <linux/types.h>

#include "chips/raster.h"
#include "timing/bus-speed.h"
#include "timing/update.h"

/**
 * struct sdbi_beam - The speeds of the scan and of the bus
 * @raster: the lines of a scan
 * @period_ns: the refresh period
 * @slowest_period_ns: the longest period that the load may bring about
 * @synchronised: the beam's position is known
 * @first_line: the memory row behind the top of the glass
 * @glass_lines: the height of the glass
 * @pair_bytes: size of a pixel pair
 * @speed: the speed of the bus
 *
 * The beam is the row that the controller is scanning out to the glass.
 */
struct sdbi_beam {
	struct sdbi_raster raster;
	u32 period_ns;
	u32 slowest_period_ns;
	bool synchronised;
	unsigned int first_line;
	unsigned int glass_lines;
	unsigned int pair_bytes;
	struct sdbi_bus_speed speed;
};

/**
 * struct sdbi_slot - When an update can be written, counted from a vblank
 * @slack_ns: the least time that any window has to spare; negative if the update
 *	cannot be sent without tearing
 * @trail_ns: extra time that each window should wait after its release
 * @latest_ns: the latest start, less a margin if there is time for one
 * @warning_ns: how long before the second scan the update must start; negative
 *	if it may start after that scan has begun
 * @busy_ns: its time on the bus
 */
struct sdbi_slot {
	s64 slack_ns;
	s64 trail_ns;
	s64 latest_ns;
	s64 warning_ns;
	s64 busy_ns;
};

int sdbi_beam_old_line(const struct sdbi_beam *beam, int y, int shift);
s64 sdbi_beam_scroll_ns(const struct sdbi_beam *beam);
s64 sdbi_beam_release_ns(const struct sdbi_beam *beam, const struct drm_rect *window, int shift);
s64 sdbi_beam_return_ns(const struct sdbi_beam *beam, int y);
struct sdbi_slot sdbi_beam_slot(const struct sdbi_beam *beam, const struct sdbi_update *update);
s64 sdbi_beam_te_free_ns(const struct sdbi_beam *beam, const struct sdbi_update *update);
ktime_t sdbi_beam_next_vblank(ktime_t vblank, u32 period_ns, ktime_t from);

#endif
