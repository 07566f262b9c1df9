/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PANELCTL_IDENTIFY_H
#define PANELCTL_IDENTIFY_H

#include <stdbool.h>

/* The SPI or platform device that the kernel made for a device-tree node, or NULL. */
const char *node_device(const char *node);
/* Whether the node describes a panel for this driver, even if the module is missing. */
bool node_is_panel(const char *node);
/* Whether --device @name selects the node. NULL selects every node. */
bool node_is_called(const char *node, const char *name);

#endif
