/* SPDX-License-Identifier: GPL-2.0-or-later */
/* All that the driver's parser takes from the kernel's headers */
#ifndef FUZZ_KERNEL_H
#define FUZZ_KERNEL_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define u8	uint8_t

#define __stringify(number)	#number

#endif
