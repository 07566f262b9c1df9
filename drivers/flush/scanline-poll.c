// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Reads the scan line from the controller, for panels without a TE wire.
 */

#include <linux/delay.h>

#include "chips/controller.h"
#include "flush/scanline-poll.h"
#include "timing/scanline.h"

static struct sdbi_gscan sdbi_scanline_read(struct sdbi_controller *ctrl)
{
	struct sdbi_gscan reading;

	reading.bits = ctrl->chip->ops.read_scanline(ctrl);
	reading.time = ktime_get();

	return reading;
}

static void sdbi_scanline_pause(u32 period_ns)
{
	unsigned long pause_us = period_ns / SDBI_SCANLINE_PER_PERIOD / NSEC_PER_USEC;

	usleep_range(pause_us, pause_us + pause_us / 16);
}

/* Returns @reading, or if that is line 0, a new one from after the porches. */
static struct sdbi_gscan sdbi_scanline_skip_porch(const struct sdbi_scanline *scanline,
						  struct sdbi_controller *ctrl,
						  struct sdbi_gscan reading)
{
	const struct sdbi_raster *raster = &ctrl->raster;
	u32 line_ns = scanline->period_ns / raster->total_lines;

	if (!sdbi_scanline_is_zero(scanline, &reading))
		return reading;

	fsleep((raster->total_lines - raster->lines) * line_ns / NSEC_PER_USEC);

	return sdbi_scanline_read(ctrl);
}

/* Looks for the beam from scratch, which takes almost two periods. Returns true on success. */
bool sdbi_scanline_find(struct sdbi_scanline *scanline, struct sdbi_controller *ctrl, u32 period_ns)
{
	struct sdbi_gscan readings[SDBI_SCANLINE_READINGS];

	/* A line number gives no time unless the porches are known. */
	if (ctrl->glass.keep_timing)
		return false;

	for (unsigned int i = 0; i < ARRAY_SIZE(readings); i++) {
		if (i)
			sdbi_scanline_pause(period_ns);
		readings[i] = sdbi_scanline_read(ctrl);
	}

	return sdbi_scanline_lock(scanline, ctrl->raster.total_lines, period_ns, readings);
}

/*
 * Updates the position of a beam that was found before, and returns true on
 * success. One reading usually confirms it. If not, a second one is taken, and
 * if that does not help either, the search starts from scratch.
 */
bool sdbi_scanline_poll(struct sdbi_scanline *scanline, struct sdbi_controller *ctrl, u32 period_ns)
{
	struct sdbi_gscan first, second;

	/* One 0 may be false. A second means the front porch, which is not worth waiting for. */
	first = sdbi_scanline_read(ctrl);
	if (sdbi_scanline_is_zero(scanline, &first))
		first = sdbi_scanline_read(ctrl);
	if (sdbi_scanline_is_zero(scanline, &first) && sdbi_scanline_is_fresh(scanline, first.time))
		return true;

	first = sdbi_scanline_skip_porch(scanline, ctrl, first);
	if (sdbi_scanline_track(scanline, &first))
		return true;

	sdbi_scanline_pause(period_ns);
	second = sdbi_scanline_skip_porch(scanline, ctrl, sdbi_scanline_read(ctrl));
	if (sdbi_scanline_regain(scanline, &first, &second))
		return true;

	return sdbi_scanline_find(scanline, ctrl, period_ns);
}
