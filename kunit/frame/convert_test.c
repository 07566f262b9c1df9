// SPDX-License-Identifier: GPL-2.0-or-later

#include <linux/unaligned.h>

#include <drm/drm_format_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_mode.h>

#include "common.h"
#include "frame/convert.h"

#define UNTOUCHED	0x5a

struct wire_case {
	const char *name;
	enum sdbi_format format;
	u8 bytes[6];
};

/* The pixels 0x1357f9 and 0xeca864 */
static const struct wire_case wire_cases[] = {
	{ "RGB444", SDBI_RGB444, { 0x15, 0xfe, 0xa6 } },
	{ "XRGB4444", SDBI_XRGB4444, { 0x01, 0x5f, 0x0e, 0xa6 } },
	{ "RGB565", SDBI_RGB565, { 0x12, 0xbf, 0xed, 0x4c } },
	{ "RGB666", SDBI_RGB666, { 0x10, 0x54, 0xf8, 0xec, 0xa8, 0x64 } },
};

KUNIT_ARRAY_PARAM_DESC(wire, wire_cases, name);

static u8 *convert_all(struct kunit *test, enum sdbi_format format, void *pixels, int width,
		       int height)
{
	struct drm_rect all = DRM_RECT_INIT(0, 0, width, height);
	struct sdbi_source src = { .pitch = width * 4, .fourcc = DRM_FORMAT_XRGB8888 };
	struct sdbi_layout layout;
	u8 *dst;

	iosys_map_set_vaddr(&src.map, pixels);
	sdbi_layout_init(&layout, format, &all);
	dst = sdbi_test_alloc(test, layout.pitch * height);
	sdbi_convert(dst, &layout, &src, &all,
		     sdbi_test_alloc(test, sizeof(struct sdbi_row_buffers)));

	return dst;
}

static void pairs_lie_on_the_wire_as_in_the_datasheets(struct kunit *test)
{
	__le32 pixels[] = { cpu_to_le32(0xff1357f9), cpu_to_le32(0xffeca864) };
	const struct wire_case *c = test->param_value;

	KUNIT_EXPECT_MEMEQ(test, convert_all(test, c->format, pixels, 2, 1), c->bytes,
			   sizeof(c->bytes));
}

static void conversion_equals_the_kernels(struct kunit *test)
{
	struct drm_framebuffer fb = {
		.format = drm_format_info(DRM_FORMAT_XRGB8888),
		.pitches = { 240 * 4 },
	};
	struct drm_format_conv_state state = DRM_FORMAT_CONV_STATE_INIT;
	struct drm_rect all = DRM_RECT_INIT(0, 0, 240, 64);
	unsigned int count = all.x2 * all.y2;
	struct iosys_map src = IOSYS_MAP_INIT_VADDR(sdbi_test_noise(test, count * 4));
	struct iosys_map dst = IOSYS_MAP_INIT_VADDR(sdbi_test_alloc(test, count * 3));
	u8 *rgb565 = convert_all(test, SDBI_RGB565, src.vaddr, all.x2, all.y2);
	u8 *rgb666 = convert_all(test, SDBI_RGB666, src.vaddr, all.x2, all.y2);
	unsigned int wrong = 0;

	drm_fb_xrgb8888_to_rgb565be(&dst, NULL, &src, &fb, &all, &state);
	KUNIT_EXPECT_EQ(test, memcmp(rgb565, dst.vaddr, count * 2), 0);

	drm_fb_xrgb8888_to_rgb888(&dst, NULL, &src, &fb, &all, &state);
	for (unsigned int i = 0; i < count * 3; i += 3)
		wrong += get_unaligned_be24(rgb666 + i) !=
			 (get_unaligned_le24(dst.vaddr + i) & 0xfcfcfc);
	KUNIT_EXPECT_EQ(test, wrong, 0);

	drm_format_conv_state_release(&state);
}

