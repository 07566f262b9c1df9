// SPDX-License-Identifier: GPL-2.0-or-later
/* Framebuffers and their contents */

#include <err.h>
#include <fcntl.h>
#include <linux/dma-heap.h>
#include <linux/fb.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "paint.h"

static struct buffer buffers[1024];

struct buffer *next_buffer(void)
{
	size_t id = next_number();

	if (id >= ARRAY_SIZE(buffers))
		errx(1, "no buffer %zu", id);
	return &buffers[id];
}

static int map(struct buffer *buffer, int fd, off_t offset)
{
	buffer->map = mmap(NULL, buffer->size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, offset);
	return buffer->map == MAP_FAILED ? -1 : 0;
}

static int allocate_dumb(struct buffer *buffer, int card)
{
	uint32_t rows = (buffer->size + 1023) / 1024, pitch;
	uint64_t size, offset;

	if (drmModeCreateDumbBuffer(card, 256, rows, 32, 0, &buffer->handle, &pitch, &size) ||
	    drmModeMapDumbBuffer(card, buffer->handle, &offset))
		return -1;
	return map(buffer, card, offset);
}

static int import_from_heap(struct buffer *buffer, const char *path)
{
	struct dma_heap_allocation_data dmabuf = { .len = buffer->size, .fd_flags = O_RDWR };
	int heap = open(path, O_RDONLY), ret;

	if (heap < 0)
		return -1;
	ret = ioctl(heap, DMA_HEAP_IOCTL_ALLOC, &dmabuf);
	close(heap);
	if (ret)
		return ret;

	ret = drmPrimeFDToHandle(device, dmabuf.fd, &buffer->handle);
	if (!ret)
		ret = map(buffer, dmabuf.fd, 0);
	close(dmabuf.fd);
	return ret;
}

static int import_from_card(struct buffer *buffer, const char *path)
{
	int card = open(path, O_RDWR), dmabuf, ret;

	if (card < 0)
		return -1;
	ret = allocate_dumb(buffer, card);
	if (!ret)
		ret = drmPrimeHandleToFD(card, buffer->handle, 0, &dmabuf);
	close(card);
	if (ret)
		return ret;

	ret = drmPrimeFDToHandle(device, dmabuf, &buffer->handle);
	close(dmabuf);
	return ret;
}

static int allocate(struct buffer *buffer, const char *source)
{
	if (!strcmp(source, "dumb"))
		return allocate_dumb(buffer, device);
	return (strstr(source, "/dri/") ? import_from_card : import_from_heap)(buffer, source);
}

/* buffer ID dumb|HEAP|CARD FOURCC WIDTH HEIGHT PITCH OFFSET [SIZE [PITCH OFFSET]...] */
int do_buffer(void)
{
	struct buffer *buffer = next_buffer();
	const char *source = next_word();
	uint32_t format = next_number();
	uint32_t width = next_number();
	uint32_t height = next_number();
	uint32_t pitches[4] = { next_number() };
	uint32_t offsets[4] = { next_number() };
	uint32_t handles[4] = {};
	size_t planes;

	buffer->pitch = pitches[0];
	buffer->size = more_words() ? (size_t)next_number() :
				      offsets[0] + (size_t)height * pitches[0];
	for (planes = 1; planes < ARRAY_SIZE(handles) && more_words(); planes++) {
		pitches[planes] = next_number();
		offsets[planes] = next_number();
	}
	if (allocate(buffer, source))
		return -1;

	/* Fill the padding, so that the glass shows it if the driver reads it. */
	memset(buffer->map, 0xa5, buffer->size);
	while (planes--)
		handles[planes] = buffer->handle;
	return drmModeAddFB2(device, width, height, format, handles, pitches, offsets,
			     &buffer->fb_id, 0);
}

/* fbdev ID: map the device's own memory, and report its shape */
int do_fbdev(void)
{
	struct buffer *buffer = next_buffer();
	struct fb_fix_screeninfo fix;
	struct fb_var_screeninfo var;

	if (ioctl(device, FBIOGET_FSCREENINFO, &fix) || ioctl(device, FBIOGET_VSCREENINFO, &var))
		return -1;
	buffer->pitch = fix.line_length;
	buffer->size = fix.smem_len;
	fprintf(report, "fbdev %u %u %u %u\n", var.xres, var.yres, var.bits_per_pixel,
		fix.line_length);
	return map(buffer, device, 0);
}

/* load ID OFFSET ROW_BYTES ROWS: copy the script's next pixels into a buffer */
int do_load(void)
{
	struct buffer *buffer = next_buffer();
	size_t offset = next_number();
	size_t len = next_number();
	size_t rows = next_number();

	if (len == buffer->pitch) {
		len *= rows;
		rows = 1;
	}
	for (; rows--; offset += buffer->pitch) {
		if (offset + len > buffer->size ||
		    read(pixels, buffer->map + offset, len) != (ssize_t)len)
			errx(1, "load is out of range");
	}
	return 0;
}
