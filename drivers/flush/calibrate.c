// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Measures a panel during probe, to find the periods of its display modes.
 */

#include "flush/calibrate.h"
#include "flush/flush.h"
#include "panel/panel.h"
#include "timing/pace.h"
#include "timing/refresh.h"

static int sdbi_flush_measure_periods(struct sdbi_loop *loop, void *data)
{
	const struct sdbi_layout *layout = &loop->writer.shadow->layout;
	struct sdbi_update *full_frame = &loop->plan.update;
	struct sdbi_controller *ctrl = &loop->panel->ctrl;
	struct sdbi_mode_periods *periods = data;
	struct sdbi_periods allowed;
	struct sdbi_timing timing;

	sdbi_vblank_hold(loop->clock);
	sdbi_vblank_wait_for_te(loop->clock);
	sdbi_vblank_let_go(loop->clock);

	sdbi_loop_describe(loop, &timing);
	if (timing.beam.synchronised)
		ctrl->period_ns = sdbi_rates_calibrate(&ctrl->rates, timing.beam.period_ns);

	allowed = sdbi_rates_above(&ctrl->rates, loop->panel->floor_hz);
	periods->all = sdbi_rates_periods(&ctrl->rates);
	periods->usual_ns = sdbi_rates_usual_ns(&ctrl->rates);
	sdbi_windows_fill(full_frame, layout->pairs, layout->height);

	if (timing.beam.synchronised) {
		/* One step above the usual rate is worth it if full frames do better there. */
		periods->fitted_ns = sdbi_refresh_fit(&periods->all, &timing.beam, full_frame);
		periods->preferred_ns =
			sdbi_periods_at_most(&allowed, periods->usual_ns -
					     (periods->fitted_ns < periods->usual_ns));
	} else {
		struct sdbi_periods slower = periods->all;

		slower.shortest_ns = periods->usual_ns;
		periods->fitted_ns = sdbi_pace_fit(&slower, &timing.beam, full_frame, 0);
		periods->preferred_ns = loop->panel->plain ? SDBI_60_HZ_NS :
					sdbi_pace_vblank_ns(&allowed, &ctrl->raster);
	}

	return 0;
}

/**
 * sdbi_flush_calibrate() - Start the panel, and measure its oscillator and its bus
 * @flush: the flush state, before the DRM device is registered
 *
 * The panel is left black, with its backlight off.
 *
 * Return: the periods for its display modes.
 */
struct sdbi_mode_periods sdbi_flush_calibrate(struct sdbi_flush *flush)
{
	struct sdbi_mode_periods periods;

	sdbi_flush_show_black(flush);
	sdbi_loop_call(&flush->loop, sdbi_flush_measure_periods, &periods);

	return periods;
}
