/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_PANEL_CONTROLS_H
#define SDBI_PANEL_CONTROLS_H

#include "chips/format.h"

struct sdbi_controls;
struct sdbi_panel;

void sdbi_panel_set_format(struct sdbi_panel *panel, enum sdbi_format format);
int sdbi_panel_set_controls(struct sdbi_panel *panel, const struct sdbi_controls *controls);

#endif
