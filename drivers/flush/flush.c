// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * What the layers above can ask of a panel: enable it, show a frame, disable it.
 */

#include <linux/cleanup.h>
#include <linux/device.h>

#include "flush/flush.h"
#include "panel/backlight.h"
#include "panel/panel.h"
#include "timing/pace.h"
#include "timing/refresh.h"

/* Probe and disable wait for the black frame, so it gets only this many attempts. */
#define SDBI_BLACK_TRIES	2

/**
 * sdbi_flush_enable() - Allow the worker to run
 * @flush: the flush state
 * @rate: the code of the refresh rate
 * @follow_load: heavy loads may lower that rate
 *
 * The worker starts the panel when the next frame is committed.
 */
void sdbi_flush_enable(struct sdbi_flush *flush, unsigned int rate, bool follow_load)
{
	flush->in_use = true;
	flush->rate = rate;
	sdbi_queue_enable(&flush->queue, rate, follow_load, true);
}

/* Hands a frame over. Its pixels are not needed after the call. */
void sdbi_flush_put(struct sdbi_flush *flush, const struct sdbi_frame *frame)
{
	if (frame->black)
		sdbi_queue_black(&flush->queue);
	else if (frame->source)
		sdbi_queue_frame(&flush->queue, frame);

	if (frame->source && !frame->event && !frame->replaceable)
		sdbi_flush_wait(flush);
	if (sdbi_queue_event(&flush->queue, frame->event))
		sdbi_worker_wake(&flush->worker);
}

/* Brings an enabled panel up to date after a change of its state, and waits for that. */
void sdbi_flush_now(struct sdbi_flush *flush)
{
	sdbi_worker_run(&flush->worker);
}

/* Waits until the frames that have been committed are sent, or have failed. */
void sdbi_flush_wait(struct sdbi_flush *flush)
{
	kthread_flush_worker(flush->worker.thread);
}

/* Stops the worker, and leaves the panel as it is. */
void sdbi_flush_pause(struct sdbi_flush *flush)
{
	sdbi_worker_stop(&flush->worker);
}

/* Shows black with the backlight off, if the panel can be reached. The worker ends up stopped. */
static void sdbi_flush_show_black(struct sdbi_flush *flush)
{
	sdbi_queue_black(&flush->queue);

	for (unsigned int tries = 0; tries < SDBI_BLACK_TRIES; tries++) {
		sdbi_queue_enable(&flush->queue, flush->rate, false, false);
		sdbi_worker_run(&flush->worker);
		sdbi_worker_stop(&flush->worker);
		if (!flush->worker.retry_ms)
			break;
	}
}

/**
 * sdbi_flush_disable() - Stop the worker, and turn the panel off
 * @flush: the flush state, enabled or not
 *
 * Glass that is not driven is white. So if there is no backlight to turn off,
 * the controller stays awake and shows black.
 */
void sdbi_flush_disable(struct sdbi_flush *flush)
{
	struct sdbi_worker *worker = &flush->worker;
	struct sdbi_panel *panel = worker->panel;

	sdbi_worker_stop(worker);
	if (!flush->in_use)
		return;

	flush->in_use = false;
	if (!panel->backlight)
		sdbi_flush_show_black(flush);
	sdbi_backlight_off(panel);

	guard(mutex)(&panel->lock);

	sdbi_vblank_use_timer(&flush->clock, sdbi_rate_period_ns(&worker->rates, panel->rate));
	if (panel->backlight)
		sdbi_panel_stop(panel);

	/* Even a controller that stays awake may lose its power before it is next used. */
	panel->running = false;
}

/**
 * sdbi_flush_calibrate() - Start the panel, and measure its oscillator and its bus
 * @flush: the flush state, before the DRM device is registered
 * @rates: receives the panel's refresh rates, corrected if they can be measured
 *
 * The panel is left black, with its backlight off.
 *
 * Return: the code of the refresh rate that suits full frames best.
 */
unsigned int sdbi_flush_calibrate(struct sdbi_flush *flush, struct sdbi_rates *rates)
{
	const struct sdbi_layout *layout = &flush->queue.shadow.layout;
	struct sdbi_worker *worker = &flush->worker;
	struct sdbi_update *full_frame = &worker->sender.update;
	struct sdbi_beam beam;

	flush->in_use = true;
	sdbi_flush_show_black(flush);

	guard(mutex)(&worker->panel->lock);

	sdbi_vblank_run(&flush->clock, true);
	sdbi_vblank_wait_for_te(&flush->clock);
	sdbi_vblank_run(&flush->clock, false);

	sdbi_worker_publish_beam(worker);
	beam = sdbi_sender_beam(&worker->sender);
	if (beam.synchronised)
		sdbi_refresh_calibrate(&worker->rates, beam.period_ns);

	*rates = worker->rates;
	sdbi_windows_fill(full_frame, layout->pairs, layout->height);
	if (!beam.synchronised) {
		struct sdbi_rates slower = *rates;

		slower.first = rates->usual;
		return sdbi_pace_fit(&slower, &beam, full_frame, rates->usual);
	}

	return sdbi_refresh_fit(rates, &beam, full_frame);
}

struct sdbi_stats sdbi_flush_stats(struct sdbi_flush *flush)
{
	const struct sdbi_worker *worker = &flush->worker;
	const struct sdbi_sender *sender = &worker->sender;

	guard(mutex)(&worker->panel->lock);

	return (struct sdbi_stats) {
		.vblank = sdbi_vblank_read(&flush->clock),
		.speed = sender->writer.filter.speed,
		.readable = worker->panel->readable,
		.frames = sender->frames,
		.bytes = sender->writer.bytes,
		.windows = sender->writer.windows,
		.scrolls = sender->scrolls,
		.late_frames = sender->late_frames,
		.errors = worker->errors,
	};
}

static void sdbi_flush_release(void *flush)
{
	sdbi_flush_disable(flush);
}

/**
 * sdbi_flush_init() - Set up the vblank clock, the queue and the worker
 * @flush: the result, zeroed by the caller
 * @crtc: the CRTC that gets the vblanks
 * @panel: the panel
 * @area: where the glass lies in the frame memory
 *
 * Return: 0 or a negative error code.
 */
int sdbi_flush_init(struct sdbi_flush *flush, struct drm_crtc *crtc, struct sdbi_panel *panel,
		    const struct drm_rect *area)
{
	const struct sdbi_controller *ctrl = &panel->ctrl;
	int ret;

	flush->rate = ctrl->rates.usual;

	ret = sdbi_vblank_init(&flush->clock, crtc, sdbi_rate_period_ns(&ctrl->rates, flush->rate),
			       ctrl->chip);
	if (ret)
		return ret;

	ret = sdbi_queue_init(&flush->queue, &flush->clock, panel->ctrl.format, area);
	if (ret)
		return ret;

	ret = sdbi_worker_init(&flush->worker, panel, &flush->queue, area);
	if (ret)
		return ret;

	return devm_add_action_or_reset(flush->clock.dev, sdbi_flush_release, flush);
}
