/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_KMS_CONNECTOR_H
#define SDBI_KMS_CONNECTOR_H

#include <linux/types.h>

struct drm_display_mode;
struct sdbi_device;
struct sdbi_mode_periods;
struct sdbi_viewport;

int sdbi_connector_init(struct sdbi_device *sdbi);
void sdbi_modes_init(struct sdbi_device *sdbi, const struct sdbi_mode_periods *periods);
u32 sdbi_modes_find_period(const struct sdbi_device *sdbi, const struct drm_display_mode *mode);
bool sdbi_mode_fills_glass(const struct sdbi_device *sdbi, const struct drm_display_mode *mode);
bool sdbi_mode_fit(const struct sdbi_device *sdbi, const struct drm_display_mode *mode,
		   struct sdbi_viewport *viewport);

#endif
