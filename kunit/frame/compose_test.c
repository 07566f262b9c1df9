// SPDX-License-Identifier: GPL-2.0-or-later

#include <linux/vmalloc.h>

#include <drm/drm_blend.h>
#include <drm/drm_fourcc.h>

#include "common.h"
#include "frame/compose.h"
#include "frame/orientation.h"

#define WIDTH		44
#define HEIGHT		20
#define MEMORY_BYTES	SZ_256K

static const struct drm_rect screen = { 0, 0, WIDTH, HEIGHT };
static const struct sdbi_viewport unscaled = { WIDTH, HEIGHT, { 0, 0, WIDTH, HEIGHT } };

/* vmalloc() leaves a hole after each area, so a read beyond @memory faults. */
static struct {
	u8 *memory;
	struct sdbi_canvas *one;
	struct sdbi_canvas *other;
} bench;

static int compose_init(struct kunit *test)
{
	int ret = sdbi_test_init(test);

	bench.memory = vmalloc(MEMORY_BYTES);
	bench.one = sdbi_canvas_create(WIDTH, HEIGHT);
	bench.other = sdbi_canvas_create(WIDTH, HEIGHT);
	if (ret || !bench.memory || !bench.one || !bench.other)
		return -ENOMEM;

	memcpy(bench.memory, sdbi_test_noise(test, MEMORY_BYTES), MEMORY_BYTES);

	return 0;
}

static void compose_exit(struct kunit *test)
{
	vfree(bench.memory);
	vfree(bench.one);
	vfree(bench.other);
}

static u32 pixel_at(const struct sdbi_canvas *canvas, int x, int y)
{
	return le32_to_cpu(canvas->pixels[y * WIDTH + x]) & 0xffffff;
}

static void assert_canvases_equal(struct kunit *test, const struct sdbi_layer *layer)
{
	for (int i = 0; i < WIDTH * HEIGHT; i++)
		if (pixel_at(bench.one, i, 0) != pixel_at(bench.other, i, 0))
			KUNIT_ASSERT_EQ_MSG(test, pixel_at(bench.one, i, 0),
					    pixel_at(bench.other, i, 0), "%p4cc at %d, %d",
					    &layer->fourcc, i % WIDTH, i / WIDTH);
}

/* An opaque picture, whose planes are packed against the end of the memory */
static struct sdbi_layer picture(u32 fourcc, int width, int height)
{
	const struct drm_format_info *info = drm_format_info(fourcc);
	u8 *end = bench.memory + MEMORY_BYTES;
	struct sdbi_layer layer = {
		.fourcc = fourcc,
		.matrix = sdbi_yuv_matrix(DRM_COLOR_YCBCR_BT601, DRM_COLOR_YCBCR_FULL_RANGE),
		.blend_mode = DRM_MODE_BLEND_PIXEL_NONE,
		.alpha = U8_MAX,
	};

	for (int i = info->num_planes - 1; i >= 0; i--) {
		int samples = round_up(width, info->hsub) / (i ? info->hsub : 1);

		layer.pitches[i] = samples * info->cpp[i];
		end -= layer.pitches[i] * DIV_ROUND_UP(height, i ? info->vsub : 1);
		iosys_map_set_vaddr(&layer.maps[i], end);
	}

	return layer;
}

static void stretch(struct sdbi_layer *layer, int width, int height)
{
	struct drm_rect src = DRM_RECT_INIT(0, 0, width << 16, height << 16);

	sdbi_layer_place(layer, &src, &screen, &unscaled);
}

/* Any part of @size samples, and a place for it of which some is inside a mode of @mode */
static void random_range(struct kunit *test, int size, int mode, int *src1, int *src2, int *dst1,
			 int *dst2)
{
	bool whole = sdbi_test_random(test, 0, 1);
	int least, most, length;

	*src1 = whole ? 0 : sdbi_test_random(test, 0, (size - 1) << 16);
	*src2 = whole ? size << 16 : sdbi_test_random(test, *src1 + (1 << 16), size << 16);

	least = DIV_ROUND_UP(*src2 - *src1, SDBI_MAX_SCALE << 16);
	most = (*src2 - *src1) * SDBI_MAX_SCALE >> 16;
	length = sdbi_test_random(test, least, max(least, most >> sdbi_test_random(test, 0, 6)));
	if (!sdbi_test_random(test, 0, 7))
		length = (*src2 - *src1) >> 16;

	*dst1 = sdbi_test_random(test, 1 - length, mode - 1) / 2;
	*dst2 = *dst1 + length;
}

