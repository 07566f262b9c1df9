// SPDX-License-Identifier: GPL-2.0-or-later
/* The TE or FMARK line: its level as a function of time, and its interrupt. */

#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/irqdesc.h>

#include "compat.h"
#include "lcd/lcd.h"

#define STORM_HALF_NS	5000
#define BOUNCE_STEP_NS	4000
#define BOUNCE_STEPS	4
#define EXPANDER_NS	200000

/* The line at some time: its level, since when it has it, and until when at least. */
struct stretch {
	bool level;
	u64 from;
	u64 until;
};

/* In a wave that rises at @rise, and every @period before and after it. */
static struct stretch wave(u64 time, u64 rise, u64 high, u64 period)
{
	u64 phase;

	if (time >= rise) {
		div64_u64_rem(time - rise, period, &phase);
	} else {
		div64_u64_rem(rise - time - 1, period, &phase);
		phase = period - 1 - phase;
	}

	rise = time - phase;
	if (phase < high)
		return (struct stretch){ true, rise, rise + high };

	return (struct stretch){ false, rise + high, rise + period };
}

static struct stretch chip_output(const struct sim_lcd *lcd, u64 time)
{
	const struct sim_beat *beat = sim_scan_beat(lcd, time);
	const struct sim_timing *timing = &beat->timing;
	u64 line = timing->line_q >> SIM_Q;
	struct stretch now, pulse;

	if (!lcd->setup.te_on || !lcd->setup.scanning ||
	    !(lcd->setup.display_on || lcd->set.te_when_off))
		return (struct stretch){ false, 0, SIM_NEVER };

	now = wave(time, beat->origin + ((timing->te_line * timing->line_q) >> SIM_Q),
		   (timing->te_lines * timing->line_q) >> SIM_Q, beat->period * timing->te_frames);

	if (timing->te_each_line && !now.level) {
		pulse = wave(time, now.from + line / 2, line / 4, line);
		now.level = pulse.level;
		now.until = min(now.until, pulse.until);
	}
	if (beat == &lcd->scan.before)
		now.until = min(now.until, lcd->scan.beat.origin);

	return now;
}

static struct stretch line_at(const struct sim_lcd *lcd, u64 time)
{
	struct stretch now = chip_output(lcd, time);
	unsigned int step;

	switch (lcd->set.te_fault) {
	case SIM_TE_SILENT:
	case SIM_TE_HIGH:
		return (struct stretch){ lcd->set.te_fault == SIM_TE_HIGH, 0, SIM_NEVER };
	case SIM_TE_STORM:
		return wave(time, 0, STORM_HALF_NS, 2 * STORM_HALF_NS);
	case SIM_TE_INVERTED:
		now.level = !now.level;
		break;
	case SIM_TE_BOUNCE:
		if (time - now.from >= BOUNCE_STEPS * BOUNCE_STEP_NS)
			break;
		step = (u32)(time - now.from) / BOUNCE_STEP_NS;
		now.level ^= step & 1;
		now.until = min(now.until, now.from + (step + 1) * BOUNCE_STEP_NS);
		break;
	}

	return now;
}

bool sim_te_level(const struct sim_lcd *lcd, u64 time)
{
	return line_at(lcd, time).level;
}

/* Sets the timer to the first edge of the wanted kind whose interrupt comes after @now. */
static void arm(struct sim_lcd *lcd, u64 now)
{
	struct sim_te *te = &lcd->te;
	u64 latency = te->nested ? EXPANDER_NS : 0, time = SIM_NEVER;
	struct stretch last = line_at(lcd, now - latency), next;
	unsigned int tries;

	te->edge_due = false;
	for (tries = 0; tries < 2 && te->unmasked && !te->edge_due; tries++) {
		if (last.until == SIM_NEVER)
			break;

		time = last.until + latency;
		next = line_at(lcd, last.until);
		te->edge_due = next.level != last.level &&
			       (te->trigger & (next.level ? IRQ_TYPE_EDGE_RISING :
							    IRQ_TYPE_EDGE_FALLING));
		last = next;
	}

	if (time != SIM_NEVER && time != te->due)
		hrtimer_start(&te->timer, ns_to_ktime(time), HRTIMER_MODE_ABS_HARD);
	else if (time != te->due)
		hrtimer_try_to_cancel(&te->timer);
	te->due = time;
}

