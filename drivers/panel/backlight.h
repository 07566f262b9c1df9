/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_PANEL_BACKLIGHT_H
#define SDBI_PANEL_BACKLIGHT_H

#include <linux/types.h>

struct sdbi_panel;

int sdbi_backlight_init(struct sdbi_panel *panel);

/* The caller of these must not hold the panel's lock. */
void sdbi_backlight_on(struct sdbi_panel *panel, u32 period_ns);
void sdbi_backlight_off(struct sdbi_panel *panel);

#endif
