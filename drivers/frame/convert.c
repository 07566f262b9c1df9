// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Conversion from a client's framebuffer to the wire format, in scan order.
 *
 * The source is read row by row into line buffers. Pixel pairs are then packed
 * from one buffer, or from two if the picture is rotated by 90 or 270 degrees.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/minmax.h>

#include "frame/convert.h"
#include "frame/neon.h"

/* Packs @count pairs, each of one pixel from @left and one from @right. */
typedef void (*sdbi_pack_fn)(u8 *dst, long dst_step, const void *left, const void *right,
			     long src_step, unsigned int count);

static __always_inline void sdbi_pack(u8 *dst, long dst_step, const void *left,
				      const void *right, long src_step, unsigned int count,
				      void (*put)(u8 *dst, u32 left, u32 right))
{
	for (; count; count--, dst += dst_step, left += src_step, right += src_step)
		put(dst, le32_to_cpup(left), le32_to_cpup(right));
}

static __always_inline u32 sdbi_to_rgb444(u32 xrgb)
{
	return (xrgb >> 12 & 0xf00) | (xrgb >> 8 & 0x0f0) | (xrgb >> 4 & 0x00f);
}

static __always_inline void sdbi_put_rgb444(u8 *dst, u32 left, u32 right)
{
	u32 pair = sdbi_to_rgb444(left) << 12 | sdbi_to_rgb444(right);

	dst[0] = pair >> 16;
	dst[1] = pair >> 8;
	dst[2] = pair;
}

static __always_inline void sdbi_put_xrgb4444(u8 *dst, u32 left, u32 right)
{
	*(__be32 *)dst = cpu_to_be32(sdbi_to_rgb444(left) << 16 | sdbi_to_rgb444(right));
}

static __always_inline void sdbi_put_rgb666(u8 *dst, u32 left, u32 right)
{
	__be16 *words = (__be16 *)dst;

	words[0] = cpu_to_be16(left >> 8 & 0xfcfc);
	words[1] = cpu_to_be16((left << 8 & 0xfc00) | (right >> 16 & 0x00fc));
	words[2] = cpu_to_be16(right & 0xfcfc);
}

