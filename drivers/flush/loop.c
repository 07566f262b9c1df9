// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The loop: take a job, plan it, carry the plan out, send the flip event, heal.
 *
 * Each run does whatever is lacking, from a full restart to a single window. So
 * the way to recover from any fault is to run it again.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/math64.h>
#include <linux/sched.h>

#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_vblank.h>

#include "flush/loop.h"
#include "flush/trace.h"
#include "flush/vblank.h"
#include "panel/backlight.h"
#include "panel/panel.h"
#include "panel/resend.h"

#define SDBI_RETRY_MIN_MS	10U
#define SDBI_RETRY_MAX_MS	8000U

/* The time that the loop is given from taking a job until its scan begins */
#define SDBI_TAKE_AHEAD_NS	(2 * NSEC_PER_MSEC)

static void sdbi_loop_sleep(struct sdbi_loop *loop, ktime_t time)
{
	while (ktime_before(ktime_get(), time)) {
		sdbi_bus_release(loop->panel->ctrl.bus);
		set_current_state(TASK_IDLE);
		schedule_hrtimeout(&time, HRTIMER_MODE_ABS);
	}
}

/* Has the job's flip event, if it is still there, sent at the next vblank. */
static void sdbi_loop_send_event(struct sdbi_loop *loop)
{
	struct drm_crtc *crtc = loop->clock->crtc;

	if (!loop->job.event)
		return;

	guard(spinlock_irq)(&crtc->dev->event_lock);

	drm_crtc_arm_vblank_event(crtc, loop->job.event);
	loop->job.event = NULL;
}

/* Sleeps until @time, and sends the flip event if that falls due meanwhile. */
static void sdbi_loop_wait(struct sdbi_loop *loop, ktime_t time)
{
	if (loop->job.event && !ktime_after(loop->event_time, max(time, ktime_get()))) {
		sdbi_loop_sleep(loop, loop->event_time);
		sdbi_loop_send_event(loop);
	}

	sdbi_loop_sleep(loop, time);
}

/* Gathers all that a plan depends on. */
void sdbi_loop_describe(struct sdbi_loop *loop, struct sdbi_timing *timing)
{
	const struct sdbi_output *output = &loop->job.output;
	const struct sdbi_panel *panel = loop->panel;
	const struct sdbi_controller *ctrl = &panel->ctrl;
	const struct sdbi_writer *writer = &loop->writer;
	bool follow_load = output->follow_load && !writer->black;

	*timing = (struct sdbi_timing) {
		.beam = {
			.first_line = writer->area.y1,
			.glass_lines = drm_rect_height(&writer->area),
			.pair_bytes = writer->shadow->layout.pair_bytes,
			.speed = writer->filter.speed,
		},
		.mode_ns = output->mode_ns,
		.periods = follow_load ? sdbi_rates_above(&ctrl->rates, panel->floor_hz) :
					 sdbi_rates_only(&ctrl->rates, output->mode_ns),
		.scroll = ctrl->state.scroll,
		.min_rows = ctrl->chip->min_rows,
		.can_scroll = !ctrl->controls.partial,
		.plain = panel->plain,
		.history = loop->history,
	};
	sdbi_scan_describe(&loop->scan, timing);
	timing->now = ktime_get();
}

/* Plans the job. A new refresh rate, or a wait for TE, outdates the times, so it plans again. */
static int sdbi_loop_plan(struct sdbi_loop *loop)
{
	struct sdbi_controller *ctrl = &loop->panel->ctrl;
	struct sdbi_plan *plan = &loop->plan;
	struct sdbi_governor governor;
	struct sdbi_timing timing;
	int ret;

	sdbi_loop_describe(loop, &timing);
	sdbi_plan(plan, &loop->job.changes, &timing);
	governor = plan->history.governor;
	if (governor.period_ns == ctrl->period_ns && !plan->needs_anchor)
		return 0;

	if (governor.period_ns != ctrl->period_ns) {
		ret = sdbi_panel_check(loop->panel) ?:
		      sdbi_scan_set_period(&loop->scan, governor.period_ns);
		if (ret)
			return ret;
	}
	sdbi_vblank_wait_for_te(loop->clock);

	sdbi_loop_describe(loop, &timing);
	timing.periods = sdbi_rates_only(&ctrl->rates, ctrl->period_ns);
	sdbi_plan(plan, &loop->job.changes, &timing);
	plan->history.governor = governor;

	return 0;
}

