// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The vblank clock: TE while that is stable, and a timer otherwise. Both are off
 * unless someone waits for a vblank or an update is being sent.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/minmax.h>

#include <drm/drm_crtc.h>
#include <drm/drm_vblank.h>

#include "chips/chip.h"
#include "flush/trace.h"
#include "flush/vblank.h"
#include "timing/beam.h"

/* How far TE may be from the expected rate, on a chip with a fixed rate and on one that drifts */
#define SDBI_SPREAD_PERCENT	60
#define SDBI_DRIFT_PERCENT	110

/* TE may be active for this much of a period, or for longer if the chip's porches are. */
#define SDBI_PULSE_PERCENT	25

/* An interrupt controller may have latched an edge while the interrupt was off. */
#define SDBI_STALE_EDGE_US		100

#define SDBI_STORM_EDGES	32
#define SDBI_STORM_PAUSE_MS		250

/* Longer than it takes to give up on TE at the slowest rate */
#define SDBI_TE_TIMEOUT_MS	500

const char *sdbi_vblank_source_name(enum sdbi_vblank_source source)
{
	static const char * const names[] = {
		[SDBI_VBLANK_TIMER] = "timer",
		[SDBI_VBLANK_TE] = "te",
		[SDBI_VBLANK_SCANLINE] = "scanline",
	};

	return names[source];
}

/* Counts the vblanks that have passed while nothing was watching. */
static void sdbi_vblank_catch_up(struct sdbi_vblank_clock *clock, ktime_t now)
{
	struct sdbi_vblank *vblank = &clock->vblank;
	s64 periods = ktime_divns(ktime_sub(now, vblank->time), vblank->period_ns);

	vblank->count += periods;
	vblank->time = ktime_add_ns(vblank->time, periods * vblank->period_ns);
}

static void sdbi_vblank_report(struct sdbi_vblank_clock *clock)
{
	static const char * const faults[] = {
		[SDBI_TE_SILENT] = "silent; check its wire",
		[SDBI_TE_NOISY] = "noisy; check its wire",
		[SDBI_TE_INVERTED] = "inverted; check the flag in te-gpios",
	};
	enum sdbi_te_fault fault = clock->filter.fault;

	if ((!fault && !clock->reported) || __test_and_set_bit(fault, &clock->reported))
		return;

	if (fault)
		dev_warn(clock->dev, "TE is %s. Using a timer, so the picture may tear\n",
			 faults[fault]);
	else
		dev_info(clock->dev, "TE is back\n");
}

/* Chooses the source, enables or disables the TE interrupt, and sets the timer. */
static void sdbi_vblank_update(struct sdbi_vblank_clock *clock, ktime_t now)
{
	struct sdbi_vblank *vblank = &clock->vblank;
	bool irq_on = clock->running && clock->use_te && !ktime_before(now, clock->storm_until);
	u32 period_ns = vblank->period_ns;
	ktime_t next;

	if (clock->use_te) {
		vblank->source = clock->filter.fault ? SDBI_VBLANK_TIMER : SDBI_VBLANK_TE;
		sdbi_vblank_report(clock);
	}

	if (irq_on && !clock->irq_on) {
		clock->filter.edge = 0;
		clock->filter.measured &= !clock->rate_drifts;
		clock->ignore_until = ktime_add_us(now, SDBI_STALE_EDGE_US);
		enable_irq(clock->irq);
	} else if (!irq_on && clock->irq_on) {
		disable_irq_nosync(clock->irq);
	}
	clock->irq_on = irq_on;

	if (!clock->running) {
		hrtimer_try_to_cancel(&clock->timer);
		return;
	}

	if (vblank->source == SDBI_VBLANK_TE)
		next = ktime_add_ns(clock->filter.edge ? vblank->time : now,
				    period_ns + period_ns / 2);
	else if (vblank->source == SDBI_VBLANK_SCANLINE)
		next = sdbi_beam_next_vblank(vblank->anchor, period_ns,
					     ktime_add_ns(vblank->time, period_ns / 2));
	else
		next = ktime_add_ns(vblank->time, period_ns);

	hrtimer_start(&clock->timer, next, HRTIMER_MODE_ABS);
}

