// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Reading one row of a client's picture, whatever its format.
 *
 * The row is first copied to cached memory in one memcpy(), because
 * framebuffers are often write-combined and only wide, ordered reads of them
 * are fast. The arithmetic fits 32 bits, to suit ARMv6.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/sched.h>
#include <linux/swab.h>

#include <drm/drm_fourcc.h>

#include "frame/dither.h"
#include "frame/neon.h"
#include "frame/source.h"

/* Below about this many pixels, saving the FPU registers costs more than NEON gains. */
#define SDBI_NEON_MIN_PIXELS	1024

/* Other tasks get a chance to run after the row in which this many pixels are reached. */
#define SDBI_UNBROKEN_PIXELS	1024

const u32 sdbi_fourccs[SDBI_NUM_FOURCCS] = {
	DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888,
	DRM_FORMAT_XBGR8888, DRM_FORMAT_ABGR8888,
	DRM_FORMAT_RGB888, DRM_FORMAT_BGR888,
	DRM_FORMAT_RGB565, DRM_FORMAT_BGR565,
};
EXPORT_SYMBOL_IF_KUNIT(sdbi_fourccs);

/* Starts a conversion of about @pixels. The caller must not sleep until sdbi_reader_end(). */
void sdbi_reader_begin(struct sdbi_reader *reader, unsigned int pixels)
{
	u32 fourcc = reader->src->fourcc;

	reader->cpp = drm_format_info(fourcc)->cpp[0];
	reader->blue_first = fourcc == DRM_FORMAT_XBGR8888 || fourcc == DRM_FORMAT_ABGR8888 ||
			     fourcc == DRM_FORMAT_BGR888 || fourcc == DRM_FORMAT_BGR565;
	reader->neon = pixels >= SDBI_NEON_MIN_PIXELS && kernel_fpu_available();
	if (reader->neon)
		kernel_fpu_begin();
}

/*
 * Counts @pixels as converted, and now and then lets other tasks run. The worker
 * must start a burst every 2 ms, and a frame may take longer than that. Some
 * kernels never preempt, and newer ones do not while NEON is in use.
 */
void sdbi_reader_advance(struct sdbi_reader *reader, unsigned int pixels)
{
	reader->unbroken += pixels;
	if (reader->unbroken < SDBI_UNBROKEN_PIXELS)
		return;

	reader->unbroken = 0;
	if (reader->neon)
		kernel_fpu_end();
	cond_resched();
	if (reader->neon)
		kernel_fpu_begin();
}

void sdbi_reader_end(struct sdbi_reader *reader)
{
	if (reader->neon)
		kernel_fpu_end();
}

void sdbi_widen_rgb565(__le32 *line, const __le16 *raw, unsigned int count)
{
	while (count--) {
		u32 pixel = le16_to_cpup(raw++);
		u32 rb = (pixel << 8 & 0xf80000) | (pixel << 3 & 0x0000f8);
		u32 g = pixel << 5 & 0x00fc00;

		/* The top bits repeat below, so that white stays white. */
		*line++ = cpu_to_le32(rb | (rb >> 5 & 0x070007) | g | (g >> 6 & 0x000300));
	}
}

static void sdbi_widen_rgb888(__le32 *line, const u8 *raw, unsigned int count)
{
	for (; count; count--, raw += 3)
		*line++ = cpu_to_le32(raw[2] << 16 | raw[1] << 8 | raw[0]);
}

static void sdbi_swap_red_blue(__le32 *line, unsigned int count)
{
	for (; count; count--, line++)
		*line = cpu_to_le32(swab32(le32_to_cpup(line)) >> 8);
}

static void sdbi_apply_gamma(u8 *line, const struct sdbi_gamma *gamma, unsigned int count)
{
	for (; count; count--, line += 4) {
		line[0] = gamma->blue[line[0]];
		line[1] = gamma->green[line[1]];
		line[2] = gamma->red[line[2]];
	}
}

/*
 * Copies columns @x1 to @x2 of row @y without converting them. Pixels outside
 * the picture are set to zero; they end up beside the glass.
 */
static void sdbi_read_raw(const struct sdbi_reader *reader, void *line, int x1, int x2, int y)
{
	const struct sdbi_source *src = reader->src;
	int first = max(x1, 0);
	unsigned int count = min(x2, reader->width) - first;
	bool outside = y < 0 || y >= reader->height;

	if (outside || count != x2 - x1)
		memset(line, 0, (x2 - x1) * reader->cpp);
	if (!outside)
		iosys_map_memcpy_from(line + (first - x1) * reader->cpp, &src->map,
				      (size_t)y * src->pitch + first * reader->cpp,
				      count * reader->cpp);
}

/* Reads columns @x1 to @x2 of row @y, which may reach one pixel beyond the picture. */
void sdbi_read_xrgb8888(const struct sdbi_reader *reader, void *line, int x1, int x2, int y)
{
	unsigned int count = x2 - x1;
	void *raw = reader->buffers->raw;

	sdbi_read_raw(reader, reader->cpp == 4 ? line : raw, x1, x2, y);
	if (reader->cpp == 2)
		sdbi_widen_rgb565(line, raw, count);
	else if (reader->cpp == 3)
		sdbi_widen_rgb888(line, raw, count);

	if (reader->blue_first)
		sdbi_swap_red_blue(line, count);
	if (reader->src->gamma)
		sdbi_apply_gamma(line, reader->src->gamma, count);
	if (reader->src->dither)
		sdbi_dither_row(line, count, reader->layout, reader->src->orientation, x1, y);
}

static void sdbi_swap_bytes(u32 *line, unsigned int pairs)
{
	for (; pairs; pairs--, line++)
		*line = swahb32(*line);
}

static void sdbi_narrow(__be32 *line, const __le32 *wide, unsigned int pairs)
{
	for (; pairs; pairs--, wide += 2) {
		/* One pixel in each half of a word, so that each step serves both */
		u32 left = le32_to_cpu(wide[0]), right = le32_to_cpu(wide[1]);
		u32 rg = (left << 8 & 0xffff0000) | (right >> 8 & 0xffff);
		u32 gb = left << 16 | (right & 0xffff);

		*line++ = cpu_to_be32((rg & 0xf800f800) | (rg << 3 & 0x07e007e0) |
				      (gb >> 3 & 0x001f001f));
	}
}

/* The same, but in big-endian RGB565. @line must have room for whole pairs. */
void sdbi_read_rgb565be(const struct sdbi_reader *reader, void *line, int x1, int x2, int y)
{
	unsigned int pairs = DIV_ROUND_UP(x2 - x1, 2);
	bool neon = SDBI_NEON && reader->neon;
	unsigned int blocks = neon ? 2 * pairs / SDBI_NEON_PIXELS : 0;
	unsigned int done = blocks * SDBI_NEON_PIXELS / 2;
	__le32 *wide = reader->buffers->wide;

	/* Dithering would leave these pixels as they are. */
	if (reader->src->fourcc == DRM_FORMAT_RGB565 && !reader->src->gamma) {
		sdbi_read_raw(reader, line, x1, x2, y);
		if (blocks)
			sdbi_swap_bytes_neon(line, blocks);
		sdbi_swap_bytes(line + done * sizeof(u32), pairs - done);
	} else {
		sdbi_read_xrgb8888(reader, wide, x1, x2, y);
		if (blocks)
			sdbi_narrow_neon(line, (const u8 *)wide, blocks);
		sdbi_narrow(line + done * sizeof(u32), wide + 2 * done, pairs - done);
	}
}
