// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The thread that brings the panel into the state that the commits ask for.
 *
 * Each run does whatever is lacking, from a full restart to a single window. So
 * the way to recover from any fault is to run it again.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/sched.h>

#include <drm/drm_vblank.h>

#include "flush/load.h"
#include "flush/queue.h"
#include "flush/rate-change.h"
#include "flush/send-paced.h"
#include "flush/send-synced.h"
#include "flush/vblank.h"
#include "flush/worker.h"
#include "panel/backlight.h"
#include "panel/panel.h"

#define SDBI_RETRY_MIN_MS	10U
#define SDBI_RETRY_MAX_MS	8000U

/* Returns the code of the refresh rate at which to send the update. */
static unsigned int sdbi_worker_choose_rate(struct sdbi_worker *worker,
					    const struct sdbi_request *request)
{
	struct sdbi_governor *governor = &worker->governor;

	worker->follow_load = request->follow_load && request->rate < worker->rates.last;
	if (!worker->follow_load || governor->idle != request->rate)
		sdbi_governor_init(governor, request->rate);

	if (worker->follow_load && worker->panel->running && worker->sender.update.count)
		sdbi_load_weigh(governor, &worker->sender, &worker->rates);
	sdbi_governor_expire(governor, ktime_get());

	return governor->rate;
}

/*
 * Starts the controller if it is off, and sets its refresh rate. The display may
 * still be off on return.
 */
static int sdbi_worker_prepare(struct sdbi_worker *worker, unsigned int rate)
{
	struct sdbi_panel *panel = worker->panel;
	int ret;

	if (!panel->running) {
		sdbi_vblank_use_timer(worker->clock, sdbi_rate_period_ns(&worker->rates, rate));
		sdbi_heal_restart(&worker->healer);
		return sdbi_panel_start(panel, rate);
	}

	if (panel->rate == rate && !worker->sender.update.count)
		return 0;

	ret = sdbi_panel_check(panel);
	if (ret || panel->rate == rate)
		return ret;

	/* The scan that the change waits for shows the last update, so that may be overwritten. */
	worker->sender.shown_from = 0;

	return sdbi_rate_change(&worker->sender.sync, &worker->rates, rate);
}

static void sdbi_worker_send_update(struct sdbi_sender *sender, bool arm_event)
{
	sdbi_sender_fit_windows(sender);
	if (!sdbi_send_synced(sender, arm_event))
		sdbi_send_paced(sender, arm_event);

	sender->writer.arm_time = KTIME_MAX;
	sender->frames++;
}

static int sdbi_worker_send(struct sdbi_worker *worker)
{
	const struct sdbi_layout *layout = &worker->queue->shadow.layout;
	struct sdbi_sender *sender = &worker->sender;
	struct sdbi_panel *panel = worker->panel;

	/* Partial mode has no scroll, and may have been entered since the update was planned. */
	if (panel->stale || (sender->update.shift && panel->ctrl.controls.partial))
		sdbi_windows_fill(&sender->update, layout->pairs, layout->height);
	panel->stale = false;

	/* While the backlight is off, the flip event waits until the frame can be seen. */
	if (!worker->measured)
		sdbi_writer_measure(&sender->writer);
	else if (sender->update.count)
		sdbi_worker_send_update(sender, panel->backlight_on);

	return sdbi_panel_take_error(panel);
}

static int sdbi_worker_update(struct sdbi_worker *worker, unsigned int rate)
{
	struct sdbi_panel *panel = worker->panel;
	int ret;

	ret = sdbi_worker_prepare(worker, rate);
	if (ret)
		return ret;

	ret = sdbi_worker_send(worker);
	if (ret || panel->ctrl.state.on)
		return ret;

	worker->measured = true;
	ret = sdbi_panel_display_on(panel);
	if (ret)
		return ret;

	sdbi_sync_start(&worker->sender.sync);

	return sdbi_panel_take_error(panel);
}

/* Tells the queue what to plan the next updates for. The caller holds the panel's lock. */
void sdbi_worker_publish_beam(struct sdbi_worker *worker)
{
	const struct sdbi_controller *ctrl = &worker->panel->ctrl;
	struct sdbi_beam beam = sdbi_sender_beam(&worker->sender);

	if (worker->follow_load)
		beam.slowest_period_ns = sdbi_rate_period_ns(&worker->rates, worker->rates.last);
	sdbi_queue_set_beam(worker->queue, &beam, ctrl->scrolls && !ctrl->controls.partial);
}

static int sdbi_worker_heal(struct sdbi_worker *worker)
{
	int ret;

	guard(mutex)(&worker->panel->lock);

	ret = sdbi_heal(&worker->healer, &worker->sender, worker->queue);
	if (ret)
		worker->errors++;

	return ret;
}

static void sdbi_worker_retry(struct sdbi_worker *worker, int error)
{
	struct device *dev = worker->clock->dev;

	/* Only the first of a run of bus failures is logged. */
	if (error == -ESTALE)
		dev_warn_ratelimited(dev, "the panel has reset itself; restoring it\n");
	else if (!worker->retry_ms)
		dev_err_ratelimited(dev, "cannot reach the panel (%pe); trying again\n",
				    ERR_PTR(error));

	/* The SPI core logs every failed transfer, so the attempts must be few. */
	sdbi_queue_complete(worker->queue, true);
	worker->retry_ms = clamp(2 * worker->retry_ms, SDBI_RETRY_MIN_MS, SDBI_RETRY_MAX_MS);
	kthread_mod_delayed_work(worker->thread, &worker->work, msecs_to_jiffies(worker->retry_ms));
}

