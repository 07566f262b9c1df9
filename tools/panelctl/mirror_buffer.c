// SPDX-License-Identifier: GPL-2.0-or-later
/* Buffers, shared between the source's card, the panel's card and the CPU. */

#include <drm_fourcc.h>
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/dma-buf.h>
#include <linux/dma-heap.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xf86drm.h>

#include "mirror_buffer.h"
#include "panelctl.h"
#include "util.h"

#define SYSTEM_HEAP	"/dev/dma_heap/system"
#define DUMB_PITCH	4096

static void buffer_init(struct buffer *buffer)
{
	*buffer = (struct buffer){ };
	for (int i = 0; i < MAX_FORMAT_PLANES; i++)
		buffer->memory[i].dmabuf = -1;
}

/* The panel's planes take 4:2:2 as 4:2:0, and no half of a chroma sample. */
static const struct format *adapt_yuv(struct layout *layout, const struct format *format)
{
	const struct format *shown = format_find(format->shown_as);

	layout->fourcc = shown->fourcc;
	layout->width -= layout->width % shown->hsub;
	layout->height -= layout->height % shown->vsub;
	for (int i = 1; i < format_planes(format); i++)
		layout->pitches[i] *= shown->vsub / format->vsub;

	return shown;
}

static bool is_t_tiled(const struct layout *layout, const struct format *format)
{
	return layout->modifier == DRM_FORMAT_MOD_BROADCOM_VC4_T_TILED && !format_is_yuv(format) &&
	       (format->bytes[0] == 2 || format->bytes[0] == 4) &&
	       !(layout->pitches[0] % TILE_WIDTH_BYTES);
}

static void name_layout(uint64_t modifier, char *problem, size_t size)
{
	static const char * const columns[] = { "SAND32", "SAND64", "SAND128", "SAND256" };
	uint64_t sand = fourcc_mod_broadcom_mod(modifier) - DRM_FORMAT_MOD_BROADCOM_SAND32;
	char *vendor, *name;

	if (sand < ARRAY_SIZE(columns)) {
		snprintf(problem, size,
			 "its layout is the video decoder's %s; have the player decode in software, or draw through the GPU",
			 columns[sand]);
		return;
	}

	vendor = drmGetFormatModifierVendor(modifier);
	name = drmGetFormatModifierName(modifier);
	snprintf(problem, size,
		 "its layout is %s %s (modifier %#llx); have the program use linear buffers, as most do when they render in software",
		 vendor ?: "a vendor's", name ?: "own", (unsigned long long)modifier);
	free(vendor);
	free(name);
}

static const struct format *check_layout(struct layout *layout, char *problem, size_t size)
{
	const struct format *format = format_find(layout->fourcc);

	if (layout->modifier != DRM_FORMAT_MOD_LINEAR && !(format && is_t_tiled(layout, format))) {
		name_layout(layout->modifier, problem, size);
		return NULL;
	}
	if (!format) {
		snprintf(problem, size, "its format is %.4s; have the program use XRGB8888 or NV12",
			 (char *)&layout->fourcc);
		return NULL;
	}

	return format_is_yuv(format) ? adapt_yuv(layout, format) : format;
}

/* The kernel checks a framebuffer's size only as if it were linear. */
static bool holds_all_tiles(const struct buffer *buffer)
{
	const struct layout *layout = &buffer->layout;
	uint64_t rows = roundup(layout->height, TILE_ROWS);

	return layout->offsets[0] + rows * layout->pitches[0] <= buffer->memory->size;
}

static bool export_memory(struct memory *memory, int card, uint64_t *inode)
{
	struct stat status;

	/* All who export a buffer share one file, whose rights the first of them sets. */
	if (drmPrimeHandleToFD(card, memory->handle, DRM_CLOEXEC | DRM_RDWR, &memory->dmabuf) ||
	    fstat(memory->dmabuf, &status))
		return false;

	*inode = status.st_ino;
	memory->size = status.st_size;

	return true;
}

bool buffer_export(struct buffer *buffer, int card, uint32_t fb_id, char *problem, size_t size)
{
	drmModeFB2 *fb = drmModeGetFB2(card, fb_id);
	struct layout *layout = &buffer->layout;
	const struct format *format;

	buffer_init(buffer);
	if (!fb)
		return false;
	if (!fb->handles[0])
		errx(EXIT_FAILED, "reading another program's picture needs root; use sudo");

	layout->modifier = fb->flags & DRM_MODE_FB_MODIFIERS ? fb->modifier : DRM_FORMAT_MOD_LINEAR;
	layout->fourcc = fb->pixel_format;
	layout->width = fb->width;
	layout->height = fb->height;
	memcpy(layout->pitches, fb->pitches, sizeof(layout->pitches));
	memcpy(layout->offsets, fb->offsets, sizeof(layout->offsets));
	for (int i = 0; i < MAX_FORMAT_PLANES; i++)
		buffer->memory[i].handle = fb->handles[i];
	if (fb->handles[MAX_FORMAT_PLANES])
		drmCloseBufferHandle(card, fb->handles[MAX_FORMAT_PLANES]);
	drmModeFreeFB2(fb);

	format = check_layout(layout, problem, size);
	for (int i = 0; format && i < format_planes(format); i++) {
		if (!export_memory(&buffer->memory[i], card, &layout->inodes[i])) {
			snprintf(problem, size, "its driver does not share it: %m");
			return true;
		}
	}

	if (format && layout->modifier != DRM_FORMAT_MOD_LINEAR && !holds_all_tiles(buffer))
		snprintf(problem, size, "it is too small for its T-tiled layout");
	else
		buffer->format = format;

	return true;
}

