/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_TIMING_REFRESH_H
#define SDBI_TIMING_REFRESH_H

#include "timing/beam.h"

bool sdbi_refresh_keeps_up(const struct sdbi_beam *beam, const struct sdbi_update *update,
			   u32 period_ns);
u32 sdbi_refresh_fit(const struct sdbi_periods *periods, const struct sdbi_beam *beam,
		     const struct sdbi_update *update);

#endif
