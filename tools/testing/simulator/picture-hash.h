/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The hash by which the simulator's scan log names a picture. Guest programs
 * include this file to compute it for the frames they draw.
 */
#ifndef DBI_SIM_PICTURE_HASH_H
#define DBI_SIM_PICTURE_HASH_H

#include <linux/types.h>

#define DBI_SIM_HASH_FACTOR	0x9e3779b97f4a7c15ULL

/* The bits of an XRGB8888 pixel that count, for each value of hash-format. */
#define DBI_SIM_MASK_RGB444	0xf0f0f0
#define DBI_SIM_MASK_RGB565	0xf8fcf8
#define DBI_SIM_MASK_RGB666	0xfcfcfc

/* Start from 0 and add the glass's pixels row by row, as seen at rotation 0. */
static inline __u64 dbi_sim_hash_pixel(__u64 hash, __u32 xrgb8888, __u32 mask)
{
	return hash * DBI_SIM_HASH_FACTOR + (xrgb8888 & mask);
}

#endif