void buffer_import(struct buffer *buffer, struct output *output)
{
	const struct layout *layout = &buffer->layout;
	int planes = format_planes(buffer->format), count = 0;
	uint32_t handles[4] = { };

	if (layout->modifier != DRM_FORMAT_MOD_LINEAR || layout->fourcc != buffer->format->shown_as)
		return;

	while (count < planes &&
	       !drmPrimeFDToHandle(output->card, buffer->memory[count].dmabuf, &handles[count]))
		count++;
	if (count == planes)
		drmModeAddFB2(output->card, layout->width, layout->height, layout->fourcc, handles,
			      layout->pitches, layout->offsets, &buffer->fb_id, 0);

	/* The framebuffer keeps the memory. */
	while (count--)
		drmCloseBufferHandle(output->card, handles[count]);
}

static bool map_memory(struct buffer *buffer, int protection)
{
	for (int i = 0; i < format_planes(buffer->format); i++) {
		struct memory *memory = &buffer->memory[i];
		void *map = memory->map ?: mmap(NULL, memory->size, protection, MAP_SHARED,
						memory->dmabuf, 0);

		if (map == MAP_FAILED)
			return false;
		memory->map = map;
	}

	return true;
}

bool buffer_map(struct buffer *buffer)
{
	return map_memory(buffer, PROT_READ);
}

/* The heap's memory is cached, unlike a dumb buffer's, and so many times faster to read. */
static int allocate_dmabuf(int card, size_t size)
{
	struct dma_heap_allocation_data request = { .len = size, .fd_flags = O_RDWR | O_CLOEXEC };
	int heap = open(SYSTEM_HEAP, O_RDONLY | O_CLOEXEC), dmabuf = -1;
	uint32_t handle, pitch;
	uint64_t dumb_size;

	if (heap >= 0) {
		if (!drmIoctl(heap, DMA_HEAP_IOCTL_ALLOC, &request))
			dmabuf = request.fd;
		close(heap);
	} else if (!drmModeCreateDumbBuffer(card, DUMB_PITCH, howmany(size, DUMB_PITCH), 8, 0,
					    &handle, &pitch, &dumb_size)) {
		drmPrimeHandleToFD(card, handle, DRM_CLOEXEC | DRM_RDWR, &dmabuf);
		drmCloseBufferHandle(card, handle);
	}

	return dmabuf;
}

bool buffer_create(struct buffer *buffer, struct output *output, const struct format *format,
		   int width, int height)
{
	buffer_init(buffer);
	buffer->format = format;
	buffer->layout = (struct layout){ .fourcc = format->fourcc, .width = width,
					  .height = height };

	for (int i = 0; i < format_planes(format); i++) {
		struct memory *memory = &buffer->memory[i];

		buffer->layout.pitches[i] = format_row_bytes(format, i, width);
		memory->size = (size_t)buffer->layout.pitches[i] * height / format_vsub(format, i);
		memory->dmabuf = allocate_dmabuf(output->card, memory->size);
	}

	if (map_memory(buffer, PROT_READ | PROT_WRITE))
		buffer_import(buffer, output);
	if (buffer->fb_id)
		return true;

	buffer_close(buffer, -1, output);

	return false;
}

void buffer_close(struct buffer *buffer, int card, struct output *output)
{
	if (buffer->fb_id)
		output_retire(output, buffer->fb_id);

	for (int i = 0; buffer->layout.fourcc && i < MAX_FORMAT_PLANES; i++) {
		struct memory *memory = &buffer->memory[i];

		if (memory->map)
			munmap(memory->map, memory->size);
		if (memory->dmabuf >= 0)
			close(memory->dmabuf);
		if (memory->handle)
			drmCloseBufferHandle(card, memory->handle);
	}
	buffer_init(buffer);
}

void buffer_sync(const struct buffer *buffer, uint64_t flags)
{
	struct dma_buf_sync sync = { flags };

	for (int i = 0; i < format_planes(buffer->format); i++)
		drmIoctl(buffer->memory[i].dmabuf, DMA_BUF_IOCTL_SYNC, &sync);
}

uint8_t *buffer_at(const struct buffer *buffer, int plane, int x, int y)
{
	return buffer->memory[plane].map + buffer->layout.offsets[plane] +
	       (size_t)y / format_vsub(buffer->format, plane) * buffer->layout.pitches[plane] +
	       format_row_bytes(buffer->format, plane, x);
}