static struct sdbi_layer random_layer(struct kunit *test, int width, int height)
{
	u32 fourcc = sdbi_layer_fourcc(sdbi_test_random(test, 0, SDBI_NUM_LAYER_FOURCCS - 1));
	struct sdbi_layer layer = picture(fourcc, width, height);
	struct sdbi_viewport viewport = unscaled;
	struct drm_rect src, dst;

	if (!sdbi_test_random(test, 0, 2))
		KUNIT_ASSERT_TRUE(test, sdbi_viewport_fit(&viewport, sdbi_test_random(test, 6, 352),
							  sdbi_test_random(test, 3, 160),
							  WIDTH, HEIGHT));

	layer.matrix = sdbi_yuv_matrix(sdbi_test_random(test, 0, 1), sdbi_test_random(test, 0, 1));
	layer.blend_mode = sdbi_test_random(test, 0, 2);
	layer.alpha = min(sdbi_test_random(test, 1, 600), 255);
	layer.nearest = !sdbi_test_random(test, 0, 3);
	layer.orientation = sdbi_test_random(test, 0, 7);

	if (layer.orientation & SDBI_TRANSPOSE) {
		random_range(test, width, viewport.height, &src.x1, &src.x2, &dst.y1, &dst.y2);
		random_range(test, height, viewport.width, &src.y1, &src.y2, &dst.x1, &dst.x2);
	} else {
		random_range(test, width, viewport.width, &src.x1, &src.x2, &dst.x1, &dst.x2);
		random_range(test, height, viewport.height, &src.y1, &src.y2, &dst.y1, &dst.y2);
	}
	sdbi_layer_place(&layer, &src, &dst, &viewport);

	return layer;
}

static void the_fast_path_equals_the_reference(struct kunit *test)
{
	struct sdbi_layer ground = picture(DRM_FORMAT_XRGB8888, WIDTH, HEIGHT);

	stretch(&ground, WIDTH, HEIGHT);
	bench.other->neon = false;

	for (int round = 0; round < 1000; round++) {
		int width = sdbi_test_random(test, 1, round % 16 ? 200 : SDBI_MAX_SOURCE_SIDE);
		int height = sdbi_test_random(test, 1, width > 200 ? 16 : 100);
		struct sdbi_layer layers[] = { ground, random_layer(test, width, height) };

		sdbi_compose(bench.one, layers, 2, &screen);
		sdbi_compose(bench.other, layers, 2, &screen);
		assert_canvases_equal(test, &layers[1]);
	}
}

static void scribble(struct kunit *test, const struct sdbi_layer *layer,
		     const struct drm_rect *clip)
{
	const struct drm_format_info *info = drm_format_info(layer->fourcc);

	for (int i = 0; i < info->num_planes; i++) {
		int hsub = i ? info->hsub : 1, vsub = i ? info->vsub : 1;
		int from = round_down(clip->x1, info->hsub) / hsub * info->cpp[i];
		int to = round_up(clip->x2, info->hsub) / hsub * info->cpp[i];

		for (int y = clip->y1 / vsub; y < DIV_ROUND_UP(clip->y2, vsub); y++) {
			u8 *row = layer->maps[i].vaddr + y * layer->pitches[i];

			for (int x = from; x < to; x++)
				row[x] ^= 0x80;
		}
	}
}

