/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FLUSH_HEAL_H
#define SDBI_FLUSH_HEAL_H

#include <linux/ktime.h>
#include <linux/types.h>

struct sdbi_panel;
struct sdbi_update;
struct sdbi_writer;

/**
 * struct sdbi_healer - Rewrites a panel bit by bit
 * @last_update: when the previous update ended, or 0 if there has been none
 * @age_ns: how long the picture has kept changing since the controller was started
 * @rows_due_ns: the age at which the next rows are to be written
 * @setup_due_ns: the age at which the settings that affect writes are to be sent
 * @all_due_ns: the age at which all settings are to be sent
 * @line: the first of those rows, counted in the frame memory from the top of the glass
 */
struct sdbi_healer {
	ktime_t last_update;
	s64 age_ns;
	s64 rows_due_ns;
	s64 setup_due_ns;
	s64 all_due_ns;
	unsigned int line;
};

void sdbi_heal_restart(struct sdbi_healer *healer);
int sdbi_heal(struct sdbi_healer *healer, struct sdbi_panel *panel, struct sdbi_writer *writer,
	      const struct sdbi_update *update, bool sends_te);

#endif
