/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PANELCTL_DEVICETREE_H
#define PANELCTL_DEVICETREE_H

#include <stdbool.h>
#include <stdint.h>

/* A node is the path of its folder in sysfs. */
#define DT_ROOT	"/sys/firmware/devicetree/base"

bool dt_has(const char *node, const char *property);
/* The property's first cell, or @fallback. */
uint32_t dt_u32(const char *node, const char *property, uint32_t fallback);
bool dt_enabled(const char *node);
/* The property's strings, ended by NULL. */
char **dt_strings(const char *node, const char *property);
/* Find the node's device among the sysfs folders that match @pattern. Returns NULL if none. */
const char *dt_device(const char *node, const char *pattern);
/* Call @visit for the node and for every node below it. */
void dt_walk(const char *node, void (*visit)(const char *node, void *context), void *context);

#endif
