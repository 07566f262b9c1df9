// SPDX-License-Identifier: GPL-2.0-or-later

#include "common.h"
#include "frame/windows.h"
#include "timing/pace.h"

#define LINE_NS		(SDBI_TEST_PERIOD_NS / SDBI_TEST_TOTAL_LINES)

static const struct sdbi_rates rates = {
	.base_ns = 8600000, .step_ns = 550400, .first = 15, .last = 31,
};

static void random_update(struct kunit *test, struct sdbi_update *update)
{
	int y = 0;

	sdbi_windows_init(update, 0, 0);
	for (int count = sdbi_test_random(test, 1, SDBI_MAX_WINDOWS); count; count--) {
		struct drm_rect window = sdbi_test_random_rect(test, 120, SDBI_TEST_LINES - y);

		window.y2 -= window.y1 - y;
		window.y1 = y;
		update->windows[update->count++] = window;
		y = min(y + sdbi_test_random(test, 0, 20), SDBI_TEST_LINES - 1);
	}
}

static void bands_cover_each_window_once_in_scan_order(struct kunit *test)
{
	struct sdbi_update *update = sdbi_test_alloc(test, sizeof(*update));

	for (int round = 0; round < 200; round++) {
		struct sdbi_beam beam = sdbi_test_beam(sdbi_test_random(test, 8000, 100000));
		int done[SDBI_MAX_WINDOWS] = { }, last_y = 0;
		const struct drm_rect *last = NULL;
		struct sdbi_band_iter iter;
		struct sdbi_band band;
		struct sdbi_pace pace;

		random_update(test, update);
		pace = sdbi_pace_plan(&beam, update);
		sdbi_band_iter_init(&iter, &beam, update, &pace);
		while (sdbi_band_iter_next(&iter, &band)) {
			int *rows = &done[band.window - update->windows];

			KUNIT_ASSERT_EQ(test, band.rect.y1, band.window->y1 + *rows);
			KUNIT_ASSERT_GE(test, band.rect.y1, last_y);
			KUNIT_ASSERT_EQ(test, band.resumes, band.window == last);
			KUNIT_ASSERT_EQ(test, *rows % 8, 0);
			KUNIT_ASSERT_GE(test, band.release_ns + beam.speed.window_ns,
					(s64)band.rect.y1 * LINE_NS);
			*rows += drm_rect_height(&band.rect);
			last_y = band.rect.y1;
			last = band.window;
		}

		for (unsigned int i = 0; i < update->count; i++)
			KUNIT_ASSERT_EQ(test, done[i], drm_rect_height(&update->windows[i]));
	}
}

static void a_full_frame_falls_behind_by_its_extra_time(struct kunit *test)
{
	struct sdbi_update *update = sdbi_test_alloc(test, sizeof(*update));
	struct sdbi_beam beam = sdbi_test_beam(50000);
	s64 extra_ns = sdbi_bytes_ns(153600, beam.speed.byte_ps) - SDBI_TEST_LINES * LINE_NS;

	sdbi_windows_fill(update, 120, SDBI_TEST_LINES);
	KUNIT_EXPECT_LT(test, abs(sdbi_pace_plan(&beam, update).spread_ns - extra_ns), 2 * LINE_NS);
}

/* Plans 16 narrow rows from @y on, and 31 full ones from row 200 on. */
static struct sdbi_pace plan_quick_and_slow_rows(struct kunit *test, int y)
{
	struct sdbi_update *update = sdbi_test_alloc(test, sizeof(*update));
	struct sdbi_beam beam = sdbi_test_beam(35700);

	sdbi_windows_init(update, 0, 0);
	update->windows[update->count++] = DRM_RECT_INIT(0, y, 8, 16);
	update->windows[update->count++] = DRM_RECT_INIT(0, 200, 120, 31);

	return sdbi_pace_plan(&beam, update);
}

static void quick_rows_wait_unless_that_holds_up_slow_ones(struct kunit *test)
{
	struct sdbi_pace apart = plan_quick_and_slow_rows(test, 0);
	struct sdbi_pace adjacent = plan_quick_and_slow_rows(test, 184);

	KUNIT_EXPECT_GE(test, apart.delay_ns, SDBI_TEST_PERIOD_NS * 3 / 100);
	KUNIT_EXPECT_LE(test, apart.spread_ns, adjacent.spread_ns);
	KUNIT_EXPECT_EQ(test, adjacent.delay_ns, 0);
}

static void updates_that_spread_are_rare_enough(struct kunit *test)
{
	struct sdbi_pace pace = plan_quick_and_slow_rows(test, 0);

	KUNIT_EXPECT_GE(test, pace.frame_ns, 10 * pace.spread_ns);
	KUNIT_EXPECT_LE(test, pace.frame_ns, NSEC_PER_SEC / 50);
}

static void only_many_slow_rows_lower_the_rate(struct kunit *test)
{
	struct sdbi_update *update = sdbi_test_alloc(test, sizeof(*update));
	struct sdbi_beam slow = sdbi_test_beam(35700), fast = sdbi_test_beam(62500);

	for (unsigned int from = rates.first; from <= rates.last; from++) {
		sdbi_windows_fill(update, 120, SDBI_TEST_LINES);
		KUNIT_EXPECT_EQ(test, sdbi_pace_fit(&rates, &slow, update, from), 31);
		KUNIT_EXPECT_EQ(test, sdbi_pace_fit(&rates, &fast, update, from), 22);

		sdbi_windows_fill(update, 120, 32);
		KUNIT_EXPECT_EQ(test, sdbi_pace_fit(&rates, &slow, update, from), 16);
		sdbi_windows_fill(update, 120, 12);
		KUNIT_EXPECT_EQ(test, sdbi_pace_fit(&rates, &slow, update, from), 15);
		sdbi_windows_fill(update, 20, SDBI_TEST_LINES);
		KUNIT_EXPECT_EQ(test, sdbi_pace_fit(&rates, &slow, update, from), 15);
	}
}

static struct kunit_case sdbi_pace_cases[] = {
	KUNIT_CASE(bands_cover_each_window_once_in_scan_order),
	KUNIT_CASE(a_full_frame_falls_behind_by_its_extra_time),
	KUNIT_CASE(quick_rows_wait_unless_that_holds_up_slow_ones),
	KUNIT_CASE(updates_that_spread_are_rare_enough),
	KUNIT_CASE(only_many_slow_rows_lower_the_rate),
	{ }
};

static struct kunit_suite sdbi_pace_suite = {
	.name = "sitronix-dbi-pace",
	.init = sdbi_test_init,
	.test_cases = sdbi_pace_cases,
};

kunit_test_suite(sdbi_pace_suite);