/* A source pixel as 0xRRGGBB, by the definitions in drm_fourcc.h */
static u32 source_pixel(const struct sdbi_source *src, int x, int y)
{
	const u8 *bytes = src->map.vaddr + y * src->pitch +
			  x * drm_format_info(src->fourcc)->cpp[0];
	u32 word = get_unaligned_le16(bytes);
	u8 high, green, low;

	if (src->fourcc == DRM_FORMAT_RGB565 || src->fourcc == DRM_FORMAT_BGR565) {
		high = (word >> 11) * 33 / 4;
		green = (word >> 5 & 63) * 65 / 16;
		low = (word & 31) * 33 / 4;
	} else {
		high = bytes[2];
		green = bytes[1];
		low = bytes[0];
	}

	switch (src->fourcc) {
	case DRM_FORMAT_XBGR8888:
	case DRM_FORMAT_ABGR8888:
	case DRM_FORMAT_BGR888:
	case DRM_FORMAT_BGR565:
		swap(high, low);
	}

	if (src->gamma)
		return src->gamma->red[high] << 16 | src->gamma->green[green] << 8 |
		       src->gamma->blue[low];

	return high << 16 | green << 8 | low;
}

/* Whether pixel @column of a row in wire format is @rgb, cut to that format's depth */
static bool wire_pixel_is(const u8 *row, enum sdbi_format format, int column, u32 rgb)
{
	u8 r = rgb >> 16, g = rgb >> 8, b = rgb;
	u32 rgb565 = (r / 8) << 11 | (g / 4) << 5 | b / 8;
	u32 rgb444 = (r / 16) << 8 | (g / 16) << 4 | b / 16;

	switch (format) {
	case SDBI_RGB444:
		return (get_unaligned_be24(row + column / 2 * 3) >> (column % 2 ? 0 : 12) &
			0xfff) == rgb444;
	case SDBI_XRGB4444:
		return get_unaligned_be16(row + column * 2) == rgb444;
	case SDBI_RGB565:
		return get_unaligned_be16(row + column * 2) == rgb565;
	default:
		return get_unaligned_be24(row + column * 3) == (rgb & 0xfcfcfc);
	}
}

static void check_conversion(struct kunit *test, const u8 *dst, const struct sdbi_layout *layout,
			     const struct sdbi_source *src, const struct drm_rect *clip,
			     const struct drm_rect *area, unsigned int rotation)
{
	for (int y = 0; y < layout->height; y++) {
		const u8 *row = dst + y * layout->pitch;

		for (int column = 0; column < 2 * layout->pairs; column++) {
			struct drm_rect at = DRM_RECT_INIT(column - layout->lead, y, 1, 1);
			bool on_glass = at.x1 >= 0 && at.x1 < layout->width;
			bool written = column / 2 >= area->x1 && column / 2 < area->x2 &&
				       y >= area->y1 && y < area->y2;

			if (rotation & (DRM_MODE_ROTATE_90 | DRM_MODE_ROTATE_270))
				drm_rect_rotate_inv(&at, layout->height, layout->width, rotation);
			else
				drm_rect_rotate_inv(&at, layout->width, layout->height, rotation);

			if (written) {
				u32 rgb = on_glass ? source_pixel(src, at.x1, at.y1) : 0;
				bool right = wire_pixel_is(row, layout->format, column, rgb);

				KUNIT_ASSERT_TRUE_MSG(test, right, "at %d, %d", column, y);
			} else {
				KUNIT_ASSERT_EQ(test, row[column / 2 * layout->pair_bytes],
						UNTOUCHED);
				KUNIT_ASSERT_FALSE(test, drm_rect_intersect(&at, clip));
			}
		}
	}
}

static unsigned int random_rotation(struct kunit *test)
{
	return DRM_MODE_ROTATE_0 << sdbi_test_random(test, 0, 3) |
	       DRM_MODE_REFLECT_X * sdbi_test_random(test, 0, 3);
}

