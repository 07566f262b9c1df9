/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FLUSH_CALIBRATE_H
#define SDBI_FLUSH_CALIBRATE_H

#include "chips/rates.h"

struct sdbi_flush;

/**
 * struct sdbi_mode_periods - The periods that a panel's display modes can have
 * @all: the controller's own, corrected for its oscillator if that can be measured
 * @usual_ns: the one of them that is nearest 60 Hz
 * @fitted_ns: the one that suits full frames best
 * @preferred_ns: that of the vblanks when the refresh rate follows the load
 */
struct sdbi_mode_periods {
	struct sdbi_periods all;
	u32 usual_ns;
	u32 fitted_ns;
	u32 preferred_ns;
};

struct sdbi_mode_periods sdbi_flush_calibrate(struct sdbi_flush *flush);

#endif
