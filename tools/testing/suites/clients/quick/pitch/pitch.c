// SPDX-License-Identifier: GPL-2.0-or-later
/* pitch CARD WIDTH BITS: print the pitch of such a dumb buffer. */

#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <xf86drmMode.h>

int main(int argc, char **argv)
{
	uint32_t handle, pitch;
	uint64_t size;

	if (argc != 4 || drmModeCreateDumbBuffer(open(argv[1], O_RDWR), atoi(argv[2]), 1,
						 atoi(argv[3]), 0, &handle, &pitch, &size))
		err(1, "dumb buffer");

	return printf("%u\n", pitch) < 0;
}
