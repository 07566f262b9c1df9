/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_TIMING_BEAM_H
#define SDBI_TIMING_BEAM_H

#include <linux/ktime.h>
#include <linux/types.h>

#include "chips/raster.h"
#include "chips/rates.h"
#include "timing/bus-speed.h"
#include "timing/steps.h"

/**
 * struct sdbi_beam - The speeds of the scan and of the bus
 * @raster: the lines of a scan
 * @period_ns: the refresh period
 * @synchronised: the beam's position can be found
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
 * @earliest_ns: the earliest start
 * @latest_ns: the latest start, less a margin if there is time for one
 * @busy_ns: its time on the bus
 */
struct sdbi_slot {
	s64 slack_ns;
	s64 trail_ns;
	s64 earliest_ns;
	s64 latest_ns;
	s64 busy_ns;
};

int sdbi_beam_old_line(const struct sdbi_beam *beam, int y, int shift);
void sdbi_beam_arrange(const struct sdbi_beam *beam, struct sdbi_update *update);
s64 sdbi_beam_hidden_ns(const struct sdbi_beam *beam, const struct sdbi_update *update);
s64 sdbi_beam_scroll_ns(const struct sdbi_beam *beam);
struct sdbi_slot sdbi_beam_slot(const struct sdbi_beam *beam, const struct sdbi_update *update);
void sdbi_beam_steps(struct sdbi_steps *steps, const struct sdbi_beam *beam,
		     const struct sdbi_update *update, const struct sdbi_slot *slot);
ktime_t sdbi_beam_next_vblank(ktime_t vblank, u32 period_ns, ktime_t from);

#endif