/* Makes sure that the worker runs again by @time, even if no commit comes. */
static void sdbi_worker_run_by(struct sdbi_worker *worker, ktime_t time)
{
	s64 delay_ms = max_t(s64, ktime_ms_delta(time, ktime_get()), 0) + 1;

	/* This does nothing if a commit has already queued the work. */
	kthread_queue_delayed_work(worker->thread, &worker->work, msecs_to_jiffies(delay_ms));
}

/*
 * Takes the panel's lock. If the controller must be restarted, first turns the
 * backlight off, because the glass is white meanwhile. The backlight's locks
 * must be taken before the panel's.
 */
static void sdbi_worker_lock_panel(struct sdbi_panel *panel)
{
	mutex_lock(&panel->lock);
	while (panel->backlight_on && !panel->running) {
		mutex_unlock(&panel->lock);
		sdbi_backlight_off(panel);
		mutex_lock(&panel->lock);
	}
}

static void sdbi_worker_work(struct kthread_work *work)
{
	struct sdbi_worker *worker = container_of(work, struct sdbi_worker, work.work);
	struct sdbi_sender *sender = &worker->sender;
	struct sdbi_vblank_clock *clock = worker->clock;
	struct sdbi_panel *panel = worker->panel;
	struct sdbi_request request;
	unsigned int rate;
	bool has_vblank;
	int ret;

	sdbi_queue_wait_for_turn(worker->queue, sender->paced_from);

	/* A write to sysfs wakes the worker even while it is meant to be stopped. */
	if (!sdbi_queue_enabled(worker->queue))
		return;

	sdbi_worker_lock_panel(panel);
	request = sdbi_queue_take(worker->queue, &sender->update, &sender->writer.event);

	/* The vblank clock must run during the update, to follow the beam. */
	has_vblank = !drm_crtc_vblank_get(clock->crtc);

	rate = sdbi_worker_choose_rate(worker, &request);
	ret = sdbi_worker_update(worker, rate);
	if (ret) {
		worker->errors++;
		sdbi_vblank_use_timer(clock, sdbi_rate_period_ns(&worker->rates, rate));
	}
	sdbi_worker_publish_beam(worker);
	mutex_unlock(&panel->lock);

	if (request.backlight && !ret)
		sdbi_backlight_on(panel, sdbi_vblank_read(clock).period_ns);
	else
		sdbi_backlight_off(panel);

	sdbi_vblank_arm_event(clock, &sender->writer.event);
	if (has_vblank)
		drm_crtc_vblank_put(clock->crtc);

	/* This comes after the flip event is armed, so that it cannot delay that. */
	if (!ret && request.backlight)
		ret = sdbi_worker_heal(worker);

	if (ret) {
		sdbi_worker_retry(worker, ret);
		return;
	}

	worker->retry_ms = 0;
	if (rate != request.rate)
		sdbi_worker_run_by(worker, worker->governor.until);
}

/* Makes the worker run at once, even if it is waiting to retry. */
void sdbi_worker_wake(struct sdbi_worker *worker)
{
	kthread_mod_delayed_work(worker->thread, &worker->work, 0);
}

/* Runs the worker once, and waits until it has finished. */
void sdbi_worker_run(struct sdbi_worker *worker)
{
	sdbi_worker_wake(worker);

	/* Not kthread_flush_work(), which never returns if the work has scheduled a retry. */
	kthread_flush_worker(worker->thread);
}

/* Stops the worker until the next request enables it, and leaves the panel as it is. */
void sdbi_worker_stop(struct sdbi_worker *worker)
{
	sdbi_queue_disable(worker->queue);
	kthread_cancel_delayed_work_sync(&worker->work);
	sdbi_queue_complete(worker->queue, false);
}

static void sdbi_worker_recover(void *worker)
{
	sdbi_worker_wake(worker);
}

static void sdbi_worker_release(void *thread)
{
	kthread_destroy_worker(thread);
}

/**
 * sdbi_worker_init() - Create a worker, which is stopped at first
 * @worker: the result, zeroed by the caller
 * @panel: the panel
 * @queue: the queue that it serves
 * @area: where the glass lies in the frame memory
 *
 * Return: 0 or a negative error code.
 */
int sdbi_worker_init(struct sdbi_worker *worker, struct sdbi_panel *panel, struct sdbi_queue *queue,
		     const struct drm_rect *area)
{
	struct device *dev = queue->clock->dev;

	worker->panel = panel;
	worker->clock = queue->clock;
	worker->queue = queue;
	worker->rates = panel->ctrl.rates;
	worker->sender.sync.panel = panel;
	worker->sender.sync.clock = queue->clock;
	sdbi_writer_init(&worker->sender.writer, &panel->ctrl, &queue->shadow, queue->clock, area);
	sdbi_worker_publish_beam(worker);
	kthread_init_delayed_work(&worker->work, sdbi_worker_work);

	worker->thread = kthread_run_worker(0, "sdbi/%s", dev_name(dev));
	if (IS_ERR(worker->thread))
		return PTR_ERR(worker->thread);

	/* A window that starts a millisecond late may tear. */
	sched_set_fifo_low(worker->thread->task);
	panel->recover = sdbi_worker_recover;
	panel->recover_data = worker;

	return devm_add_action_or_reset(dev, sdbi_worker_release, worker->thread);
}
