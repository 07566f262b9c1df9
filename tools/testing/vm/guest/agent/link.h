/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef AGENT_LINK_H
#define AGENT_LINK_H

#include <stddef.h>

void link_open(void);
void link_read(void *data, size_t len);
void link_write(void *data, size_t len);

#endif
