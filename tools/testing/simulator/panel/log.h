/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a panel remembers for tests: scans, events and breaches. */
#ifndef DBI_SIM_PANEL_LOG_H
#define DBI_SIM_PANEL_LOG_H

#include "sim.h"

#define SIM_LOG_RUNS		16384
#define SIM_LOG_EVENTS		1024
#define SIM_LOG_BREACHES	64

struct sim_panel;

enum sim_breach_kind {
	SIM_BREACH_CLOCK,
	SIM_BREACH_DELAY,
	SIM_BREACH_WINDOW,
	SIM_BREACH_COMMAND,
	SIM_BREACH_VALUE,
	SIM_BREACH_NVM,
	SIM_BREACH_BUS,
	SIM_BREACH_POWER,
};

/* Consecutive scans that showed the same picture. */
struct sim_run {
	u64 time;
	u64 count;
	u64 period;
	u64 hash;
	bool shown;
	bool lit;
	bool noise;
};

struct sim_event {
	u64 time;
	const char *name;
};

struct sim_breach {
	u64 time;
	u64 count;
	enum sim_breach_kind kind;
	char text[96];
};

/* @runs and @events are ring buffers. The counts include entries that were overwritten. */
struct sim_log {
	struct sim_run runs[SIM_LOG_RUNS];
	struct sim_event events[SIM_LOG_EVENTS];
	struct sim_breach breaches[SIM_LOG_BREACHES];
	unsigned int run_count;
	unsigned int event_count;
	unsigned int breach_count;
};

void sim_log_scans(struct sim_panel *panel, const struct sim_run *run);
void sim_log_event(struct sim_panel *panel, const char *name);
__printf(3, 4)
void sim_breach(struct sim_panel *panel, enum sim_breach_kind kind, const char *format, ...);

extern const struct sim_file sim_log_files[];

#endif
