/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FRAME_SOURCE_NEON_H
#define SDBI_FRAME_SOURCE_NEON_H

#include <linux/types.h>

#define SDBI_NEON		(IS_ENABLED(CONFIG_ARM64) && IS_ENABLED(CONFIG_KERNEL_MODE_NEON))
#define SDBI_NEON_PIXELS	16

void sdbi_swap_bytes_neon(u8 *rgb565, unsigned int blocks);
void sdbi_narrow_neon(u8 *rgb565be, const u8 *xrgb8888, unsigned int blocks);

#endif
