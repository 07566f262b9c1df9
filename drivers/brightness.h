/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_BRIGHTNESS_H
#define SDBI_BRIGHTNESS_H

struct sdbi_device;

int sdbi_brightness_init(struct sdbi_device *sdbi);

#endif
