// SPDX-License-Identifier: GPL-2.0-or-later

#include "common.h"
#include "timing/windows.h"

#define PAIRS	120
#define ROWS	SDBI_TEST_LINES
#define PRICE	170

struct windows_case {
	const char *name;
	struct drm_rect changed[3];
	unsigned int windows, pairs;
};

static const struct windows_case windows_cases[] = {
	{ "nothing", { }, 0, 0 },
	{ "one block", { { 10, 10, 26, 42 } }, 1, 16 * 32 },
	{ "opposite corners", { { 0, 0, 12, 16 }, { 108, 304, 120, 320 } }, 2, 2 * 12 * 16 },
	{ "a gap below the price", { { 0, 0, 10, 4 }, { 40, 0, 50, 4 } }, 1, 50 * 4 },
	{ "a gap above the price", { { 0, 0, 10, 6 }, { 40, 0, 50, 6 } }, 2, 2 * 10 * 6 },
	{ "bars at both edges", { { 0, 0, 4, 320 }, { 116, 0, 120, 320 } }, 2, 2 * 4 * 320 },
	{ "a pole under a roof", { { 0, 0, 120, 8 }, { 58, 8, 62, 320 } }, 2, 120 * 9 + 4 * 311 },
};

KUNIT_ARRAY_PARAM_DESC(windows, windows_cases, name);

/* Feeds the rectangles to an update row by row, as the comparison would. */
static void plan_rects(struct sdbi_update *update, const struct drm_rect *rects, unsigned int count,
		       unsigned int price)
{
	sdbi_windows_init(update, price, 0);
	for (int y = 0; y < ROWS; y++)
		for (const struct drm_rect *rect = rects; rect < rects + count; rect++)
			if (y >= rect->y1 && y < rect->y2)
				sdbi_windows_add(update, &DRM_RECT_INIT(rect->x1, y,
									drm_rect_width(rect), 1));
	sdbi_windows_finish(update);
}

static void windows_merge_where_that_is_cheaper(struct kunit *test)
{
	struct sdbi_update *update = sdbi_test_alloc(test, sizeof(*update));
	const struct windows_case *c = test->param_value;

	plan_rects(update, c->changed, ARRAY_SIZE(c->changed), PRICE);
	KUNIT_EXPECT_EQ(test, update->count, c->windows);
	KUNIT_EXPECT_EQ(test, sdbi_windows_cost(update), c->windows * PRICE + c->pairs);
}

static void expect_covered(struct kunit *test, const struct sdbi_update *update,
			   const struct drm_rect *rects, unsigned int count, u8 (*sent)[PAIRS])
{
	const struct drm_rect *rect;

	memset(sent, 0, ROWS * PAIRS);
	for (rect = update->windows; rect < update->windows + update->count; rect++) {
		KUNIT_ASSERT_TRUE(test, drm_rect_visible(rect) && rect->x1 >= 0 && rect->y1 >= 0 &&
				  rect->x2 <= PAIRS && rect->y2 <= ROWS);
		KUNIT_ASSERT_TRUE(test, rect == update->windows || rect->y1 >= rect[-1].y1);
		for (int y = rect->y1; y < rect->y2; y++)
			memset(&sent[y][rect->x1], 1, drm_rect_width(rect));
	}

	for (rect = rects; rect < rects + count; rect++)
		for (int y = rect->y1; y < rect->y2; y++)
			KUNIT_ASSERT_NULL(test, memchr(sent[y] + rect->x1, 0, rect->x2 - rect->x1));
}

static void windows_cover_every_change(struct kunit *test)
{
	struct drm_rect *rects = sdbi_test_alloc(test, 1000 * sizeof(*rects));
	struct sdbi_update *update = sdbi_test_alloc(test, sizeof(*update));
	u8 (*sent)[PAIRS] = sdbi_test_alloc(test, ROWS * PAIRS);

	for (int round = 0; round < 200; round++) {
		unsigned int count = sdbi_test_random(test, 1, round % 10 ? 80 : 1000);
		unsigned int price = sdbi_test_random(test, 0, round % 2 ? 3 : 400);
		int cuts[SDBI_MAX_CUTS], side = sdbi_test_random(test, 1, 40);

		for (unsigned int i = 0; i < count; i++) {
			rects[i] = sdbi_test_random_rect(test, side / 4 + 1, side);
			drm_rect_translate(&rects[i], sdbi_test_random(test, 0, PAIRS - side),
					   sdbi_test_random(test, 0, ROWS - side));
		}

		plan_rects(update, rects, count, price);
		KUNIT_ASSERT_LE(test, sdbi_windows_cost(update), price + PAIRS * ROWS);
		expect_covered(test, update, rects, count, sent);

		if (round % 3 == 0) {
			sdbi_windows_join_rows(update);
			for (unsigned int i = 1; i < update->count; i++)
				KUNIT_ASSERT_GE(test, update->windows[i].y1,
						update->windows[i - 1].y2);
		}

		for (unsigned int i = 0; i < SDBI_MAX_CUTS; i++) {
			cuts[i] = sdbi_test_random(test, 0, ROWS);
			sdbi_windows_cut(update, cuts[i]);
		}
		KUNIT_ASSERT_LE(test, update->count, ARRAY_SIZE(update->windows));
		expect_covered(test, update, rects, count, sent);

		for (unsigned int i = 0; i < update->count * SDBI_MAX_CUTS; i++) {
			const struct drm_rect *window = &update->windows[i % update->count];
			int cut = cuts[i / update->count];

			KUNIT_ASSERT_TRUE(test, window->y1 >= cut || window->y2 <= cut);
		}
	}
}

static struct kunit_case sdbi_windows_cases[] = {
	KUNIT_CASE_PARAM(windows_merge_where_that_is_cheaper, windows_gen_params),
	KUNIT_CASE(windows_cover_every_change),
	{ }
};

static struct kunit_suite sdbi_windows_suite = {
	.name = "sitronix-dbi-windows",
	.init = sdbi_test_init,
	.test_cases = sdbi_windows_cases,
};

kunit_test_suite(sdbi_windows_suite);
