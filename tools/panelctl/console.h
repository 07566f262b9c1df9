/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PANELCTL_CONSOLE_H
#define PANELCTL_CONSOLE_H

#include <stdbool.h>

#include "panel.h"

/* Whether any display has the console. */
bool console_is_bound(void);
/* Whether tty1 is on this panel. False without the right to open its framebuffer. */
bool console_is_on(const struct panel *panel);

#endif
