/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_KMS_PLANE_H
#define SDBI_KMS_PLANE_H

struct sdbi_device;

int sdbi_plane_init(struct sdbi_device *sdbi);

#endif
