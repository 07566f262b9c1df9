/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FRAME_DITHER_H
#define SDBI_FRAME_DITHER_H

#include <linux/types.h>

#include "frame/layout.h"

void sdbi_dither_row(__le32 *line, unsigned int count, const struct sdbi_layout *layout,
		     unsigned int orientation, int x, int y);

#endif
