/* SPDX-License-Identifier: GPL-2.0-or-later */
/* For arm64, the only architecture on which the driver uses the FPU */

#include <asm/neon.h>

#define kernel_fpu_available cpu_has_neon
#define kernel_fpu_begin kernel_neon_begin
#define kernel_fpu_end kernel_neon_end
