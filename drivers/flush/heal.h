/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FLUSH_HEAL_H
#define SDBI_FLUSH_HEAL_H

#include <linux/ktime.h>
#include <linux/types.h>

#include "panel/resend.h"

struct sdbi_queue;
struct sdbi_sender;

/**
 * struct sdbi_healer - Rewrites a panel bit by bit; guarded by the panel's lock
 * @last_update: when the previous update ended, or 0 if there has been none
 * @pause_ns: the time between the last two updates
 * @age_ns: how long the picture has kept changing since the controller was started
 * @rows_due_ns: the age at which the next rows are to be written
 * @setup_due_ns: the age at which the settings that affect writes are to be sent
 * @pass_due_ns: the age at which the next pass over all settings is to begin
 * @line: the first of those rows, counted in the frame memory from the top of the glass
 * @resend: the present pass
 */
struct sdbi_healer {
	ktime_t last_update;
	s64 pause_ns;
	s64 age_ns;
	s64 rows_due_ns;
	s64 setup_due_ns;
	s64 pass_due_ns;
	unsigned int line;
	struct sdbi_resend resend;
};

void sdbi_heal_restart(struct sdbi_healer *healer);
int sdbi_heal(struct sdbi_healer *healer, struct sdbi_sender *sender, struct sdbi_queue *queue);

#endif