static void sdbi_loop_step(struct sdbi_loop *loop, const struct sdbi_step *step)
{
	struct sdbi_controller *ctrl = &loop->panel->ctrl;
	const struct sdbi_plan *plan = &loop->plan;
	struct sdbi_write write = { .scroll = plan->scroll };

	if (step->window == SDBI_STEP_SCROLL) {
		ctrl->chip->ops.scroll(ctrl, plan->scroll);
		loop->counts.scrolls++;
		return;
	}

	write.rect = plan->update.windows[step->window];
	if (step == plan->steps.list || step[-1].window != step->window)
		write.bottom = write.rect.y2;
	write.rect.y1 = step->y1;
	write.rect.y2 = step->y2;

	while (sdbi_writer_burst(&loop->writer, &write))
		sdbi_loop_wait(loop, 0);
	sdbi_writer_learn(&loop->writer, &write);
}

/* Bus errors stay in the controller. */
static void sdbi_loop_carry_out(struct sdbi_loop *loop)
{
	struct sdbi_controller *ctrl = &loop->panel->ctrl;
	const struct sdbi_plan *plan = &loop->plan;
	const struct sdbi_step *step = plan->steps.list;
	bool late = plan->too_slow;
	s64 overrun_ns = 0, slip_ns = 0;

	/* A paced scan can start at any time, so it need not make up for the time of planning. */
	if (!plan->follows_beam)
		slip_ns = max_t(s64, ktime_get() - plan->origin - step->start_ns, 0);

	/* While the backlight is off, the flip event waits until the frame can be seen. */
	loop->event_time = ctrl->lit ? plan->event_time : KTIME_MAX;
	trace_sdbi_schedule(ctrl->bus->dev, plan->origin, plan->slack_ns);

	for (; step < plan->steps.list + plan->steps.count && !ctrl->error; step++) {
		sdbi_loop_wait(loop, plan->origin + slip_ns + step->start_ns);
		sdbi_loop_step(loop, step);
		if (step->due_ns)
			overrun_ns = max(overrun_ns, ktime_get() - plan->origin - step->due_ns);
	}
	sdbi_bus_release(ctrl->bus);

	/* The scan that was to show the update has torn, so the next update must spare another. */
	if (overrun_ns) {
		loop->history.next_origin += overrun_ns + ctrl->period_ns / 2;
		late = true;
	}

	loop->counts.frames++;
	loop->counts.late_frames += late;
	trace_sdbi_done(ctrl->bus->dev, late, ctrl->error);
}

/* Sends the job's changes, and sets the refresh rate that suits them. */
static int sdbi_loop_update(struct sdbi_loop *loop)
{
	const struct sdbi_layout *layout = &loop->writer.shadow->layout;
	struct sdbi_changes *changes = &loop->job.changes;
	struct sdbi_panel *panel = loop->panel;
	int ret;

	if (panel->stale) {
		sdbi_windows_fill(&changes->in_place, layout->pairs, layout->height);
		changes->scrolled.count = 0;
		panel->stale = false;
	}

	if (changes->in_place.count) {
		ret = sdbi_panel_check(panel);
		if (ret)
			return ret;
		sdbi_scan_poll(&loop->scan);
	}

	ret = sdbi_loop_plan(loop);
	if (ret)
		return ret;

	loop->history = loop->plan.history;
	if (loop->plan.steps.count)
		sdbi_loop_carry_out(loop);

	return sdbi_panel_take_error(panel);
}

static void sdbi_loop_clear_changes(struct sdbi_loop *loop)
{
	loop->job.changes.in_place.count = 0;
	loop->job.changes.scrolled.count = 0;
}

/* Resets the controller, and turns its display on with the whole picture in its memory. */
static int sdbi_loop_reset(struct sdbi_loop *loop, u32 period_ns)
{
	struct sdbi_panel *panel = loop->panel;
	int ret;

	ret = sdbi_panel_start(panel, period_ns);
	if (ret)
		return ret;

	if (loop->measured)
		sdbi_writer_picture(&loop->writer);
	else
		sdbi_writer_measure(&loop->writer);

	ret = sdbi_panel_display_on(panel);
	if (ret)
		return ret;

	/* Where the CPU itself drives the bus, a real-time thread would starve everything else. */
	if (!loop->measured && !loop->writer.sleeps)
		sched_set_normal(current, 0);
	loop->measured = true;

	return 0;
}

/* Gives a controller that has just been woken the whole picture, and turns its display on. */
static int sdbi_loop_redraw(struct sdbi_loop *loop)
{
	struct sdbi_panel *panel = loop->panel;
	int ret;

	/* In the dark, the display can come on while its memory is being written. */
	if (!sdbi_backlight_exists(panel))
		sdbi_writer_picture(&loop->writer);

	panel->ctrl.chip->ops.resend_modes(&panel->ctrl);
	ret = sdbi_panel_display_on(panel);
	if (!ret && sdbi_backlight_exists(panel))
		sdbi_writer_picture(&loop->writer);

	return ret ?: sdbi_panel_take_error(panel);
}

