/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_SYSFS_H
#define SDBI_SYSFS_H

#include <linux/sysfs.h>

extern const struct attribute_group *sdbi_groups[];

#endif
