/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_CHIPS_RASTER_H
#define SDBI_CHIPS_RASTER_H

#include <linux/types.h>

/**
 * struct sdbi_raster - The lines of one refresh period
 * @lines: rows of the frame memory, all of which are scanned
 * @total_lines: those rows and the porches together
 * @extra_lines: how many more lines the porches may have, where they are not known
 * @soonest_line: the fewest lines from a vblank until row 0 is scanned
 * @latest_line: the most lines from a vblank until row 0 is scanned
 *
 * A vblank is the end of a TE pulse.
 */
struct sdbi_raster {
	unsigned int lines;
	unsigned int total_lines;
	unsigned int extra_lines;
	int soonest_line;
	int latest_line;
};

#endif
