// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The hot loops, for arm64. All of this file is built with the FPU enabled,
 * so it may run only between kernel_fpu_begin() and kernel_fpu_end(). It has
 * no intrinsics, because sparse cannot read their header.
 */

#include "frame/source-neon.h"

void sdbi_swap_bytes_neon(u8 *rgb565, unsigned int blocks)
{
	for (; blocks; blocks--)
		asm volatile("ld1 {v0.16b, v1.16b}, [%0]\n"
			     "rev16 v0.16b, v0.16b\n"
			     "rev16 v1.16b, v1.16b\n"
			     "st1 {v0.16b, v1.16b}, [%0], #32\n"
			     : "+r" (rgb565) : : "v0", "v1", "memory");
}

void sdbi_narrow_neon(u8 *rgb565be, const u8 *xrgb8888, unsigned int blocks)
{
	/* Blue, green and red go to v0, v1 and v2; the two bytes come from v2 and v3. */
	for (; blocks; blocks--)
		asm volatile("ld4 {v0.16b, v1.16b, v2.16b, v3.16b}, [%1], #64\n"
			     "sri v2.16b, v1.16b, #5\n"
			     "shl v3.16b, v1.16b, #3\n"
			     "sri v3.16b, v0.16b, #3\n"
			     "st2 {v2.16b, v3.16b}, [%0], #32\n"
			     : "+r" (rgb565be), "+r" (xrgb8888)
			     : : "v0", "v1", "v2", "v3", "memory");
}
