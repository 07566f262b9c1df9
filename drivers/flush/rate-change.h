/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FLUSH_RATE_CHANGE_H
#define SDBI_FLUSH_RATE_CHANGE_H

struct sdbi_rates;
struct sdbi_sync;

int sdbi_rate_change(struct sdbi_sync *sync, const struct sdbi_rates *rates, unsigned int rate);

#endif
