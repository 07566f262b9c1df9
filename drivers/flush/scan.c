// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Keeps the vblank clock in step with the panel's scan: by TE if that is wired,
 * or else by reading the scan line. With neither, the clock is only a timer.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "flush/scan.h"
#include "flush/scanline-poll.h"
#include "flush/vblank.h"
#include "panel/panel.h"
#include "timing/plan.h"

/* A search costs two frames, so the time between two that fail doubles from 1 s this often. */
#define SDBI_SEARCH_DOUBLINGS	10U

static void sdbi_scan_follow(struct sdbi_scan *scan, bool found)
{
	if (found) {
		scan->failures = 0;
		sdbi_vblank_use_scanline(scan->clock, scan->scanline.zero,
					 scan->scanline.period_ns);
		return;
	}

	sdbi_vblank_use_timer(scan->clock);
	scan->search_time = ktime_add_ms(ktime_get(), MSEC_PER_SEC << scan->failures);
	scan->failures = min(scan->failures + 1, SDBI_SEARCH_DOUBLINGS);
	if (scan->warned || scan->panel->ctrl.error)
		return;

	dev_info(scan->clock->dev,
		 "the scan line cannot be followed. Using a timer, so the picture may tear\n");
	scan->warned = true;
}

/* Looks for the scan line, if that could be followed and is not. Bus errors stay in the panel. */
void sdbi_scan_search(struct sdbi_scan *scan)
{
	struct sdbi_controller *ctrl = &scan->panel->ctrl;

	if (scan->clock->te || !scan->panel->readable || !ctrl->chip->ops.read_scanline ||
	    sdbi_vblank_read(scan->clock).source != SDBI_VBLANK_TIMER ||
	    ktime_before(ktime_get(), scan->search_time))
		return;

	sdbi_scan_follow(scan, sdbi_scanline_find(&scan->scanline, ctrl, ctrl->period_ns));
}

/* Chooses the best source of vblanks for a display that has just been turned on. */
void sdbi_scan_start(struct sdbi_scan *scan)
{
	if (scan->clock->te)
		sdbi_vblank_use_te(scan->clock, scan->panel->ctrl.period_ns);

	scan->search_time = 0;
	sdbi_scan_search(scan);
}

/* If the scan line is followed, reads the beam's present position. */
void sdbi_scan_poll(struct sdbi_scan *scan)
{
	struct sdbi_vblank vblank = sdbi_vblank_read(scan->clock);

	if (vblank.source == SDBI_VBLANK_SCANLINE)
		sdbi_scan_follow(scan, sdbi_scanline_poll(&scan->scanline, &scan->panel->ctrl,
							  vblank.period_ns));
}

/* Returns the longest time that the blanking may take, with room for hidden sync lines. */
static u32 sdbi_blanking_ns(const struct sdbi_raster *raster, u32 period_ns)
{
	return period_ns / raster->total_lines *
	       (raster->total_lines - raster->lines + 2 * SDBI_SCANLINE_ERROR_LINES);
}

static void sdbi_scan_retune_te(struct sdbi_scan *scan, u32 period_ns, u32 blanking_ns)
{
	ktime_t unsure_until = ktime_add_ns(ktime_get(), blanking_ns);

	sdbi_vblank_retune(scan->clock, period_ns);
	sdbi_vblank_wait_for_te(scan->clock);
	if (ktime_after(ktime_get(), unsure_until))
		return;

	/* That pulse had perhaps begun before the command, so the old rate may last a scan more. */
	sdbi_vblank_retune(scan->clock, period_ns);
	sdbi_vblank_wait_for_te(scan->clock);
}

static void sdbi_scan_retune_scanline(struct sdbi_scan *scan, const struct sdbi_vblank *old,
				      u32 period_ns, u32 blanking_ns)
{
	ktime_t now = ktime_get();
	ktime_t next = sdbi_beam_next_vblank(old->anchor, old->period_ns, now + blanking_ns);
	u64 wait_ns = mul_u64_u32_div(next - now, max(period_ns, old->period_ns), old->period_ns);

	fsleep(div_u64(wait_ns + blanking_ns, NSEC_PER_USEC));
	sdbi_scanline_retune(&scan->scanline, period_ns);
	sdbi_vblank_use_scanline(scan->clock, next, period_ns);
	sdbi_scan_poll(scan);
}

/**
 * sdbi_scan_set_period() - Change the refresh rate of a running panel, without losing the beam
 * @scan: the scan, whose clock is held
 * @period_ns: one of the controller's periods
 *
 * The datasheets do not say when a new rate takes effect: at once, or somewhere
 * in the next blanking. Under each reading it holds for the scan after the first
 * blanking that begins after the command. If the beam is followed, this returns
 * during that scan.
 *
 * Return: 0 or a negative error code.
 */
int sdbi_scan_set_period(struct sdbi_scan *scan, u32 period_ns)
{
	struct sdbi_controller *ctrl = &scan->panel->ctrl;
	u32 old_nominal_ns = ctrl->period_ns, blanking_ns;
	struct sdbi_vblank old;

	sdbi_scan_poll(scan);
	old = sdbi_vblank_read(scan->clock);
	sdbi_ctrl_set_period(ctrl, period_ns);

	if (ctrl->error || old.source == SDBI_VBLANK_TIMER) {
		sdbi_vblank_retune(scan->clock, period_ns);
		return sdbi_panel_take_error(scan->panel);
	}

	/* The oscillator's drift since probe carries over to the new rate. */
	period_ns = mul_u64_u32_div(period_ns, old.period_ns, old_nominal_ns);
	blanking_ns = sdbi_blanking_ns(&ctrl->raster, max(period_ns, old.period_ns));
	if (old.source == SDBI_VBLANK_TE)
		sdbi_scan_retune_te(scan, period_ns, blanking_ns);
	else
		sdbi_scan_retune_scanline(scan, &old, period_ns, blanking_ns);

	return sdbi_panel_take_error(scan->panel);
}

/* Fills in what is known of the scan: its lines, its period and its position. */
void sdbi_scan_describe(struct sdbi_scan *scan, struct sdbi_timing *timing)
{
	const struct sdbi_controller *ctrl = &scan->panel->ctrl;
	struct sdbi_vblank vblank = sdbi_vblank_read(scan->clock);
	struct sdbi_beam *beam = &timing->beam;

	beam->raster = ctrl->raster;
	beam->synchronised = vblank.source != SDBI_VBLANK_TIMER;
	beam->period_ns = beam->synchronised ? vblank.period_ns : ctrl->period_ns;
	timing->anchor = vblank.anchor;

	/* The controller's line 0 may lie anywhere in the porches. */
	if (vblank.source == SDBI_VBLANK_SCANLINE) {
		beam->raster.soonest_line = -SDBI_SCANLINE_ERROR_LINES;
		beam->raster.latest_line = beam->raster.total_lines - beam->raster.lines +
					   SDBI_SCANLINE_ERROR_LINES;
	}
}
