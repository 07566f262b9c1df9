/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_PANEL_RESEND_H
#define SDBI_PANEL_RESEND_H

#include <linux/types.h>

#include "panel/init-parse.h"

struct sdbi_panel;

enum sdbi_resend_step {
	SDBI_RESEND_DONE,
	SDBI_RESEND_WAKE,
	SDBI_RESEND_SETUP,
	SDBI_RESEND_INIT_FILE,
	SDBI_RESEND_LEVELS,
	SDBI_RESEND_MODES,
};

/**
 * struct sdbi_resend - A pass over all of a controller's settings
 * @step: what is sent next
 * @position: how far the init file has been sent
 */
struct sdbi_resend {
	enum sdbi_resend_step step;
	struct sdbi_init_file position;
};

/* The panel must be locked, and its display on. Bus errors are left in its controller. */
void sdbi_resend_setup(struct sdbi_panel *panel);
void sdbi_resend_begin(struct sdbi_resend *resend, struct sdbi_panel *panel, bool wake);
void sdbi_resend_next(struct sdbi_resend *resend, struct sdbi_panel *panel);

#endif