static void any_clip_lands_where_drm_rect_puts_it(struct kunit *test)
{
	const int side = 100, size = (side + 2) * (side + 2) * 4;
	struct sdbi_gamma *gamma = sdbi_test_noise(test, sizeof(*gamma));
	struct sdbi_row_buffers *buffers = sdbi_test_noise(test, sizeof(*buffers));
	u8 *pixels = sdbi_test_noise(test, size), *dst = sdbi_test_alloc(test, size);

	gamma->red[0] = 0;
	gamma->green[0] = 0;
	gamma->blue[0] = 0;

	/* Mostly small glass, where the edges are; now and then one large enough for NEON */
	for (int round = 0; round < 3000; round++) {
		int most = round % 16 ? 16 : side;
		struct drm_rect clip, area, glass = sdbi_test_random_rect(test, most, most);
		unsigned int rotation = random_rotation(test);
		struct sdbi_source src = {
			.map = IOSYS_MAP_INIT_VADDR(pixels + sdbi_test_random(test, 0, 7)),
			.pitch = side * 4 + sdbi_test_random(test, 0, 5),
			.fourcc = sdbi_fourccs[sdbi_test_random(test, 0, SDBI_NUM_FOURCCS - 1)],
			.orientation = sdbi_orientation(rotation),
			.gamma = sdbi_test_random(test, 0, 3) ? NULL : gamma,
		};
		struct sdbi_layout layout;

		if (most == side)
			drm_rect_init(&glass, glass.x1 % 4, 0, side - 3 - glass.x2 % 4,
				      side - glass.y2 % 4);
		sdbi_layout_init(&layout, sdbi_test_random(test, SDBI_RGB444, SDBI_RGB666), &glass);
		if (src.orientation & SDBI_TRANSPOSE)
			clip = sdbi_test_random_rect(test, layout.height, layout.width);
		else
			clip = sdbi_test_random_rect(test, layout.width, layout.height);

		memset(dst, UNTOUCHED, layout.pitch * layout.height);
		area = sdbi_convert(dst, &layout, &src, &clip, buffers);
		check_conversion(test, dst, &layout, &src, &clip, &area, rotation);
	}
}

/* Returns @channel (0 is blue) of pixel @column, and its depth in @bits. */
static unsigned int wire_level(const u8 *row, enum sdbi_format format, int column,
			       unsigned int channel, unsigned int *bits)
{
	switch (format) {
	case SDBI_RGB444:
		*bits = 4;
		return get_unaligned_be24(row + column / 2 * 3) >> (column % 2 ? 0 : 12) >>
		       4 * channel & 0xf;
	case SDBI_XRGB4444:
		*bits = 4;
		return get_unaligned_be16(row + column * 2) >> 4 * channel & 0xf;
	case SDBI_RGB565:
		*bits = channel == 1 ? 6 : 5;
		return get_unaligned_be16(row + column * 2) >> (channel ? 6 * channel - 1 : 0) &
		       GENMASK(*bits - 1, 0);
	default:
		*bits = 6;
		return row[column * 3 + 2 - channel] >> 2;
	}
}

static void check_tile(struct kunit *test, const u8 *dst, const struct sdbi_layout *layout,
		       unsigned int channel, unsigned int value)
{
	unsigned int bits, sum = 0, lowest = U8_MAX, highest = 0;
	bool in_format;

	for (int i = 0; i < 16; i++) {
		unsigned int level = wire_level(dst + i / 4 * layout->pitch, layout->format, i % 4,
						channel, &bits);

		sum += level * 255;
		lowest = min(lowest, level);
		highest = max(highest, level);
	}

	/* The mean is off by at most one step of the 8-bit value. */
	KUNIT_ASSERT_LE(test, abs_diff(sum / ((1U << bits) - 1), 16 * value), 16);

	in_format = value >> bits == value % (256 >> bits);
	KUNIT_ASSERT_LE_MSG(test, highest - lowest, !in_format, "value %u", value);
	if (in_format)
		KUNIT_ASSERT_EQ(test, lowest, value >> (8 - bits));
}

