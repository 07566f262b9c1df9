/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_KMS_CONNECTOR_H
#define SDBI_KMS_CONNECTOR_H

struct drm_display_mode;
struct sdbi_device;
struct sdbi_rates;

int sdbi_connector_init(struct sdbi_device *sdbi);
void sdbi_modes_init(struct sdbi_device *sdbi, const struct sdbi_rates *rates,
		     unsigned int fitted_rate);
int sdbi_modes_find_rate(const struct sdbi_device *sdbi, const struct drm_display_mode *mode);

#endif
