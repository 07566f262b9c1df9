/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_TIMING_REFRESH_H
#define SDBI_TIMING_REFRESH_H

#include "timing/beam.h"

void sdbi_refresh_calibrate(struct sdbi_rates *rates, u32 usual_period_ns);
unsigned int sdbi_refresh_nearest(const struct sdbi_rates *rates, unsigned int hz);
bool sdbi_refresh_keeps_up(const struct sdbi_beam *beam, const struct sdbi_update *update);
unsigned int sdbi_refresh_fit(const struct sdbi_rates *rates, const struct sdbi_beam *beam,
			      const struct sdbi_update *update);

#endif
