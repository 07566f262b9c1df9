// SPDX-License-Identifier: GPL-2.0-or-later

#include "common.h"

static void an_oscillator_that_is_off_stays_in_range(struct kunit *test)
{
	for (int percent = 85; percent <= 115; percent++) {
		u32 measured_ns = SDBI_TEST_PERIOD_NS / 100 * percent;
		struct sdbi_rates rates = sdbi_test_rates;
		struct sdbi_periods periods;

		KUNIT_EXPECT_LE(test, abs_diff(sdbi_rates_calibrate(&rates, measured_ns),
					       measured_ns), 20);
		periods = sdbi_rates_periods(&rates);
		KUNIT_EXPECT_LE(test, sdbi_test_hz(periods.shortest_ns), 119);
		KUNIT_EXPECT_GE(test, sdbi_test_hz(periods.longest_ns), 39);
		KUNIT_EXPECT_LE(test, abs_diff(sdbi_test_hz(sdbi_rates_usual_ns(&rates)), 60U), 1);
		KUNIT_EXPECT_LE(test, abs_diff(sdbi_periods_nearest(&periods, 20000000), 20000000U),
				periods.step_ns / 2);
	}
}

static unsigned int lowest_hz(const struct sdbi_rates *rates, unsigned int floor_hz)
{
	return sdbi_test_hz(sdbi_rates_above(rates, floor_hz).longest_ns);
}

static void the_floor_is_45_hz_unless_a_product_or_the_user_says_otherwise(struct kunit *test)
{
	struct sdbi_rates rates = sdbi_test_rates;

	KUNIT_EXPECT_EQ(test, lowest_hz(&rates, 0), 46);
	KUNIT_EXPECT_EQ(test, lowest_hz(&rates, 39), 39);

	rates.shipped_hz = 39;
	KUNIT_EXPECT_EQ(test, lowest_hz(&rates, 0), 39);
	KUNIT_EXPECT_EQ(test, lowest_hz(&rates, 60), 61);
	KUNIT_EXPECT_EQ(test, lowest_hz(&rates, 119), 116);
}

static struct kunit_case sdbi_rates_cases[] = {
	KUNIT_CASE(an_oscillator_that_is_off_stays_in_range),
	KUNIT_CASE(the_floor_is_45_hz_unless_a_product_or_the_user_says_otherwise),
	{ }
};

static struct kunit_suite sdbi_rates_suite = {
	.name = "sitronix-dbi-rates",
	.test_cases = sdbi_rates_cases,
};

kunit_test_suite(sdbi_rates_suite);
