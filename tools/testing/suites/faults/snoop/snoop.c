// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * snoop CARD: count the ways in which a second client gets at pixels that it did not draw.
 */

#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#define BUFFERS		16
#define SIDE		64
#define PAGE_BYTES	4096

int main(int argc, char **argv)
{
	int card = argc == 2 ? open(argv[1], O_RDWR) : -1;
	drmModeRes *resources = drmModeGetResources(card);
	drmModeCrtc *crtc = resources ? drmModeGetCrtc(card, *resources->crtcs) : NULL;
	drmModeFB2 *shown = crtc ? drmModeGetFB2(card, crtc->buffer_id) : NULL;
	unsigned int mapped = 0, left_over = 0;
	uint64_t size, offset = 0;
	uint32_t handle, pitch;

	if (!shown)
		err(1, "card");

	for (int i = 0; i < BUFFERS; i++) {
		const char *map;

		if (drmModeCreateDumbBuffer(card, SIDE, SIDE, 32, 0, &handle, &pitch, &size) ||
		    drmModeMapDumbBuffer(card, handle, &offset))
			err(1, "buffer");
		map = mmap(NULL, size, PROT_READ, MAP_SHARED, card, offset);
		if (map == MAP_FAILED)
			err(1, "mmap");
		while (size--)
			left_over += map[size] != 0;
		munmap((void *)map, SIDE * pitch);
		drmModeDestroyDumbBuffer(card, handle);
	}

	/* Offsets are handed out from the lowest, so the other client's lie around ours. */
	for (uint64_t at = offset - BUFFERS * PAGE_BYTES; at < offset + BUFFERS * PAGE_BYTES;
	     at += PAGE_BYTES)
		mapped += mmap(NULL, PAGE_BYTES, PROT_READ, MAP_SHARED, card, at) != MAP_FAILED;

	printf("handle: %u\nmapped: %u\nleft_over: %u\n", shown->handles[0], mapped, left_over);

	return 0;
}
