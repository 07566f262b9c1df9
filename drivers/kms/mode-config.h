/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_KMS_MODE_CONFIG_H
#define SDBI_KMS_MODE_CONFIG_H

struct sdbi_device;

int sdbi_mode_config_init(struct sdbi_device *sdbi);

#endif