static void drawing_the_damage_equals_drawing_all(struct kunit *test)
{
	for (int round = 0; round < 600; round++) {
		int width = sdbi_test_random(test, 1, 60), height = sdbi_test_random(test, 1, 40);
		struct sdbi_layer layer = random_layer(test, width, height);
		struct drm_rect clip = sdbi_test_random_rect(test, width, height);

		sdbi_compose(bench.one, &layer, 1, &screen);
		scribble(test, &layer, &clip);
		clip = sdbi_layer_damage(&layer, clip);
		if (drm_rect_visible(&clip))
			sdbi_compose(bench.one, &layer, 1, &clip);

		sdbi_compose(bench.other, &layer, 1, &screen);
		assert_canvases_equal(test, &layer);
	}
}

struct format_case {
	const char *name;
	u32 fourcc;
	u8 planes[SDBI_FORMAT_PLANES][8];
};

/* Two pixels nearest to 0xff8208, as drm_fourcc.h has them. In JFIF that is 153, 46, 200. */
static const struct format_case format_cases[] = {
	{ "XRGB8888", DRM_FORMAT_XRGB8888, { { 8, 130, 255, 1, 8, 130, 255, 1 } } },
	{ "ARGB8888", DRM_FORMAT_ARGB8888, { { 8, 130, 255, 1, 8, 130, 255, 1 } } },
	{ "XBGR8888", DRM_FORMAT_XBGR8888, { { 255, 130, 8, 1, 255, 130, 8, 1 } } },
	{ "ABGR8888", DRM_FORMAT_ABGR8888, { { 255, 130, 8, 1, 255, 130, 8, 1 } } },
	{ "RGB888", DRM_FORMAT_RGB888, { { 8, 130, 255, 8, 130, 255 } } },
	{ "BGR888", DRM_FORMAT_BGR888, { { 255, 130, 8, 255, 130, 8 } } },
	{ "RGB565", DRM_FORMAT_RGB565, { { 0x01, 0xfc, 0x01, 0xfc } } },
	{ "BGR565", DRM_FORMAT_BGR565, { { 0x1f, 0x0c, 0x1f, 0x0c } } },
	{ "ARGB1555", DRM_FORMAT_ARGB1555, { { 0x01, 0x7e, 0x01, 0xfe } } },
	{ "NV12", DRM_FORMAT_NV12, { { 153, 153 }, { 46, 200 } } },
	{ "NV21", DRM_FORMAT_NV21, { { 153, 153 }, { 200, 46 } } },
	{ "YUV420", DRM_FORMAT_YUV420, { { 153, 153 }, { 46 }, { 200 } } },
	{ "YVU420", DRM_FORMAT_YVU420, { { 153, 153 }, { 200 }, { 46 } } },
	{ "YUYV", DRM_FORMAT_YUYV, { { 153, 46, 153, 200 } } },
	{ "UYVY", DRM_FORMAT_UYVY, { { 46, 153, 200, 153 } } },
};

KUNIT_ARRAY_PARAM_DESC(format, format_cases, name);

static void each_format_has_its_channels_in_order(struct kunit *test)
{
	const struct format_case *c = test->param_value;
	struct sdbi_layer layer = picture(c->fourcc, 2, 1);
	u32 wanted = drm_format_info(c->fourcc)->is_yuv ? 0xfe8208 :
		     c->fourcc == DRM_FORMAT_ARGB1555 ? 0xff8408 : 0xff8208;

	for (int i = 0; i < drm_format_info(c->fourcc)->num_planes; i++)
		memcpy(layer.maps[i].vaddr, c->planes[i], layer.pitches[i]);
	stretch(&layer, 2, 1);
	sdbi_compose(bench.one, &layer, 1, &screen);

	for (int x = 0; x < WIDTH; x++)
		KUNIT_ASSERT_EQ(test, pixel_at(bench.one, x, 0), wanted);
}

