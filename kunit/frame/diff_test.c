// SPDX-License-Identifier: GPL-2.0-or-later

#include "common.h"
#include "frame/diff.h"
#include "frame/layout.h"
#include "timing/windows.h"

static const struct drm_rect glass = { 0, 0, 240, 320 };

static void a_span_is_exactly_the_changed_pairs(struct kunit *test)
{
	struct sdbi_update *update = sdbi_test_alloc(test, sizeof(*update));
	u8 *old = sdbi_test_noise(test, 720), *new = sdbi_test_alloc(test, 720);
	struct sdbi_layout layout;

	for (int round = 0; round < 2000; round++) {
		int first, last;

		sdbi_layout_init(&layout, round % 4, &glass);
		first = sdbi_test_random(test, 0, layout.pitch - 1);
		last = sdbi_test_random(test, first, layout.pitch - 1);
		memcpy(new, old, layout.pitch);
		for (int i = last; i > first; i -= sdbi_test_random(test, 1, 32))
			new[i] ^= 0x80;
		new[first] ^= 0x01;

		sdbi_windows_init(update, 0, 0);
		sdbi_diff_row(update, &layout, new, old, 0, layout.pairs, 7);
		KUNIT_ASSERT_EQ(test, update->count, 1);
		KUNIT_ASSERT_EQ(test, update->windows->x1, first / layout.pair_bytes);
		KUNIT_ASSERT_EQ(test, update->windows->x2, last / layout.pair_bytes + 1);
		KUNIT_ASSERT_EQ(test, update->windows->y1, 7);
	}
}

static void only_the_damage_is_compared(struct kunit *test)
{
	struct sdbi_update *update = sdbi_test_alloc(test, sizeof(*update));
	u8 *old = sdbi_test_alloc(test, 480), *new = sdbi_test_alloc(test, 480);
	struct sdbi_layout layout;

	sdbi_layout_init(&layout, SDBI_RGB565, &glass);
	new[0] = 1;
	new[479] = 1;

	sdbi_windows_init(update, 0, 0);
	sdbi_diff_row(update, &layout, new, old, 2, 118, 0);
	KUNIT_EXPECT_EQ(test, update->count, 0);
	sdbi_diff_row(update, &layout, new, old, 0, 120, 0);
	KUNIT_EXPECT_EQ(test, update->count, 2);
}

static void a_scroll_is_recognised(struct kunit *test)
{
	static const int shifts[] = { 1, -1, 8, 12, -16, 160, -160 };
	u8 *page = sdbi_test_noise(test, 2 * 320 * 480), *old = page + 160 * 480;
	struct sdbi_layout layout;

	sdbi_layout_init(&layout, SDBI_RGB565, &glass);

	/* Blank rows between lines of text match at many distances. */
	for (int y = 0; y < 2 * 320; y += 12)
		memset(page + y * 480, 0, 4 * 480);

	for (unsigned int i = 0; i < ARRAY_SIZE(shifts); i++)
		KUNIT_EXPECT_EQ(test, sdbi_diff_find_shift(&layout, old + shifts[i] * 480, old),
				shifts[i]);

	KUNIT_EXPECT_EQ(test, sdbi_diff_find_shift(&layout, old, old), 0);
	KUNIT_EXPECT_EQ(test, sdbi_diff_find_shift(&layout, sdbi_test_noise(test, 320 * 480), old),
			0);
}

static struct kunit_case sdbi_diff_cases[] = {
	KUNIT_CASE(a_span_is_exactly_the_changed_pairs),
	KUNIT_CASE(only_the_damage_is_compared),
	KUNIT_CASE(a_scroll_is_recognised),
	{ }
};

static struct kunit_suite sdbi_diff_suite = {
	.name = "sitronix-dbi-diff",
	.init = sdbi_test_init,
	.test_cases = sdbi_diff_cases,
};

kunit_test_suite(sdbi_diff_suite);
