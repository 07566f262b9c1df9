/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FRAME_ORIENTATION_H
#define SDBI_FRAME_ORIENTATION_H

#include <linux/bits.h>

/* The bits of an orientation. The axes are exchanged first, and reflected after that. */
#define SDBI_TRANSPOSE		BIT(0)
#define SDBI_REFLECT_X		BIT(1)
#define SDBI_REFLECT_Y		BIT(2)

unsigned int sdbi_orient(unsigned int first, unsigned int second);
unsigned int sdbi_orientation(unsigned int drm_rotation);

#endif
