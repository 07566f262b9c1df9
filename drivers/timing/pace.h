/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_TIMING_PACE_H
#define SDBI_TIMING_PACE_H

#include <linux/types.h>

#include "timing/beam.h"

/**
 * struct sdbi_pace - How to send an update at the speed of the scan
 * @band_rows: the least height of the bands that the windows are sent in
 * @spread_ns: how far the slowest row falls behind an even pace. A scan is torn
 *	with a probability of this time divided by the refresh period.
 */
struct sdbi_pace {
	int band_rows;
	s64 spread_ns;
};

struct sdbi_pace sdbi_pace_choose(const struct sdbi_beam *beam, const struct sdbi_update *update,
				  s64 pause_ns);
void sdbi_pace_steps(struct sdbi_steps *steps, const struct sdbi_beam *beam,
		     const struct sdbi_update *update, int band_rows);
s64 sdbi_pace_interval_ns(u32 period_ns, s64 spread_ns);
s64 sdbi_pace_excess_ns(const struct sdbi_beam *beam, const struct sdbi_update *update);
u32 sdbi_pace_vblank_ns(const struct sdbi_periods *periods, const struct sdbi_raster *raster);
u32 sdbi_pace_light_ns(const struct sdbi_periods *periods, u32 vblank_ns);
u32 sdbi_pace_fit(const struct sdbi_periods *periods, const struct sdbi_beam *beam,
		  const struct sdbi_update *update, u32 vblank_ns);

#endif