#define SDBI_DEFINE_PACK(name)								\
static void sdbi_pack_##name(u8 *dst, long dst_step, const void *left,			\
			     const void *right, long src_step, unsigned int count)	\
{											\
	sdbi_pack(dst, dst_step, left, right, src_step, count, sdbi_put_##name);	\
}

SDBI_DEFINE_PACK(rgb444)
SDBI_DEFINE_PACK(xrgb4444)
SDBI_DEFINE_PACK(rgb666)

/* RGB565 is read in its final form, and only has to be put in place. */
static void sdbi_pack_rgb565(u8 *dst, long dst_step, const void *left, const void *right,
			     long src_step, unsigned int count)
{
	/* With two line buffers, one word from each gives two pairs. */
	for (; src_step == sizeof(u16) && count >= 2; count -= 2, left += 4, right += 4) {
		u32 lefts = le32_to_cpup(left), rights = le32_to_cpup(right);

		*(__le32 *)dst = cpu_to_le32((lefts & 0xffff) | rights << 16);
		*(__le32 *)(dst + dst_step) = cpu_to_le32(lefts >> 16 | (rights & 0xffff0000));
		dst += 2 * dst_step;
	}

	for (; count; count--, dst += dst_step, left += src_step, right += src_step)
		*(__le32 *)dst = cpu_to_le32(le16_to_cpup(left) | (u32)le16_to_cpup(right) << 16);
}

/* The same, from two line buffers */
static void sdbi_pack_rgb565_neon(u8 *dst, long dst_step, const void *left, const void *right,
				  long src_step, unsigned int count)
{
	long done = round_down(count, SDBI_NEON_PIXELS);

	if (done)
		sdbi_pair_up_neon(dst, dst_step, left, right, done / SDBI_NEON_PIXELS);
	sdbi_pack_rgb565(dst + done * dst_step, dst_step, left + done * src_step,
			 right + done * src_step, src_step, count - done);
}

static const sdbi_pack_fn sdbi_packers[] = {
	[SDBI_RGB444] = sdbi_pack_rgb444,
	[SDBI_XRGB4444] = sdbi_pack_xrgb4444,
	[SDBI_RGB565] = sdbi_pack_rgb565,
	[SDBI_RGB666] = sdbi_pack_rgb666,
};

static void sdbi_reflect_range(int *from, int *to, int size)
{
	int end = size - *from;

	*from = size - *to;
	*to = end;
}

/**
 * sdbi_convert() - Convert and rotate a part of a client's picture
 * @dst: a buffer laid out as @layout says
 * @layout: the glass
 * @src: the picture, which has the size of the glass once it is rotated
 * @clip: the part of @src to convert, not empty and inside the picture
 * @buffers: working space
 *
 * Context: may sleep.
 * Return: what was written of @dst, in pairs and rows.
 */
struct drm_rect sdbi_convert(u8 *dst, const struct sdbi_layout *layout,
			     const struct sdbi_source *src, const struct drm_rect *clip,
			     struct sdbi_row_buffers *buffers)
{
	bool is_565 = layout->format == SDBI_RGB565;
	void (*read)(const struct sdbi_reader *reader, void *line, int x1, int x2, int y) =
		is_565 ? sdbi_read_rgb565be : sdbi_read_xrgb8888;
	sdbi_pack_fn pack = sdbi_packers[layout->format];
	unsigned int line_cpp = is_565 ? 2 : 4;
	bool transpose = src->orientation & SDBI_TRANSPOSE;
	bool reflect_x = src->orientation & SDBI_REFLECT_X;
	bool reflect_y = src->orientation & SDBI_REFLECT_Y;
	struct sdbi_reader reader = {
		.src = src,
		.layout = layout,
		.width = transpose ? layout->height : layout->width,
		.height = transpose ? layout->width : layout->height,
		.buffers = buffers,
	};
	long x_step = reflect_x ? -(long)layout->pair_bytes : layout->pair_bytes;
	long y_step = reflect_y ? -(long)layout->pitch : layout->pitch;
	struct drm_rect area = *clip;
	void *first = buffers->line[0];
	void *second = transpose ? buffers->line[1] : first + line_cpp;
	const void *left = reflect_x ? second : first;
	const void *right = reflect_x ? first : second;
	int from, to, y;

	if (transpose) {
		swap(area.x1, area.y1);
		swap(area.x2, area.y2);
	}
	if (reflect_x)
		sdbi_reflect_range(&area.x1, &area.x2, layout->width);
	if (reflect_y)
		sdbi_reflect_range(&area.y1, &area.y2, layout->height);

	area.x1 = (area.x1 + layout->lead) / 2;
	area.x2 = DIV_ROUND_UP(area.x2 + layout->lead, 2);

	/* The source's columns, or its rows if it is transposed, that make up those pairs */
	from = 2 * area.x1 - layout->lead;
	to = 2 * area.x2 - layout->lead;
	if (reflect_x)
		sdbi_reflect_range(&from, &to, layout->width);

	dst += (reflect_y ? area.y2 - 1 : area.y1) * layout->pitch +
	       (reflect_x ? area.x2 - 1 : area.x1) * layout->pair_bytes;

	sdbi_reader_begin(&reader, is_565 ? drm_rect_width(clip) * drm_rect_height(clip) : 0);
	if (transpose) {
		if (SDBI_NEON && reader.neon)
			pack = sdbi_pack_rgb565_neon;
		for (y = from; y < to; y += 2, dst += x_step) {
			read(&reader, first, clip->x1, clip->x2, y);
			read(&reader, second, clip->x1, clip->x2, y + 1);
			pack(dst, y_step, left, right, line_cpp, drm_rect_height(&area));
			sdbi_reader_advance(&reader, 2 * drm_rect_width(clip));
		}
	} else if (is_565 && !reflect_x) {
		for (y = clip->y1; y < clip->y2; y++, dst += y_step) {
			read(&reader, dst, from, to, y);
			sdbi_reader_advance(&reader, to - from);
		}
	} else {
		for (y = clip->y1; y < clip->y2; y++, dst += y_step) {
			read(&reader, first, from, to, y);
			pack(dst, x_step, left, right, 2 * line_cpp, drm_rect_width(&area));
			sdbi_reader_advance(&reader, to - from);
		}
	}
	sdbi_reader_end(&reader);

	return area;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_convert);
