// SPDX-License-Identifier: GPL-2.0-or-later
/* The TE or FMARK line: its level as a function of time, and its interrupt. */

#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/irqdesc.h>

#include "panel/panel.h"

#define STORM_HALF_NS	5000
#define BOUNCE_STEP_NS	4000
#define BOUNCE_STEPS	4
#define EXPANDER_NS	200000

/* An interval in which the line keeps one level. The level may last beyond its end. */
struct stretch {
	bool level;
	u64 from;
	u64 until;
};

/* The stretch at @time of a wave that rises at @rise, and every @period before and after. */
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

static struct stretch chip_output(const struct sim_panel *panel, u64 time)
{
	const struct sim_beat *beat = sim_scan_beat(panel, time);
	const struct sim_timing *timing = &beat->timing;
	u64 line = timing->line_q >> SIM_Q;
	struct stretch now, pulse;

	if (!panel->setup.te_on || !panel->setup.scanning ||
	    !(panel->setup.display_on || panel->set.te_when_off))
		return (struct stretch){ false, 0, SIM_NEVER };

	now = wave(time, beat->origin + ((timing->te_line * timing->line_q) >> SIM_Q),
		   (timing->te_lines * timing->line_q) >> SIM_Q, beat->period * timing->te_frames);

	if (timing->te_each_line && !now.level) {
		pulse = wave(time, now.from + line / 2, line / 4, line);
		now.level = pulse.level;
		now.until = min(now.until, pulse.until);
	}
	if (beat == &panel->scan.before)
		now.until = min(now.until, panel->scan.beat.origin);

	return now;
}

static struct stretch line_at(const struct sim_panel *panel, u64 time)
{
	struct stretch now = chip_output(panel, time);
	unsigned int step;

	switch (panel->set.te_fault) {
	case SIM_TE_SILENT:
	case SIM_TE_HIGH:
		return (struct stretch){ panel->set.te_fault == SIM_TE_HIGH, 0, SIM_NEVER };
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

bool sim_te_level(const struct sim_panel *panel, u64 time)
{
	return line_at(panel, time).level;
}

/* Sets the timer to the first edge of the wanted kind whose interrupt comes after @now. */
static void arm(struct sim_panel *panel, u64 now)
{
	struct sim_te *te = &panel->te;
	u64 latency = te->nested ? EXPANDER_NS : 0, time = SIM_NEVER;
	struct stretch last = line_at(panel, now - latency), next;
	unsigned int tries;

	te->edge_due = false;
	for (tries = 0; tries < 2 && te->unmasked && !te->edge_due; tries++) {
		if (last.until == SIM_NEVER)
			break;

		time = last.until + latency;
		next = line_at(panel, last.until);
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

void sim_te_update(struct sim_panel *panel)
{
	u64 now;

	if (!panel->te.unmasked && panel->te.due == SIM_NEVER)
		return;

	/* A timer that is about to fire will deliver its edge and re-arm itself. */
	now = ktime_get_ns();
	if (panel->te.due > now)
		arm(panel, now);
}

bool sim_te_irq_enabled(const struct sim_panel *panel)
{
	return panel->te.unmasked && !irqd_irq_disabled(irq_get_irq_data(panel->te.irq));
}

static enum hrtimer_restart te_timer(struct hrtimer *timer)
{
	struct sim_panel *panel = container_of(timer, struct sim_panel, te.timer);
	struct sim_te *te = &panel->te;
	bool edge = false;

	scoped_guard(sim_board, panel->board) {
		u64 now = ktime_get_ns();

		if (te->due <= now) {
			edge = te->edge_due && te->unmasked;
			panel->count.te_irqs += edge && sim_te_irq_enabled(panel);
			arm(panel, now);
		}
		panel->board->count.cpu_irq_ns += ktime_get_ns() - now;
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
	struct sim_panel *panel = irq_data_get_irq_chip_data(data);

	guard(sim_board)(panel->board);
	panel->te.unmasked = unmasked;
	sim_te_update(panel);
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
	struct sim_panel *panel = irq_data_get_irq_chip_data(data);

	if (type & ~IRQ_TYPE_EDGE_BOTH)
		return -EINVAL;

	guard(sim_board)(panel->board);
	panel->te.trigger = type;
	sim_te_update(panel);

	return 0;
}

static const struct irq_chip te_irq_chip = {
	.name = "dbi-sim",
	.irq_ack = te_ack,
	.irq_mask = te_mask,
	.irq_unmask = te_unmask,
	.irq_set_type = te_set_type,
};

int sim_te_irq(struct sim_panel *panel, bool nested)
{
	int irq = panel->te.irq;

	if (irq)
		return irq;

	irq = irq_alloc_descs(-1, 1, 1, NUMA_NO_NODE);
	if (irq < 0)
		return irq;

	panel->te.irq = irq;
	panel->te.nested = nested;
	irq_set_chip_data(irq, panel);
	irq_set_chip_and_handler(irq, &te_irq_chip, handle_edge_irq);
	/* Nothing would mask a nested interrupt after a lazy disable, so mask it at once. */
	irq_modify_status(irq, IRQ_NOREQUEST, nested ? IRQ_NESTED_THREAD | IRQ_DISABLE_UNLAZY : 0);

	return irq;
}

void sim_te_init(struct sim_panel *panel)
{
	panel->te.due = SIM_NEVER;
	sim_hrtimer_setup(&panel->te.timer, te_timer);
	INIT_WORK(&panel->te.nested_work, te_nested_work);
}

void sim_te_exit(struct sim_panel *panel)
{
	scoped_guard(sim_board, panel->board)
		panel->te.unmasked = false;

	hrtimer_cancel(&panel->te.timer);
	cancel_work_sync(&panel->te.nested_work);
	if (panel->te.irq)
		irq_free_desc(panel->te.irq);
}
