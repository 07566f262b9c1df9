// SPDX-License-Identifier: GPL-2.0-or-later

#include "common.h"
#include "frame/yuv.h"

struct bars_case {
	const char *name;
	enum drm_color_encoding encoding;
	enum drm_color_range range;
	u8 bars[8][3];
};

/* Y, Cb and Cr of 100 % colour bars, in the order of bar_colours */
static const struct bars_case bars_cases[] = {
	{ "BT.601, as in ITU-R BT.801", DRM_COLOR_YCBCR_BT601, DRM_COLOR_YCBCR_LIMITED_RANGE, {
		{ 235, 128, 128 }, { 210, 16, 146 }, { 170, 166, 16 }, { 145, 54, 34 },
		{ 106, 202, 222 }, { 81, 90, 240 }, { 41, 240, 110 }, { 16, 128, 128 } } },
	{ "BT.709, as in SMPTE RP 219", DRM_COLOR_YCBCR_BT709, DRM_COLOR_YCBCR_LIMITED_RANGE, {
		{ 235, 128, 128 }, { 219, 16, 138 }, { 188, 154, 16 }, { 173, 42, 26 },
		{ 78, 214, 230 }, { 63, 102, 240 }, { 32, 240, 118 }, { 16, 128, 128 } } },
	{ "BT.601 in full range, as in JFIF", DRM_COLOR_YCBCR_BT601, DRM_COLOR_YCBCR_FULL_RANGE, {
		{ 255, 128, 128 }, { 226, 1, 149 }, { 179, 171, 1 }, { 150, 44, 21 },
		{ 105, 212, 235 }, { 76, 85, 255 }, { 29, 255, 107 }, { 0, 128, 128 } } },
	{ "BT.709 in full range", DRM_COLOR_YCBCR_BT709, DRM_COLOR_YCBCR_FULL_RANGE, {
		{ 255, 128, 128 }, { 237, 1, 140 }, { 201, 157, 1 }, { 182, 30, 12 },
		{ 73, 226, 244 }, { 54, 99, 255 }, { 18, 255, 116 }, { 0, 128, 128 } } },
};

static const u32 bar_colours[] = {
	0xffffff, 0xffff00, 0x00ffff, 0x00ff00, 0xff00ff, 0xff0000, 0x0000ff, 0x000000
};

KUNIT_ARRAY_PARAM_DESC(bars, bars_cases, name);

static u32 to_rgb(const struct bars_case *c, u8 y, u8 u, u8 v)
{
	struct sdbi_yuv_matrix matrix = sdbi_yuv_matrix(c->encoding, c->range);
	__le32 pixel;

	sdbi_yuv_to_xrgb8888(&pixel, &y, &u, &v, 1, &matrix);

	return le32_to_cpu(pixel);
}

/* The published values are rounded to 8 bits, which is worth one level. */
static void colour_bars_have_their_published_values(struct kunit *test)
{
	const struct bars_case *c = test->param_value;

	for (int i = 0; i < ARRAY_SIZE(bar_colours); i++) {
		u32 rgb = to_rgb(c, c->bars[i][0], c->bars[i][1], c->bars[i][2]);

		for (int shift = 0; shift < 24; shift += 8)
			KUNIT_EXPECT_LE_MSG(test, abs_diff(rgb >> shift & 0xff,
							   bar_colours[i] >> shift & 0xff), 1,
					    "%06x for %06x", rgb, bar_colours[i]);
	}
}

static void greys_are_grey_and_clip_at_black_and_white(struct kunit *test)
{
	const struct bars_case *c = test->param_value;
	int white = c->bars[0][0], black = c->bars[7][0];

	for (int y = 0; y <= U8_MAX; y++) {
		u32 rgb = to_rgb(c, y, 128, 128);
		int level = rgb & 0xff, exact = (clamp(y, black, white) - black) * 255;

		KUNIT_EXPECT_EQ(test, rgb, level * 0x010101);
		KUNIT_EXPECT_LE(test, abs(level * (white - black) - exact),
				(white - black) * 6 / 10);
	}
}

static struct kunit_case sdbi_yuv_cases[] = {
	KUNIT_CASE_PARAM(colour_bars_have_their_published_values, bars_gen_params),
	KUNIT_CASE_PARAM(greys_are_grey_and_clip_at_black_and_white, bars_gen_params),
	{ }
};

static struct kunit_suite sdbi_yuv_suite = {
	.name = "sitronix-dbi-yuv",
	.test_cases = sdbi_yuv_cases,
};

kunit_test_suite(sdbi_yuv_suite);
