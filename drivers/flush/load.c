// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Works out which refresh rate an update needs, and tells the governor.
 */

#include "flush/load.h"
#include "flush/sender.h"
#include "timing/governor.h"
#include "timing/pace.h"
#include "timing/refresh.h"

static bool sdbi_load_tears(struct sdbi_beam beam, const struct sdbi_update *update, u32 period_ns)
{
	beam.period_ns = period_ns;

	return sdbi_beam_slot(&beam, update).slack_ns < 0;
}

/**
 * sdbi_load_weigh() - Let the governor know of the update that is about to be sent
 * @governor: the governor
 * @sender: the sender, whose update has at least one window
 * @rates: all rates of the panel
 */
void sdbi_load_weigh(struct sdbi_governor *governor, struct sdbi_sender *sender,
		     const struct sdbi_rates *rates)
{
	const struct sdbi_update *update = &sender->update;
	struct sdbi_beam beam = sdbi_sender_beam(sender);
	u32 period_ns = beam.period_ns;
	struct sdbi_rates slower = *rates;
	unsigned int needed;
	bool urgent = false;

	slower.first = governor->idle;
	beam.period_ns = sdbi_rate_period_ns(rates, governor->idle);

	if (!beam.synchronised) {
		needed = sdbi_pace_fit(&slower, &beam, update, governor->rate);
	} else if (sdbi_refresh_keeps_up(&beam, update)) {
		needed = governor->idle;
	} else {
		needed = sdbi_refresh_fit(&slower, &beam, update);
		urgent = sdbi_load_tears(beam, update, period_ns) &&
			 !sdbi_load_tears(beam, update, sdbi_rate_period_ns(rates, needed));
	}

	sdbi_governor_add(governor, ktime_get(), needed, urgent);
}
