// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Changes the refresh rate of a running panel, without losing the beam.
 *
 * The datasheets do not say when a new rate takes effect: at once, or somewhere
 * in the next blanking. Under each reading it holds for the scan after the first
 * blanking that begins after the command, so that scan is waited for.
 */

#include <linux/delay.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "flush/rate-change.h"
#include "flush/sync.h"
#include "flush/vblank.h"
#include "panel/panel.h"
#include "timing/beam.h"

/* Returns the longest time that the blanking may take, with room for hidden sync lines. */
static u32 sdbi_blanking_ns(const struct sdbi_raster *raster, u32 period_ns)
{
	return period_ns / raster->total_lines *
	       (raster->total_lines - raster->lines + 2 * SDBI_SCANLINE_ERROR_LINES);
}

static void sdbi_rate_follow_te(struct sdbi_sync *sync, u32 period_ns, u32 blanking_ns)
{
	ktime_t unsure_until = ktime_add_ns(ktime_get(), blanking_ns);

	sdbi_vblank_retune(sync->clock, period_ns);
	sdbi_vblank_wait_for_te(sync->clock);
	if (ktime_after(ktime_get(), unsure_until))
		return;

	/* That pulse had perhaps begun before the command, so the old rate may last a scan more. */
	sdbi_vblank_retune(sync->clock, period_ns);
	sdbi_vblank_wait_for_te(sync->clock);
}

static void sdbi_rate_follow_scanline(struct sdbi_sync *sync, const struct sdbi_vblank *old,
				      u32 period_ns, u32 blanking_ns)
{
	ktime_t now = ktime_get();
	ktime_t next = sdbi_beam_next_vblank(old->anchor, old->period_ns, now + blanking_ns);
	u64 wait_ns = mul_u64_u32_div(next - now, max(period_ns, old->period_ns), old->period_ns);

	fsleep(div_u64(wait_ns + blanking_ns, NSEC_PER_USEC));
	sdbi_scanline_retune(&sync->scanline, period_ns);
	sdbi_vblank_use_scanline(sync->clock, next, period_ns);
	sdbi_sync_locate_beam(sync);
}

/**
 * sdbi_rate_change() - Change the refresh rate of a running panel
 * @sync: the panel and its vblank clock, which is running
 * @rates: the panel's rates
 * @rate: the code of the new rate
 *
 * If the beam is followed, this returns during a scan at the new rate.
 *
 * Return: 0 or a negative error code.
 */
int sdbi_rate_change(struct sdbi_sync *sync, const struct sdbi_rates *rates, unsigned int rate)
{
	struct sdbi_panel *panel = sync->panel;
	u32 old_nominal_ns = sdbi_rate_period_ns(rates, panel->rate);
	u32 period_ns = sdbi_rate_period_ns(rates, rate);
	struct sdbi_vblank old;
	u32 blanking_ns;
	int ret;

	if (sdbi_vblank_read(sync->clock).source == SDBI_VBLANK_SCANLINE)
		sdbi_sync_locate_beam(sync);
	old = sdbi_vblank_read(sync->clock);

	ret = sdbi_panel_set_rate(panel, rate);
	if (ret)
		return ret;

	if (old.source == SDBI_VBLANK_TIMER) {
		sdbi_vblank_retune(sync->clock, period_ns);
		return 0;
	}

	/* The oscillator's drift since probe carries over to the new rate. */
	period_ns = mul_u64_u32_div(period_ns, old.period_ns, old_nominal_ns);
	blanking_ns = sdbi_blanking_ns(&panel->ctrl.raster, max(period_ns, old.period_ns));
	if (old.source == SDBI_VBLANK_TE)
		sdbi_rate_follow_te(sync, period_ns, blanking_ns);
	else
		sdbi_rate_follow_scanline(sync, &old, period_ns, blanking_ns);

	return sdbi_panel_take_error(panel);
}
