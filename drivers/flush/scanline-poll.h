/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FLUSH_SCANLINE_POLL_H
#define SDBI_FLUSH_SCANLINE_POLL_H

#include <linux/types.h>

struct sdbi_controller;
struct sdbi_scanline;

bool sdbi_scanline_find(struct sdbi_scanline *scanline, struct sdbi_controller *ctrl,
			u32 period_ns);
bool sdbi_scanline_poll(struct sdbi_scanline *scanline, struct sdbi_controller *ctrl,
			u32 period_ns);

#endif
