/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_KMS_FBDEV_H
#define SDBI_KMS_FBDEV_H

struct sdbi_device;

void sdbi_fbdev_setup(struct sdbi_device *sdbi);
void sdbi_fbdev_exit(void);

#endif