static void rotation_is_as_drm_rect_has_it(struct kunit *test)
{
	for (int i = 0; i < 16; i++) {
		unsigned int rotation = DRM_MODE_ROTATE_0 << i % 4 | DRM_MODE_REFLECT_X * (i / 4);
		int width = i % 2 ? HEIGHT : WIDTH, height = i % 2 ? WIDTH : HEIGHT;
		struct sdbi_layer layer = picture(DRM_FORMAT_XRGB8888, width, height);
		const __le32 *pixels = layer.maps[0].vaddr;

		layer.orientation = sdbi_orientation(rotation);
		stretch(&layer, width, height);
		sdbi_compose(bench.one, &layer, 1, &screen);

		for (int n = 0; n < width * height; n++) {
			struct drm_rect at = DRM_RECT_INIT(n % width, n / width, 1, 1);

			drm_rect_rotate(&at, width, height, rotation);
			KUNIT_ASSERT_EQ(test, pixel_at(bench.one, at.x1, at.y1),
					le32_to_cpu(pixels[n]) & 0xffffff);
		}
	}
}

/* The three formulas in drm_blend.c, times 255 squared */
static int blended(const struct sdbi_layer *layer, int above, int alpha, int below)
{
	if (layer->blend_mode == DRM_MODE_BLEND_PIXEL_NONE)
		alpha = 255;

	above *= layer->alpha * (layer->blend_mode == DRM_MODE_BLEND_COVERAGE ? alpha : 255);

	return min(above + (255 * 255 - layer->alpha * alpha) * below, 255 * 255 * 255);
}

static void blending_follows_the_formulas(struct kunit *test)
{
	struct sdbi_layer layers[] = {
		picture(DRM_FORMAT_XRGB8888, WIDTH, 2 * HEIGHT),
		picture(DRM_FORMAT_ARGB8888, WIDTH, HEIGHT),
	};
	const u8 *below = layers[0].maps[0].vaddr, *above = layers[1].maps[0].vaddr;

	stretch(&layers[0], WIDTH, HEIGHT);
	stretch(&layers[1], WIDTH, HEIGHT);

	for (int round = 0; round < 3 * 6; round++) {
		layers[1].blend_mode = round % 3;
		layers[1].alpha = round / 3 * 51;
		sdbi_compose(bench.one, layers, 2, &screen);

		for (int i = 0; i < WIDTH * HEIGHT * 4; i++) {
			int exact = blended(&layers[1], above[i], above[i | 3], below[i]);
			int shown = ((u8 *)bench.one->pixels)[i];

			if (i % 4 != 3)
				KUNIT_ASSERT_LE(test, abs(shown * 255 * 255 - exact),
						2 * 255 * 255);
		}
	}
}

static void no_byte_is_read_twice_nor_over_three_rows_for_one(struct kunit *test)
{
	for (int height = 4; height <= HEIGHT * SDBI_MAX_SCALE; height += 2) {
		struct sdbi_layer layers[] = {
			picture(DRM_FORMAT_XRGB8888, WIDTH, HEIGHT),
			picture(DRM_FORMAT_NV12, 100, height),
		};

		/* The lower layer is hidden, so it is not read at all. */
		stretch(&layers[0], WIDTH, HEIGHT);
		stretch(&layers[1], 100, height);
		bench.one->bytes_read = 0;
		sdbi_compose(bench.one, layers, 2, &screen);
		KUNIT_ASSERT_EQ(test, bench.one->bytes_read,
				100 * (min(height, 3 * HEIGHT) + min(height / 2, 3 * HEIGHT)));
	}
}

static struct kunit_case sdbi_compose_cases[] = {
	KUNIT_CASE(the_fast_path_equals_the_reference),
	KUNIT_CASE(drawing_the_damage_equals_drawing_all),
	KUNIT_CASE_PARAM(each_format_has_its_channels_in_order, format_gen_params),
	KUNIT_CASE(rotation_is_as_drm_rect_has_it),
	KUNIT_CASE(blending_follows_the_formulas),
	KUNIT_CASE(no_byte_is_read_twice_nor_over_three_rows_for_one),
	{ }
};

static struct kunit_suite sdbi_compose_suite = {
	.name = "sitronix-dbi-compose",
	.init = compose_init,
	.exit = compose_exit,
	.test_cases = sdbi_compose_cases,
};

kunit_test_suite(sdbi_compose_suite);