static void sdbi_vblank_notify(struct sdbi_vblank_clock *clock, bool is_vblank)
{
	wake_up(&clock->changed);
	if (is_vblank) {
		trace_sdbi_vblank(clock->dev, sdbi_vblank_source_name(clock->vblank.source));
		drm_crtc_handle_vblank(clock->crtc);
	}
}

static enum hrtimer_restart sdbi_vblank_timer(struct hrtimer *timer)
{
	struct sdbi_vblank_clock *clock = container_of(timer, struct sdbi_vblank_clock, timer);
	struct sdbi_vblank *vblank = &clock->vblank;

	scoped_guard(spinlock_irqsave, &clock->lock) {
		ktime_t now = ktime_get();

		/* Another CPU may have restarted the timer meanwhile. */
		if (!clock->running || hrtimer_is_queued(timer))
			return HRTIMER_NORESTART;

		if (vblank->source == SDBI_VBLANK_TE) {
			sdbi_te_filter_add_fault(&clock->filter, SDBI_TE_SILENT);
		} else {
			vblank->count++;
			vblank->time = hrtimer_get_expires(timer);
		}

		clock->edges = 0;
		sdbi_vblank_catch_up(clock, now);
		sdbi_vblank_update(clock, now);
	}

	sdbi_vblank_notify(clock, true);

	return HRTIMER_NORESTART;
}

/* An inverted TE is inactive only during the pulse, so it is active this long after its edge. */
static u32 sdbi_vblank_longest_pulse_ns(const struct sdbi_vblank_clock *clock)
{
	return clock->filter.period_ns / 100 * clock->pulse_percent;
}

static enum hrtimer_restart sdbi_vblank_level_timer(struct hrtimer *timer)
{
	struct sdbi_vblank_clock *clock = container_of(timer, struct sdbi_vblank_clock,
						       level_timer);

	guard(spinlock_irqsave)(&clock->lock);

	/* If this timer is very late, an active level may just be the next pulse. */
	if (clock->irq_on && gpiod_get_value(clock->te) > 0 &&
	    ktime_sub(ktime_get(), clock->filter.edge) <
	    clock->filter.period_ns - sdbi_vblank_longest_pulse_ns(clock))
		sdbi_te_filter_add_fault(&clock->filter, SDBI_TE_INVERTED);

	return HRTIMER_NORESTART;
}

static irqreturn_t sdbi_vblank_irq(int irq, void *data)
{
	struct sdbi_vblank_clock *clock = data;
	struct sdbi_te_filter *filter = &clock->filter;
	struct sdbi_vblank *vblank = &clock->vblank;
	ktime_t now = ktime_get();
	bool is_vblank = false;

	scoped_guard(spinlock_irqsave, &clock->lock) {
		if (!clock->irq_on)
			return IRQ_HANDLED;

		if (++clock->edges > SDBI_STORM_EDGES) {
			clock->storm_until = ktime_add_ms(now, SDBI_STORM_PAUSE_MS);
			if (!filter->fault)
				filter->fault = SDBI_TE_NOISY;
		} else if (ktime_before(now, clock->ignore_until)) {
			return IRQ_HANDLED;
		} else if (sdbi_te_filter_add_edge(filter, now)) {
			hrtimer_start(&clock->level_timer,
				      ktime_add_ns(now, sdbi_vblank_longest_pulse_ns(clock)),
				      HRTIMER_MODE_ABS);
			is_vblank = !filter->fault && ktime_after(now, vblank->time);
		}

		if (is_vblank) {
			vblank->count++;
			vblank->time = now;
			vblank->anchor = now;
			vblank->period_ns = filter->period_ns;
			clock->edges = 0;
		}
		sdbi_vblank_update(clock, now);
	}

	sdbi_vblank_notify(clock, is_vblank);

	return IRQ_HANDLED;
}

/* Starts or stops the clock. It may be called in atomic context. */
void sdbi_vblank_run(struct sdbi_vblank_clock *clock, bool run)
{
	ktime_t now;

	guard(spinlock_irqsave)(&clock->lock);

	now = ktime_get();
	if (!clock->running)
		sdbi_vblank_catch_up(clock, now);
	clock->running = run;
	clock->edges = 0;
	sdbi_vblank_update(clock, now);
}

static void sdbi_vblank_use(struct sdbi_vblank_clock *clock, enum sdbi_vblank_source source,
			    u32 period_ns)
{
	ktime_t now = ktime_get();

	if (!clock->running)
		sdbi_vblank_catch_up(clock, now);
	clock->use_te = source == SDBI_VBLANK_TE;
	clock->vblank.source = source;
	clock->vblank.period_ns = period_ns;
	sdbi_vblank_update(clock, now);
}