static int sdbi_loop_light(struct sdbi_loop *loop)
{
	return loop->job.output.lit && !loop->writer.black ? sdbi_backlight_on(loop->panel) : 0;
}

/* Brings a controller from any state to showing the whole picture. */
static int sdbi_loop_start(struct sdbi_loop *loop)
{
	struct sdbi_panel *panel = loop->panel;
	struct sdbi_periods periods = sdbi_rates_only(&panel->ctrl.rates, loop->job.output.mode_ns);
	int ret;

	/* The glass is white during a reset. */
	sdbi_backlight_off(panel);
	sdbi_vblank_use_timer(loop->clock);
	sdbi_heal_restart(&loop->healer);
	sdbi_loop_clear_changes(loop);

	if (sdbi_resend_wake(panel, periods.shortest_ns))
		ret = sdbi_loop_redraw(loop);
	else
		ret = sdbi_loop_reset(loop, periods.shortest_ns);
	if (ret)
		return ret;

	loop->counts.frames++;
	ret = sdbi_loop_light(loop);
	if (ret)
		return ret;

	if (!panel->plain)
		sdbi_scan_start(&loop->scan);

	return sdbi_panel_take_error(panel);
}

static int sdbi_loop_show(struct sdbi_loop *loop)
{
	if (!sdbi_panel_in_use(loop->panel)) {
		int ret = sdbi_loop_start(loop);

		if (ret)
			return ret;
	}

	return sdbi_loop_update(loop) ?: sdbi_loop_light(loop);
}

static bool sdbi_loop_is_off(const struct sdbi_loop *loop)
{
	return loop->job.output.off || loop->panel->ctrl.controls.standby;
}

/*
 * Glass that is not driven is white. So if there is no backlight to turn off,
 * the controller stays awake and shows black. The shadow keeps the picture.
 */
static int sdbi_loop_turn_off(struct sdbi_loop *loop)
{
	struct sdbi_panel *panel = loop->panel;
	int ret = 0;

	sdbi_backlight_off(panel);
	if (sdbi_backlight_exists(panel)) {
		sdbi_vblank_use_timer(loop->clock);
		ret = sdbi_panel_stop(panel);
	} else if (!panel->parked) {
		loop->writer.black = true;
		panel->stale = true;
		ret = sdbi_loop_show(loop);
		loop->writer.black = false;
		sdbi_vblank_use_timer(loop->clock);
		sdbi_panel_park(panel);
	}

	return ret;
}

static int sdbi_loop_attempt(struct sdbi_loop *loop)
{
	struct sdbi_panel *panel = loop->panel;
	int ret;

	if (sdbi_loop_is_off(loop))
		return sdbi_loop_turn_off(loop);

	ret = sdbi_loop_show(loop);
	if (ret || !loop->job.output.lit || panel->plain || !loop->plan.steps.count)
		return ret;

	/* What follows must not delay the flip event. */
	sdbi_loop_send_event(loop);
	sdbi_scan_search(&loop->scan);

	return sdbi_heal(&loop->healer, panel, &loop->writer, &loop->plan.update,
			 sdbi_vblank_read(loop->clock).source == SDBI_VBLANK_TE);
}

static void sdbi_loop_back_off(struct sdbi_loop *loop)
{
	struct device *dev = loop->clock->dev;

	loop->counts.errors++;
	sdbi_vblank_use_timer(loop->clock);
	sdbi_backlight_off(loop->panel);

	/* Only the first of a run of bus failures is logged. */
	if (loop->error == -ESTALE)
		dev_warn_ratelimited(dev, "the panel has reset itself; restoring it\n");
	else if (!loop->retry_ms)
		dev_err_ratelimited(dev, "cannot reach the panel (%pe); trying again\n",
				    ERR_PTR(loop->error));

	/* The SPI core logs every failed transfer, so the attempts must be few. */
	loop->retry_ms = clamp(2 * loop->retry_ms, SDBI_RETRY_MIN_MS, SDBI_RETRY_MAX_MS);
	loop->retry_time = ktime_add_ms(ktime_get(), loop->retry_ms);
}

/* Makes sure that the loop runs again for a retry, or to raise the rate, even if no job comes. */
static void sdbi_loop_schedule(struct sdbi_loop *loop)
{
	const struct sdbi_governor *governor = &loop->history.governor;
	s64 delay_ms;

	if (!loop->error && (governor->period_ns == governor->light_ns || sdbi_loop_is_off(loop)))
		return;

	delay_ms = ktime_ms_delta(loop->error ? loop->retry_time : governor->until, ktime_get());

	/* This does nothing if a job has already queued the work. */
	kthread_queue_delayed_work(loop->thread, &loop->work,
				   msecs_to_jiffies(max_t(s64, delay_ms, 0) + 1));
}

