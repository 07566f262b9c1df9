/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_PANEL_BACKLIGHT_H
#define SDBI_PANEL_BACKLIGHT_H

#include <linux/types.h>

struct sdbi_panel;

int sdbi_backlight_init(struct sdbi_panel *panel);
bool sdbi_backlight_exists(const struct sdbi_panel *panel);
int sdbi_backlight_on(struct sdbi_panel *panel);
void sdbi_backlight_off(struct sdbi_panel *panel);

#endif
