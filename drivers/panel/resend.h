/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_PANEL_RESEND_H
#define SDBI_PANEL_RESEND_H

#include <linux/types.h>

struct sdbi_panel;

/* Bus errors are left in the controller. */
void sdbi_resend_setup(struct sdbi_panel *panel);
void sdbi_resend_settings(struct sdbi_panel *panel, bool wake);
bool sdbi_resend_wake(struct sdbi_panel *panel, u32 period_ns);

#endif