/* Brings the panel up to date, unless the loop is paused. The result is left in @loop->error. */
void sdbi_loop_run(struct sdbi_loop *loop)
{
	const struct sdbi_bus_speed *speed = &loop->writer.filter.speed;

	if (!loop->active)
		return;

	sdbi_vblank_hold(loop->clock);
	loop->error = sdbi_loop_attempt(loop);
	if (loop->error) {
		sdbi_loop_back_off(loop);
	} else {
		loop->retry_ms = 0;
		loop->retry_time = 0;
	}
	sdbi_vblank_let_go(loop->clock);

	sdbi_loop_clear_changes(loop);
	WRITE_ONCE(loop->window_bytes,
		   div_u64((u64)speed->window_ns * PSEC_PER_NSEC, speed->byte_ps));
	sdbi_loop_schedule(loop);
}

/* If the last run has failed, runs once more without a pause. Returns the result. */
int sdbi_loop_insist(struct sdbi_loop *loop, void *unused)
{
	if (loop->error)
		sdbi_loop_run(loop);

	return loop->error;
}

/* Leaves the panel as it is until the next job comes. */
int sdbi_loop_pause(struct sdbi_loop *loop, void *unused)
{
	loop->active = false;
	loop->error = 0;
	loop->retry_time = 0;

	return 0;
}

static void sdbi_loop_work(struct kthread_work *work)
{
	struct sdbi_loop *loop = container_of(work, struct sdbi_loop, work.work);

	/* A job is left in the mailbox until its turn, so that a newer one can replace it. */
	sdbi_loop_sleep(loop, loop->history.next_origin - SDBI_TAKE_AHEAD_NS);

	if (sdbi_mailbox_take(loop->mailbox, &loop->job)) {
		loop->active = true;
		sdbi_vblank_set_timer(loop->clock, loop->job.output.mode_ns);
	}

	/* Jobs are taken even while a retry waits, so that clients keep running. */
	if (ktime_before(ktime_get(), loop->retry_time))
		sdbi_loop_schedule(loop);
	else
		sdbi_loop_run(loop);

	sdbi_loop_send_event(loop);
}

/* Makes the loop look into the mailbox. */
void sdbi_loop_wake(struct sdbi_loop *loop)
{
	kthread_mod_delayed_work(loop->thread, &loop->work, 0);
}

struct sdbi_call {
	struct kthread_work work;
	struct sdbi_loop *loop;
	sdbi_loop_fn fn;
	void *data;
	int result;
};

static void sdbi_call_work(struct kthread_work *work)
{
	struct sdbi_call *call = container_of(work, struct sdbi_call, work);

	call->result = call->fn(call->loop, call->data);
}

/**
 * sdbi_loop_call() - Run a function in the loop's thread, after the jobs that have been put
 * @loop: the loop
 * @fn: the function
 * @data: its argument
 *
 * Unlike a lock, this never makes the loop wait for a caller of low priority.
 *
 * Return: the function's result.
 */
int sdbi_loop_call(struct sdbi_loop *loop, sdbi_loop_fn fn, void *data)
{
	struct sdbi_call call = { .loop = loop, .fn = fn, .data = data };

	kthread_init_work(&call.work, sdbi_call_work);
	kthread_queue_work(loop->thread, &call.work);
	kthread_flush_work(&call.work);

	return call.result;
}

static void sdbi_loop_release(void *data)
{
	struct sdbi_loop *loop = data;

	kthread_cancel_delayed_work_sync(&loop->work);
	kthread_destroy_worker(loop->thread);
}

/**
 * sdbi_loop_init() - Start a loop, which is paused at first
 * @loop: the result, zeroed by the caller
 * @panel: the panel
 * @clock: the vblank clock
 * @mailbox: where its jobs wait
 * @area: where the glass lies in the frame memory
 *
 * Return: 0 or a negative error code.
 */
int sdbi_loop_init(struct sdbi_loop *loop, struct sdbi_panel *panel,
		   struct sdbi_vblank_clock *clock, struct sdbi_mailbox *mailbox,
		   const struct drm_rect *area)
{
	loop->panel = panel;
	loop->clock = clock;
	loop->mailbox = mailbox;
	loop->scan.panel = panel;
	loop->scan.clock = clock;
	sdbi_writer_init(&loop->writer, &panel->ctrl, &mailbox->shadow, area);
	kthread_init_delayed_work(&loop->work, sdbi_loop_work);

	loop->thread = kthread_run_worker(0, "sdbi/%s", dev_name(clock->dev));
	if (IS_ERR(loop->thread))
		return PTR_ERR(loop->thread);

	/* A window that starts a millisecond late may tear. */
	sched_set_fifo_low(loop->thread->task);

	return devm_add_action_or_reset(clock->dev, sdbi_loop_release, loop);
}