void sdbi_vblank_use_timer(struct sdbi_vblank_clock *clock, u32 period_ns)
{
	guard(spinlock_irqsave)(&clock->lock);

	sdbi_vblank_use(clock, SDBI_VBLANK_TIMER, period_ns);
}

/* Switches to TE, which is expected at about the timer's period. */
void sdbi_vblank_use_te(struct sdbi_vblank_clock *clock)
{
	guard(spinlock_irqsave)(&clock->lock);

	sdbi_te_filter_init(&clock->filter, clock->vblank.period_ns,
			    clock->rate_drifts ? SDBI_DRIFT_PERCENT : SDBI_SPREAD_PERCENT);
	sdbi_vblank_use(clock, SDBI_VBLANK_TE, clock->vblank.period_ns);
}

/* Takes in a change of the refresh rate, and keeps the source. */
void sdbi_vblank_retune(struct sdbi_vblank_clock *clock, u32 period_ns)
{
	struct sdbi_vblank *vblank = &clock->vblank;
	ktime_t now;

	guard(spinlock_irqsave)(&clock->lock);

	now = ktime_get();
	if (!clock->running)
		sdbi_vblank_catch_up(clock, now);
	sdbi_te_filter_retune(&clock->filter, period_ns);

	/* The next pulse brings the new period. Until then, TE is not silent under either. */
	if (vblank->source == SDBI_VBLANK_TE)
		vblank->period_ns = max(vblank->period_ns, period_ns);
	else
		vblank->period_ns = period_ns;
	sdbi_vblank_update(clock, now);
}

/* Aligns the timer with a scan that started at @anchor. */
void sdbi_vblank_use_scanline(struct sdbi_vblank_clock *clock, ktime_t anchor, u32 period_ns)
{
	guard(spinlock_irqsave)(&clock->lock);

	clock->vblank.anchor = anchor;
	sdbi_vblank_use(clock, SDBI_VBLANK_SCANLINE, period_ns);
}

struct sdbi_vblank sdbi_vblank_read(struct sdbi_vblank_clock *clock)
{
	guard(spinlock_irqsave)(&clock->lock);

	if (!clock->running)
		sdbi_vblank_catch_up(clock, ktime_get());

	return clock->vblank;
}

/* Returns when the TE interrupt was enabled, if no edge has come since; otherwise 0. */
static ktime_t sdbi_vblank_te_free_since(struct sdbi_vblank_clock *clock)
{
	guard(spinlock_irqsave)(&clock->lock);

	if (!clock->irq_on || !clock->filter.measured || clock->filter.edge)
		return 0;

	return clock->ignore_until;
}

/**
 * sdbi_vblank_wait_te_free() - Wait until no TE pulse has come for a given time
 * @clock: the clock
 * @age_ns: the time, counted from when the clock was started
 *
 * Return: true if no vblank came for that long, and TE is inactive now. False at
 * once if a vblank comes or has come.
 */
bool sdbi_vblank_wait_te_free(struct sdbi_vblank_clock *clock, s64 age_ns)
{
	ktime_t since = sdbi_vblank_te_free_since(clock);

	if (!since || !wait_event_hrtimeout(clock->changed, !sdbi_vblank_te_free_since(clock),
					    since + age_ns - ktime_get()))
		return false;
	if (gpiod_get_value(clock->te))
		return false;

	/* A pulse may have ended just before that, and its interrupt be on its way. */
	if (!wait_event_hrtimeout(clock->changed, !sdbi_vblank_te_free_since(clock),
				  ns_to_ktime(SDBI_TE_LATENCY_NS)))
		return false;

	return !gpiod_get_value(clock->te);
}

static bool sdbi_vblank_te_settled(struct sdbi_vblank_clock *clock)
{
	guard(spinlock_irqsave)(&clock->lock);

	return !clock->running || clock->vblank.source != SDBI_VBLANK_TE ||
	       (clock->filter.edge && clock->filter.measured);
}

/* Waits until TE has given the beam's position, or has been found unusable. */
void sdbi_vblank_wait_for_te(struct sdbi_vblank_clock *clock)
{
	wait_event_timeout(clock->changed, sdbi_vblank_te_settled(clock),
			   msecs_to_jiffies(SDBI_TE_TIMEOUT_MS));
}

