// SPDX-License-Identifier: GPL-2.0-or-later
/* The logs of scans, events and breaches, and their files. */

#include <linux/sizes.h>

#include "panel/panel.h"

static const char *const breach_kinds[] = {
	[SIM_BREACH_CLOCK] = "clock",
	[SIM_BREACH_DELAY] = "delay",
	[SIM_BREACH_WINDOW] = "window",
	[SIM_BREACH_COMMAND] = "command",
	[SIM_BREACH_VALUE] = "value",
	[SIM_BREACH_NVM] = "nvm",
	[SIM_BREACH_BUS] = "bus",
	[SIM_BREACH_POWER] = "power",
};

static bool continues(const struct sim_run *run, const struct sim_run *last)
{
	return run->hash == last->hash && run->period == last->period &&
	       run->time == last->time + last->count * last->period &&
	       run->shown == last->shown && run->lit == last->lit && run->noise == last->noise;
}

void sim_log_scans(struct sim_panel *panel, const struct sim_run *run)
{
	struct sim_log *log = &panel->log;
	struct sim_run *last = &log->runs[(log->run_count - 1) % SIM_LOG_RUNS];

	panel->count.scans += run->count;
	if (run->lit && run->noise)
		panel->count.noise_scans += run->count;

	if (log->run_count && continues(run, last))
		last->count += run->count;
	else
		log->runs[log->run_count++ % SIM_LOG_RUNS] = *run;
}

void sim_log_event(struct sim_panel *panel, const char *name)
{
	struct sim_event *event = &panel->log.events[panel->log.event_count++ % SIM_LOG_EVENTS];

	event->time = panel->now;
	event->name = name;
}

void sim_breach(struct sim_panel *panel, enum sim_breach_kind kind, const char *format, ...)
{
	struct sim_breach breach = { .time = panel->now, .count = 1, .kind = kind };
	struct sim_log *log = &panel->log;
	unsigned int i;
	va_list args;

	va_start(args, format);
	vsnprintf(breach.text, sizeof(breach.text), format, args);
	va_end(args);

	for (i = 0; i < log->breach_count; i++) {
		if (!strcmp(log->breaches[i].text, breach.text)) {
			log->breaches[i].count++;
			return;
		}
	}

	if (log->breach_count < SIM_LOG_BREACHES)
		log->breaches[log->breach_count++] = breach;
}

/* Entries are printed without the lock, which must not be held for long. */
static unsigned int read_count(struct sim_panel *panel, const unsigned int *count)
{
	guard(sim_board)(panel->board);
	sim_panel_sync(panel);

	return *count;
}

static int empty_log(struct sim_panel *panel, unsigned int *count)
{
	guard(sim_board)(panel->board);
	sim_panel_sync(panel);
	*count = 0;

	return 0;
}

static void scans_show(void *owner, struct seq_file *m)
{
	struct sim_panel *panel = owner;
	unsigned int i, count = read_count(panel, &panel->log.run_count);
	struct sim_run run;

	for (i = count - umin(count, SIM_LOG_RUNS); i < count; i++) {
		scoped_guard(sim_board, panel->board)
			run = panel->log.runs[i % SIM_LOG_RUNS];

		seq_printf(m, "%llu %llu %llu %016llx %c%c%c\n", run.time, run.count, run.period,
			   run.hash, run.shown ? 'D' : '-', run.lit ? 'L' : '-',
			   run.noise ? 'N' : '-');
	}
}

static int scans_write(void *owner, char *text)
{
	struct sim_panel *panel = owner;

	return empty_log(panel, &panel->log.run_count);
}

static void events_show(void *owner, struct seq_file *m)
{
	struct sim_panel *panel = owner;
	unsigned int i, count = read_count(panel, &panel->log.event_count);
	struct sim_event event;

	for (i = count - umin(count, SIM_LOG_EVENTS); i < count; i++) {
		scoped_guard(sim_board, panel->board)
			event = panel->log.events[i % SIM_LOG_EVENTS];

		seq_printf(m, "%llu %s\n", event.time, event.name);
	}
}

static int events_write(void *owner, char *text)
{
	struct sim_panel *panel = owner;

	return empty_log(panel, &panel->log.event_count);
}

static void breaches_show(void *owner, struct seq_file *m)
{
	struct sim_panel *panel = owner;
	unsigned int i, count = read_count(panel, &panel->log.breach_count);
	struct sim_breach breach;

	for (i = 0; i < count; i++) {
		scoped_guard(sim_board, panel->board)
			breach = panel->log.breaches[i];

		seq_printf(m, "%llu %llu %s %s\n", breach.time, breach.count,
			   breach_kinds[breach.kind], breach.text);
	}
}

static int breaches_write(void *owner, char *text)
{
	struct sim_panel *panel = owner;

	return empty_log(panel, &panel->log.breach_count);
}

const struct sim_file sim_log_files[] = {
	{ "scans", scans_show, scans_write, SZ_64K },
	{ "events", events_show, events_write },
	{ "breaches", breaches_show, breaches_write },
	{ }
};
