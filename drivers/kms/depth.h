/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_KMS_DEPTH_H
#define SDBI_KMS_DEPTH_H

#include <linux/types.h>

struct sdbi_device;
struct sdbi_format_name;

int sdbi_depth_set(struct sdbi_device *sdbi, const struct sdbi_format_name *format,
		   const bool *dither);

#endif
