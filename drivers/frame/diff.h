/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FRAME_DIFF_H
#define SDBI_FRAME_DIFF_H

#include <linux/types.h>

struct sdbi_layout;
struct sdbi_update;

void sdbi_diff_row(struct sdbi_update *update, const struct sdbi_layout *layout,
		   const u8 *new, const u8 *old, int x1, int x2, int y);
int sdbi_diff_find_shift(const struct sdbi_layout *layout, const u8 *new, const u8 *old);

#endif
