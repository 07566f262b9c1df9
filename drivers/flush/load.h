/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FLUSH_LOAD_H
#define SDBI_FLUSH_LOAD_H

struct sdbi_governor;
struct sdbi_rates;
struct sdbi_sender;

void sdbi_load_weigh(struct sdbi_governor *governor, struct sdbi_sender *sender,
		     const struct sdbi_rates *rates);

#endif
