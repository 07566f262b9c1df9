/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_CHIPS_TABLE_H
#define SDBI_CHIPS_TABLE_H

#include "chips/chip.h"

/*
 * One row for each chip. row(name) binds the compatible "sitronix,name" to the
 * descriptor sdbi_name, which name.c defines.
 */
#define SDBI_FOR_EACH_CHIP(row)	\
	row(st7687s)		\
	row(st7713)		\
	row(st7781r)		\
	row(st7787)		\
	row(st7789vw)

#define SDBI_DECLARE_CHIP(chip) extern const struct sdbi_chip sdbi_##chip;
SDBI_FOR_EACH_CHIP(SDBI_DECLARE_CHIP)

#endif
