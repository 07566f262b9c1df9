// SPDX-License-Identifier: GPL-2.0-or-later

#include "common.h"
#include "timing/windows.h"
#include "timing/pace.h"

#define LINE_NS		(SDBI_TEST_PERIOD_NS / SDBI_TEST_TOTAL_LINES)

static void a_full_frame_falls_behind_by_its_extra_time(struct kunit *test)
{
	struct sdbi_update *update = sdbi_test_alloc(test, sizeof(*update));
	struct sdbi_beam beam = sdbi_test_beam(50000);
	s64 extra_ns = sdbi_bytes_ns(153600, beam.speed.byte_ps) - SDBI_TEST_LINES * LINE_NS;

	sdbi_windows_fill(update, 120, SDBI_TEST_LINES);
	KUNIT_EXPECT_LT(test, abs(sdbi_pace_choose(&beam, update, 0).spread_ns - extra_ns),
			2 * LINE_NS);
}

static void rare_updates_tear_the_same_share_of_scans(struct kunit *test)
{
	struct sdbi_update *update = sdbi_test_alloc(test, sizeof(*update));
	struct sdbi_beam beam = sdbi_test_beam(35700);

	sdbi_windows_fill(update, 8, SDBI_TEST_LINES);
	for (int periods = 1; periods < 100; periods++) {
		s64 pause_ns = (s64)periods * SDBI_TEST_PERIOD_NS;
		struct sdbi_pace pace = sdbi_pace_choose(&beam, update, pause_ns);

		KUNIT_EXPECT_GE(test, pace.band_rows, min(8 * periods, SDBI_TEST_LINES));
		KUNIT_EXPECT_LT(test, 25 * pace.spread_ns, pause_ns);
	}
}

static unsigned int fit_hz(struct kunit *test, unsigned int khz, int pairs, int rows, u32 from_ns)
{
	struct sdbi_update *update = sdbi_test_alloc(test, sizeof(*update));
	struct sdbi_periods periods = sdbi_rates_periods(&sdbi_test_rates);
	struct sdbi_beam beam = sdbi_test_beam(khz);

	periods.shortest_ns = sdbi_pace_light_ns(&periods, SDBI_60_HZ_NS);
	beam.period_ns = from_ns;
	sdbi_windows_fill(update, pairs, rows);

	return sdbi_test_hz(sdbi_pace_fit(&periods, &beam, update, SDBI_60_HZ_NS));
}

static void only_many_slow_rows_lower_the_rate(struct kunit *test)
{
	struct sdbi_periods periods = sdbi_rates_periods(&sdbi_test_rates);

	for (u32 ns = periods.shortest_ns; ns <= periods.longest_ns; ns += periods.step_ns) {
		KUNIT_EXPECT_EQ(test, fit_hz(test, 35700, 120, SDBI_TEST_LINES, ns), 39);
		KUNIT_EXPECT_EQ(test, fit_hz(test, 62500, 120, SDBI_TEST_LINES, ns), 48);
		KUNIT_EXPECT_GE(test, fit_hz(test, 35700, 120, 12, ns), 66);
		KUNIT_EXPECT_EQ(test, fit_hz(test, 35700, 20, SDBI_TEST_LINES, ns), 68);
	}
}

static void vblanks_come_at_60_hz_if_the_chip_can_scan_faster(struct kunit *test)
{
	struct sdbi_periods periods = sdbi_rates_periods(&sdbi_test_rates);
	struct sdbi_beam beam = sdbi_test_beam(35700);

	KUNIT_EXPECT_EQ(test, sdbi_pace_vblank_ns(&periods, &beam.raster), SDBI_60_HZ_NS);

	periods.shortest_ns = SDBI_60_HZ_NS;
	KUNIT_EXPECT_EQ(test, sdbi_test_hz(sdbi_pace_vblank_ns(&periods, &beam.raster)), 58);
}

static struct kunit_case sdbi_pace_cases[] = {
	KUNIT_CASE(a_full_frame_falls_behind_by_its_extra_time),
	KUNIT_CASE(rare_updates_tear_the_same_share_of_scans),
	KUNIT_CASE(only_many_slow_rows_lower_the_rate),
	KUNIT_CASE(vblanks_come_at_60_hz_if_the_chip_can_scan_faster),
	{ }
};

static struct kunit_suite sdbi_pace_suite = {
	.name = "sitronix-dbi-pace",
	.init = sdbi_test_init,
	.test_cases = sdbi_pace_cases,
};

kunit_test_suite(sdbi_pace_suite);
