/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_SYSFS_H
#define SDBI_SYSFS_H

#include <linux/sysfs.h>

struct sdbi_device;

extern const struct attribute_group *sdbi_groups[];

int sdbi_sysfs_init(struct sdbi_device *sdbi);

#endif
