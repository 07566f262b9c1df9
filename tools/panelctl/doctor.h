/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PANELCTL_DOCTOR_H
#define PANELCTL_DOCTOR_H

#include "panel.h"
#include "panelctl.h"
#include "util.h"

#define SETUP	DRIVER_NAME "-setup"

struct doctor {
	const char *wanted;	/* --device, or NULL for every panel */
	unsigned int nodes, examined, problems;
	unsigned int plain;	/* the examined panels that have sitronix,plain */
	unsigned int fastest_hz;
	bool mirrors;		/* panelctl mirror is running */
};

/* The first line of a finding states a fact. The lines after it say what to do. */
__printf(1, 2) void doctor_ok(const char *fmt, ...);
__printf(1, 2) void doctor_note(const char *fmt, ...);
__printf(2, 3) void doctor_problem(struct doctor *doctor, const char *fmt, ...);

/* For advice: what selects the panel on panelctl's command line, if there are several. */
const char *doctor_device_option(const struct panel *panel);
bool mirror_is_running(void);

/* The stages, in the order in which a panel comes up. */
bool doctor_check_config(struct doctor *doctor);
void doctor_explain_no_node(struct doctor *doctor, bool has_config);
void doctor_check_properties(struct doctor *doctor, const char *node);
void doctor_explain_no_device(struct doctor *doctor, const char *node);
bool doctor_check_module(struct doctor *doctor);
void doctor_explain_unbound(struct doctor *doctor, const char *device);
void doctor_check_running(struct doctor *doctor, const struct panel *panel);
void doctor_check_console(struct doctor *doctor, const struct panel *panel);
void doctor_check_mirror(struct doctor *doctor);

#endif
