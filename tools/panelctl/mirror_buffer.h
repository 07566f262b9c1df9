/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PANELCTL_MIRROR_BUFFER_H
#define PANELCTL_MIRROR_BUFFER_H

#include <sys/types.h>

#include "mirror_format.h"
#include "mirror_output.h"

/* A framebuffer of the source's, or one of the mirror's own */
struct buffer {
	/* All that tells one from another. It has no padding, so memcmp() compares it. */
	struct layout {
		uint64_t modifier;
		uint64_t inodes[MAX_FORMAT_PLANES];	/* of the dma-bufs */
		uint32_t fourcc;
		int width, height;
		uint32_t pitches[4], offsets[4];
		uint32_t padding;
	} layout;
	const struct format *format;	/* NULL: there is no buffer */
	struct memory {
		int dmabuf;		/* -1: none */
		uint32_t handle;	/* on the source's card */
		uint8_t *map;
		size_t size;
	} memory[MAX_FORMAT_PLANES];
	uint32_t fb_id;			/* on the panel's card; 0 if that cannot show it */
};

/*
 * Get hold of a framebuffer of the source's card. Returns false if it has gone.
 * If it cannot be read, @buffer has no format and @problem says why.
 */
bool buffer_export(struct buffer *buffer, int card, uint32_t fb_id, char *problem, size_t size);
/* Give an exported buffer an @fb_id, if the panel can show it as it is. */
void buffer_import(struct buffer *buffer, struct output *output);
bool buffer_map(struct buffer *buffer);
/* A mapped buffer with an @fb_id. Its contents are zero. */
bool buffer_create(struct buffer *buffer, struct output *output, const struct format *format,
		   int width, int height);
/* @card is the one that it was exported from, if any. */
void buffer_close(struct buffer *buffer, int card, struct output *output);

/* Bracket the CPU's access. @flags are DMA_BUF_SYNC_*. A start waits until drawing is done. */
void buffer_sync(const struct buffer *buffer, uint64_t flags);
/* Where pixel (@x, @y) lies in a plane of a linear buffer */
uint8_t *buffer_at(const struct buffer *buffer, int plane, int x, int y);

#endif
