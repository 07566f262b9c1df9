/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_CHIPS_WAIT_H
#define SDBI_CHIPS_WAIT_H

#include <linux/delay.h>
#include <linux/time64.h>

/* For the waits of a start, which add up. msleep() would lengthen each by up to an eighth. */
static inline void sdbi_wait_ms(unsigned int ms)
{
	usleep_range(ms * USEC_PER_MSEC, ms * USEC_PER_MSEC + 200);
}

#endif