static void dither_keeps_the_mean_and_the_formats_own_colours(struct kunit *test)
{
	struct sdbi_row_buffers *buffers = sdbi_test_alloc(test, sizeof(*buffers));
	struct drm_rect all = DRM_RECT_INIT(0, 0, 4, 4);
	const struct wire_case *c = test->param_value;
	u8 *dst = sdbi_test_alloc(test, 4 * 16);
	struct sdbi_layout layout;
	__le32 row[4];
	struct sdbi_source src = {
		.map = IOSYS_MAP_INIT_VADDR(row),
		.fourcc = DRM_FORMAT_XRGB8888,
		.dither = true,
	};

	sdbi_layout_init(&layout, c->format, &all);

	for (unsigned int value = 0; value <= U8_MAX; value++) {
		u8 channels[] = { value, ~value, value * 7, U8_MAX };

		for (int x = 0; x < ARRAY_SIZE(row); x++)
			memcpy(&row[x], channels, sizeof(channels));
		sdbi_convert(dst, &layout, &src, &all, buffers);

		for (unsigned int channel = 0; channel < 3; channel++)
			check_tile(test, dst, &layout, channel, channels[channel]);
	}
}

/* A plain picture looks the same in every orientation, so no clip of it may change the glass. */
static void dither_is_fixed_to_the_glass(struct kunit *test)
{
	struct sdbi_row_buffers *buffers = sdbi_test_alloc(test, sizeof(*buffers));
	const int side = 48, size = (side + 2) * side * 4;
	u8 *first = sdbi_test_alloc(test, size), *again = sdbi_test_alloc(test, size);
	const struct wire_case *c = test->param_value;
	struct sdbi_source src = {
		.map = IOSYS_MAP_INIT_VADDR(sdbi_test_alloc(test, side * 4)),
		.fourcc = DRM_FORMAT_XRGB8888,
		.dither = true,
	};

	for (int round = 0; round < 300; round++) {
		struct drm_rect clip, glass = sdbi_test_random_rect(test, side, side);
		struct sdbi_layout layout;

		if (round % 8 == 0)
			drm_rect_init(&glass, 1, 0, side - 1, side - 2);
		sdbi_layout_init(&layout, c->format, &glass);
		memset(src.map.vaddr, sdbi_test_random(test, 0, U8_MAX), side * 4);

		src.orientation = 0;
		drm_rect_init(&clip, 0, 0, layout.width, layout.height);
		sdbi_convert(first, &layout, &src, &clip, buffers);
		memcpy(again, first, layout.pitch * layout.height);

		src.orientation = sdbi_orientation(random_rotation(test));
		if (src.orientation & SDBI_TRANSPOSE)
			clip = sdbi_test_random_rect(test, layout.height, layout.width);
		else
			clip = sdbi_test_random_rect(test, layout.width, layout.height);
		sdbi_convert(again, &layout, &src, &clip, buffers);
		KUNIT_ASSERT_EQ(test, memcmp(first, again, layout.pitch * layout.height), 0);
	}
}

static struct kunit_case sdbi_convert_cases[] = {
	KUNIT_CASE_PARAM(pairs_lie_on_the_wire_as_in_the_datasheets, wire_gen_params),
	KUNIT_CASE(conversion_equals_the_kernels),
	KUNIT_CASE(any_clip_lands_where_drm_rect_puts_it),
	KUNIT_CASE_PARAM(dither_keeps_the_mean_and_the_formats_own_colours, wire_gen_params),
	KUNIT_CASE_PARAM(dither_is_fixed_to_the_glass, wire_gen_params),
	{ }
};

static struct kunit_suite sdbi_convert_suite = {
	.name = "sitronix-dbi-convert",
	.init = sdbi_test_init,
	.test_cases = sdbi_convert_cases,
};

kunit_test_suite(sdbi_convert_suite);
