// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Lets the refresh rate follow the load: down at once, and up after a hold time.
 * Each change may be visible on the glass, so a load that keeps returning makes
 * the hold time longer.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/minmax.h>

#include "timing/governor.h"

#define SDBI_HOLD_MIN_MS	700U
#define SDBI_HOLD_MAX_MS	(16 * SDBI_HOLD_MIN_MS)

/* Heavy updates that are less than this apart are an animation. */
#define SDBI_ANIMATION_MS	250

/* A load keeps returning if it is back within this time, plus the hold time, of a rise. */
#define SDBI_RETURN_MS		3000

void sdbi_governor_init(struct sdbi_governor *governor, u32 light_ns, u32 step_ns)
{
	*governor = (struct sdbi_governor) {
		.light_ns = light_ns,
		.step_ns = step_ns,
		.period_ns = light_ns,
		.peak_ns = light_ns,
		.hold_ms = SDBI_HOLD_MIN_MS,
	};
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_governor_init);

static bool sdbi_is_recent(ktime_t time, ktime_t now, unsigned int ms)
{
	return time && ktime_before(now, ktime_add_ms(time, ms));
}

static void sdbi_governor_hold(struct sdbi_governor *governor, ktime_t now)
{
	governor->until = ktime_add_ms(now, governor->hold_ms);
	governor->peak_ns = governor->light_ns;
}

static void sdbi_governor_lower(struct sdbi_governor *governor, ktime_t now, u32 period_ns)
{
	if (sdbi_is_recent(governor->raise_time, now, SDBI_RETURN_MS + governor->hold_ms))
		governor->hold_ms = min(2 * governor->hold_ms, SDBI_HOLD_MAX_MS);
	else if (governor->period_ns == governor->light_ns)
		governor->hold_ms = SDBI_HOLD_MIN_MS;

	governor->raise_time = 0;
	governor->period_ns = period_ns;
}

/**
 * sdbi_governor_add() - Take in an update that is about to be sent
 * @governor: the governor
 * @now: the present time
 * @needed_ns: the period that suits the update best
 * @urgent: the update tears at the present period, and does not at @needed_ns
 *
 * A single heavy update, such as a new window on a still screen, lowers the rate
 * only if it is urgent.
 */
void sdbi_governor_add(struct sdbi_governor *governor, ktime_t now, u32 needed_ns, bool urgent)
{
	bool animation = sdbi_is_recent(governor->heavy_time, now, SDBI_ANIMATION_MS);
	u32 period_ns = governor->period_ns;

	/* Once the rate is lowered, one step either way is not worth a change. */
	u32 same_ns = period_ns == governor->light_ns ? 0 : governor->step_ns;

	if (needed_ns <= governor->light_ns)
		return;

	governor->heavy_time = now;
	if (needed_ns > period_ns && (urgent || (animation && needed_ns > period_ns + same_ns)))
		sdbi_governor_lower(governor, now, needed_ns);

	if (needed_ns + same_ns >= governor->period_ns)
		sdbi_governor_hold(governor, now);
	else
		governor->peak_ns = max(governor->peak_ns, needed_ns);
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_governor_add);

/* Raises the rate if the hold time is over, as far as the load allows that is still going on. */
void sdbi_governor_expire(struct sdbi_governor *governor, ktime_t now)
{
	if (governor->period_ns == governor->light_ns || ktime_before(now, governor->until))
		return;

	if (sdbi_is_recent(governor->heavy_time, now, SDBI_ANIMATION_MS))
		governor->period_ns = governor->peak_ns;
	else
		governor->period_ns = governor->light_ns;

	governor->raise_time = now;
	sdbi_governor_hold(governor, now);
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_governor_expire);
