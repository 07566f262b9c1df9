/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PANELCTL_INFO_H
#define PANELCTL_INFO_H

#include "panel.h"

/* What the panel is and how it is driven, as lines of "key: value". */
void info_describe(const struct panel *panel, const struct stats *stats);

#endif
