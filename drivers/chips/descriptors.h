/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_CHIPS_DESCRIPTORS_H
#define SDBI_CHIPS_DESCRIPTORS_H

#include "chips/chip.h"

/* Declares the descriptor of each chip. The last name only ends the list. */
#define SDBI_CHIP(chip) sdbi_##chip
extern const struct sdbi_chip
#include "chips/table.h"
	sdbi_end_of_chips;
#undef SDBI_CHIP

#endif
