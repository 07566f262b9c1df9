/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FRAME_WINDOWS_H
#define SDBI_FRAME_WINDOWS_H

#include "timing/beam.h"
#include "timing/update.h"

void sdbi_windows_init(struct sdbi_update *update, unsigned int price, int shift);
void sdbi_windows_fill(struct sdbi_update *update, unsigned int pairs, unsigned int rows);
void sdbi_windows_add(struct sdbi_update *update, const struct drm_rect *changed);
void sdbi_windows_finish(struct sdbi_update *update);
void sdbi_windows_join_rows(struct sdbi_update *update);
void sdbi_windows_cut(struct sdbi_update *update, int y);
void sdbi_windows_order(struct sdbi_update *update, const struct sdbi_beam *beam);
unsigned int sdbi_windows_cost(const struct sdbi_update *update);

#endif