/*
 * Has the flip event at @event, if there is one, sent at the next vblank, and
 * clears the pointer. The event must hold a vblank reference.
 */
void sdbi_vblank_arm_event(struct sdbi_vblank_clock *clock, struct drm_pending_vblank_event **event)
{
	if (!*event)
		return;

	guard(spinlock_irq)(&clock->crtc->dev->event_lock);

	drm_crtc_arm_vblank_event(clock->crtc, *event);
	*event = NULL;
}

static void sdbi_vblank_release(void *data)
{
	struct sdbi_vblank_clock *clock = data;

	sdbi_vblank_use_timer(clock, clock->vblank.period_ns);
	sdbi_vblank_run(clock, false);
	if (clock->te) {
		irq_clear_status_flags(clock->irq, IRQ_DISABLE_UNLAZY);
		free_irq(clock->irq, clock);
	}
	hrtimer_cancel(&clock->timer);
	hrtimer_cancel(&clock->level_timer);
}

static int sdbi_vblank_request_irq(struct sdbi_vblank_clock *clock, struct gpio_desc *te)
{
	/* A scan starts where the pulse ends. */
	unsigned long edge = gpiod_is_active_low(te) ? IRQF_TRIGGER_RISING : IRQF_TRIGGER_FALLING;
	unsigned long flags = IRQF_NO_AUTOEN;
	int ret;

	/* The interrupt of an expander comes too late to tell where the beam is. */
	if (gpiod_cansleep(te))
		return -EOPNOTSUPP;

	clock->irq = gpiod_to_irq(te);
	if (clock->irq < 0)
		return clock->irq;

	/* The handler notes the time, so keep it out of a thread unless its locks may sleep. */
	if (!IS_ENABLED(CONFIG_PREEMPT_RT))
		flags |= IRQF_NO_THREAD;

	ret = request_irq(clock->irq, sdbi_vblank_irq, edge | flags, dev_name(clock->dev), clock);
	if (ret)
		return ret;

	/* Otherwise an edge that came while it was disabled is replayed, with a wrong time. */
	irq_set_status_flags(clock->irq, IRQ_DISABLE_UNLAZY);
	clock->te = te;

	return 0;
}

/**
 * sdbi_vblank_init() - Set up a stopped clock that uses the timer
 * @clock: the result, zeroed by the caller
 * @crtc: the CRTC, whose device may have te-gpios
 * @period_ns: the timer's period
 * @chip: the chip that sends TE
 *
 * Return: 0 or a negative error code.
 */
int sdbi_vblank_init(struct sdbi_vblank_clock *clock, struct drm_crtc *crtc, u32 period_ns,
		     const struct sdbi_chip *chip)
{
	const struct sdbi_raster *raster = &chip->raster;
	int blank_lines = raster->total_lines - raster->lines + raster->latest_line;
	struct device *dev = crtc->dev->dev;
	struct gpio_desc *te;
	int ret;

	clock->dev = dev;
	clock->crtc = crtc;
	clock->rate_drifts = chip->rate_drifts;
	clock->pulse_percent = max_t(int, DIV_ROUND_UP(100 * blank_lines, raster->total_lines),
				     SDBI_PULSE_PERCENT);
	clock->vblank.time = ktime_get();
	clock->vblank.period_ns = period_ns;
	spin_lock_init(&clock->lock);
	init_waitqueue_head(&clock->changed);
	hrtimer_setup(&clock->timer, sdbi_vblank_timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	hrtimer_setup(&clock->level_timer, sdbi_vblank_level_timer, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS);

	te = devm_gpiod_get_optional(dev, "te", GPIOD_IN);
	if (IS_ERR(te))
		return dev_err_probe(dev, PTR_ERR(te), "te-gpios: cannot get the GPIO\n");

	ret = te ? sdbi_vblank_request_irq(clock, te) : 0;
	if (ret == -EPROBE_DEFER || ret == -ENOMEM)
		return ret;
	if (ret)
		dev_warn(dev, "te-gpios cannot give a prompt interrupt (%pe), and is not used\n",
			 ERR_PTR(ret));

	return devm_add_action_or_reset(dev, sdbi_vblank_release, clock);
}
