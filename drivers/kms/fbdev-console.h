/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_KMS_FBDEV_CONSOLE_H
#define SDBI_KMS_FBDEV_CONSOLE_H

struct sdbi_device;

void sdbi_console_init(struct sdbi_device *sdbi);
void sdbi_console_attached(struct sdbi_device *sdbi);
void sdbi_console_fini(struct sdbi_device *sdbi);

#endif
