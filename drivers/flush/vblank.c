// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The vblank clock: TE while that is stable, and a timer otherwise. Both are off
 * unless someone waits for a vblank or an update needs TE.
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

/* The last pulse gives the beam's position for this many periods. */
#define SDBI_FRESH_PERIODS	3

/* Updates that are less than this apart are an animation, during which TE stays watched. */
#define SDBI_ANIMATION_MS	100

/* Longer than it takes to give up on TE, or to trust it again, at the slowest rate */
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

/* Returns the present time, to which it brings a stopped clock. */
static ktime_t sdbi_vblank_now(struct sdbi_vblank_clock *clock)
{
	ktime_t now = ktime_get();

	if (!clock->running)
		sdbi_vblank_catch_up(clock, now);

	return now;
}

static bool sdbi_vblank_is_fresh(const struct sdbi_vblank *vblank, ktime_t now)
{
	return vblank->anchor &&
	       ktime_sub(now, vblank->anchor) < (s64)SDBI_FRESH_PERIODS * vblank->period_ns;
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
	u32 period_ns;
	ktime_t next;
	bool watched, irq_on;

	if (clock->use_te) {
		vblank->source = clock->filter.fault ? SDBI_VBLANK_TIMER : SDBI_VBLANK_TE;
		sdbi_vblank_report(clock);
	}
	if (vblank->source == SDBI_VBLANK_TIMER) {
		vblank->period_ns = clock->timer_ns;
		vblank->anchor = 0;
	}

	period_ns = vblank->period_ns;
	watched = clock->use_te && (clock->wanted || ktime_before(now, clock->watch_until));
	irq_on = watched && !ktime_before(now, clock->storm_until);

	/* TE that is at fault needs no timer to notice that it is silent. */
	clock->running = clock->wanted || (watched && vblank->source == SDBI_VBLANK_TE);

	if (irq_on && !clock->irq_on) {
		clock->edges = 0;
		clock->filter.edge = 0;
		clock->filter.measured &= !clock->rate_drifts || sdbi_vblank_is_fresh(vblank, now);
		clock->ignore_until = ktime_add_us(now, SDBI_STALE_EDGE_US);
		enable_irq(clock->irq);
	} else if (!irq_on && clock->irq_on) {
		disable_irq_nosync(clock->irq);
		hrtimer_try_to_cancel(&clock->level_timer);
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

static void sdbi_vblank_notify(struct sdbi_vblank_clock *clock)
{
	trace_sdbi_vblank(clock->dev, sdbi_vblank_source_name(clock->vblank.source));
	drm_crtc_handle_vblank(clock->crtc);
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
	}

	sdbi_vblank_notify(clock);

	/* DRM may just have stopped the clock, and a timer that is running cannot be cancelled. */
	scoped_guard(spinlock_irqsave, &clock->lock)
		sdbi_vblank_update(clock, sdbi_vblank_now(clock));
	wake_up(&clock->changed);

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
		bool first = !filter->edge;

		if (!clock->irq_on)
			return IRQ_HANDLED;
		if (!clock->running)
			sdbi_vblank_catch_up(clock, now);

		if (++clock->edges > SDBI_STORM_EDGES) {
			clock->storm_until = ktime_add_ms(now, SDBI_STORM_PAUSE_MS);
			if (!filter->fault)
				filter->fault = SDBI_TE_NOISY;
		} else if (ktime_before(now, clock->ignore_until)) {
			return IRQ_HANDLED;
		} else if (sdbi_te_filter_add_edge(filter, now)) {
			/* Not for a single update, which is to wake the CPU as little as it can */
			if (!first)
				hrtimer_start(&clock->level_timer,
					      now + sdbi_vblank_longest_pulse_ns(clock),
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

	wake_up(&clock->changed);
	if (is_vblank)
		sdbi_vblank_notify(clock);

	return IRQ_HANDLED;
}

/* Starts or stops the vblanks for DRM. It may be called in atomic context. */
void sdbi_vblank_run(struct sdbi_vblank_clock *clock, bool run)
{
	guard(spinlock_irqsave)(&clock->lock);

	clock->wanted = run;
	sdbi_vblank_update(clock, sdbi_vblank_now(clock));
}

/* Has TE watched for an update, until sdbi_vblank_let_go(). */
void sdbi_vblank_hold(struct sdbi_vblank_clock *clock)
{
	ktime_t now;

	guard(spinlock_irqsave)(&clock->lock);

	now = sdbi_vblank_now(clock);
	clock->animated = ktime_before(now, ktime_add_ms(clock->let_go, SDBI_ANIMATION_MS));
	clock->watch_until = KTIME_MAX;
	if (!clock->running)
		clock->edges = 0;
	sdbi_vblank_update(clock, now);
}

/*
 * Only an unbroken run of pulses shows TE's period and health. So it stays watched
 * during an animation, and while it is at fault for as long as it needs to recover.
 */
void sdbi_vblank_let_go(struct sdbi_vblank_clock *clock)
{
	unsigned int linger_ms;

	guard(spinlock_irqsave)(&clock->lock);

	linger_ms = clock->filter.fault ? SDBI_TE_TIMEOUT_MS :
		    clock->animated ? SDBI_ANIMATION_MS : 0;
	clock->let_go = sdbi_vblank_now(clock);
	clock->watch_until = ktime_add_ms(clock->let_go, linger_ms);
	sdbi_vblank_update(clock, clock->let_go);
}

/* Sets the period that the vblanks have whenever they come from the timer. */
void sdbi_vblank_set_timer(struct sdbi_vblank_clock *clock, u32 period_ns)
{
	guard(spinlock_irqsave)(&clock->lock);

	if (clock->timer_ns == period_ns)
		return;

	clock->timer_ns = period_ns;
	sdbi_vblank_update(clock, sdbi_vblank_now(clock));
}

static void sdbi_vblank_use(struct sdbi_vblank_clock *clock, enum sdbi_vblank_source source,
			    ktime_t anchor, u32 period_ns)
{
	ktime_t now = sdbi_vblank_now(clock);

	clock->use_te = source == SDBI_VBLANK_TE;
	clock->vblank.source = source;
	clock->vblank.anchor = anchor;
	clock->vblank.period_ns = period_ns;
	sdbi_vblank_update(clock, now);
}

void sdbi_vblank_use_timer(struct sdbi_vblank_clock *clock)
{
	guard(spinlock_irqsave)(&clock->lock);

	sdbi_vblank_use(clock, SDBI_VBLANK_TIMER, 0, clock->timer_ns);
}

/* Switches to TE, which is expected at about @period_ns. */
void sdbi_vblank_use_te(struct sdbi_vblank_clock *clock, u32 period_ns)
{
	guard(spinlock_irqsave)(&clock->lock);

	sdbi_te_filter_init(&clock->filter, period_ns,
			    clock->rate_drifts ? SDBI_DRIFT_PERCENT : SDBI_SPREAD_PERCENT);
	sdbi_vblank_use(clock, SDBI_VBLANK_TE, 0, period_ns);
}

/* Aligns the timer with a scan that started at @anchor. */
void sdbi_vblank_use_scanline(struct sdbi_vblank_clock *clock, ktime_t anchor, u32 period_ns)
{
	guard(spinlock_irqsave)(&clock->lock);

	sdbi_vblank_use(clock, SDBI_VBLANK_SCANLINE, anchor, period_ns);
}

/* Expects another period of TE. Until its next pulse, TE is not silent under either. */
void sdbi_vblank_retune(struct sdbi_vblank_clock *clock, u32 period_ns)
{
	guard(spinlock_irqsave)(&clock->lock);

	if (!clock->use_te)
		return;

	sdbi_te_filter_retune(&clock->filter, period_ns);
	sdbi_vblank_use(clock, SDBI_VBLANK_TE, 0, max(clock->vblank.period_ns, period_ns));
}

struct sdbi_vblank sdbi_vblank_read(struct sdbi_vblank_clock *clock)
{
	struct sdbi_vblank vblank;
	ktime_t now;

	guard(spinlock_irqsave)(&clock->lock);

	now = sdbi_vblank_now(clock);
	vblank = clock->vblank;
	if (clock->use_te && !(clock->filter.measured && sdbi_vblank_is_fresh(&vblank, now)))
		vblank.anchor = 0;

	return vblank;
}

static bool sdbi_vblank_te_settled(struct sdbi_vblank_clock *clock)
{
	struct sdbi_vblank vblank = sdbi_vblank_read(clock);

	return vblank.source != SDBI_VBLANK_TE || vblank.anchor;
}

/* Waits until TE has given the beam's position, or has been found unusable. It must be held. */
void sdbi_vblank_wait_for_te(struct sdbi_vblank_clock *clock)
{
	wait_event_timeout(clock->changed, sdbi_vblank_te_settled(clock),
			   msecs_to_jiffies(SDBI_TE_TIMEOUT_MS));
}

static void sdbi_vblank_release(void *data)
{
	struct sdbi_vblank_clock *clock = data;

	sdbi_vblank_use_timer(clock);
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
	clock->timer_ns = period_ns;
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