void sim_te_update(struct sim_lcd *lcd)
{
	u64 now;

	if (!lcd->te.unmasked && lcd->te.due == SIM_NEVER)
		return;

	/* A timer that is about to run delivers its edge, and sets itself again. */
	now = ktime_get_ns();
	if (lcd->te.due > now)
		arm(lcd, now);
}

bool sim_te_irq_enabled(const struct sim_lcd *lcd)
{
	return lcd->te.unmasked && !irqd_irq_disabled(irq_get_irq_data(lcd->te.irq));
}

static enum hrtimer_restart te_timer(struct hrtimer *timer)
{
	struct sim_lcd *lcd = container_of(timer, struct sim_lcd, te.timer);
	struct sim_te *te = &lcd->te;
	bool edge = false;

	scoped_guard(sim_board, lcd->board) {
		u64 now = ktime_get_ns();

		if (te->due <= now) {
			edge = te->edge_due && te->unmasked;
			lcd->count.te_irqs += edge && sim_te_irq_enabled(lcd);
			arm(lcd, now);
		}
		lcd->board->count.cpu_irq_ns += ktime_get_ns() - now;
	}

	if (edge && te->nested)
		queue_work(system_highpri_wq, &te->nested_work);
	else if (edge)
		generic_handle_irq(te->irq);

	return HRTIMER_NORESTART;
}

static void te_nested_work(struct work_struct *work)
{
	handle_nested_irq(container_of(work, struct sim_te, nested_work)->irq);
}

static void te_set_unmasked(struct irq_data *data, bool unmasked)
{
	struct sim_lcd *lcd = irq_data_get_irq_chip_data(data);

	guard(sim_board)(lcd->board);
	lcd->te.unmasked = unmasked;
	sim_te_update(lcd);
}

static void te_mask(struct irq_data *data)
{
	te_set_unmasked(data, false);
}

static void te_unmask(struct irq_data *data)
{
	te_set_unmasked(data, true);
}

static void te_ack(struct irq_data *data)
{
}

static int te_set_type(struct irq_data *data, unsigned int type)
{
	struct sim_lcd *lcd = irq_data_get_irq_chip_data(data);

	if (type & ~IRQ_TYPE_EDGE_BOTH)
		return -EINVAL;

	guard(sim_board)(lcd->board);
	lcd->te.trigger = type;
	sim_te_update(lcd);

	return 0;
}

static const struct irq_chip te_irq_chip = {
	.name = "dbi-sim",
	.irq_ack = te_ack,
	.irq_mask = te_mask,
	.irq_unmask = te_unmask,
	.irq_set_type = te_set_type,
};

int sim_te_irq(struct sim_lcd *lcd, bool nested)
{
	int irq = lcd->te.irq;

	if (irq)
		return irq;

	irq = irq_alloc_descs(-1, 1, 1, NUMA_NO_NODE);
	if (irq < 0)
		return irq;

	lcd->te.irq = irq;
	lcd->te.nested = nested;
	irq_set_chip_data(irq, lcd);
	irq_set_chip_and_handler(irq, &te_irq_chip, handle_edge_irq);
	/* Nothing masks a disabled nested interrupt later on, so it must not be lazy. */
	irq_modify_status(irq, IRQ_NOREQUEST, nested ? IRQ_NESTED_THREAD | IRQ_DISABLE_UNLAZY : 0);

	return irq;
}

void sim_te_init(struct sim_lcd *lcd)
{
	lcd->te.due = SIM_NEVER;
	sim_hrtimer_setup(&lcd->te.timer, te_timer);
	INIT_WORK(&lcd->te.nested_work, te_nested_work);
}

void sim_te_exit(struct sim_lcd *lcd)
{
	scoped_guard(sim_board, lcd->board)
		lcd->te.unmasked = false;

	hrtimer_cancel(&lcd->te.timer);
	cancel_work_sync(&lcd->te.nested_work);
	if (lcd->te.irq)
		irq_free_desc(lcd->te.irq);
}
