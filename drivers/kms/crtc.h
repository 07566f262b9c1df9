/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_KMS_CRTC_H
#define SDBI_KMS_CRTC_H

struct sdbi_device;

int sdbi_crtc_init(struct sdbi_device *sdbi);

#endif
