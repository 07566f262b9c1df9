// SPDX-License-Identifier: GPL-2.0-or-later

#include "common.h"
#include "timing/te-filter.h"

#define PERIOD_NS	SDBI_TEST_PERIOD_NS

static void pulses(struct sdbi_te_filter *filter, ktime_t *now, int count, u32 interval_ns)
{
	while (count--) {
		*now += interval_ns;
		sdbi_te_filter_add_edge(filter, *now);
	}
}

static void the_period_is_measured(struct kunit *test)
{
	for (int percent = 75; percent <= 135; percent += 5) {
		struct sdbi_te_filter filter;
		ktime_t now = 0;

		sdbi_te_filter_init(&filter, PERIOD_NS, 40);
		pulses(&filter, &now, 3, PERIOD_NS / 100 * percent);
		KUNIT_EXPECT_TRUE(test, filter.measured);
		KUNIT_EXPECT_EQ(test, filter.period_ns, PERIOD_NS / 100 * percent);
		KUNIT_EXPECT_EQ(test, filter.fault, SDBI_TE_STABLE);
	}
}

static void one_lost_pulse_is_forgiven(struct kunit *test)
{
	struct sdbi_te_filter filter;
	ktime_t now = 0;

	sdbi_te_filter_init(&filter, PERIOD_NS, 40);
	for (int round = 0; round < 20; round++) {
		pulses(&filter, &now, 10, PERIOD_NS);
		sdbi_te_filter_add_fault(&filter, SDBI_TE_SILENT);
		pulses(&filter, &now, 1, 2 * PERIOD_NS);
		KUNIT_ASSERT_EQ(test, filter.fault, SDBI_TE_STABLE);
		KUNIT_ASSERT_EQ(test, filter.period_ns, PERIOD_NS);
	}
}

static void a_bad_signal_is_dropped_until_it_is_stable(struct kunit *test)
{
	static const u32 intervals_ns[] = { 10000, PERIOD_NS / 3, 2 * PERIOD_NS };

	for (unsigned int i = 0; i < ARRAY_SIZE(intervals_ns); i++) {
		struct sdbi_te_filter filter;
		ktime_t now = 0;

		sdbi_te_filter_init(&filter, PERIOD_NS, 40);
		pulses(&filter, &now, 10, PERIOD_NS);
		pulses(&filter, &now, 30, intervals_ns[i]);
		KUNIT_EXPECT_EQ(test, filter.fault, SDBI_TE_NOISY);
		pulses(&filter, &now, 4, PERIOD_NS);
		KUNIT_EXPECT_EQ(test, filter.fault, SDBI_TE_NOISY);
		pulses(&filter, &now, 6, PERIOD_NS);
		KUNIT_EXPECT_EQ(test, filter.fault, SDBI_TE_STABLE);
	}
}

/* After a late edge, the level may be read during the next pulse. */
static void late_edges_are_noise_not_inversion(struct kunit *test)
{
	struct sdbi_te_filter filter;
	ktime_t now = 0;

	sdbi_te_filter_init(&filter, PERIOD_NS, 40);
	pulses(&filter, &now, 10, PERIOD_NS);
	for (int round = 1; round <= 3; round++) {
		pulses(&filter, &now, 1, PERIOD_NS + round * (PERIOD_NS / 8));
		sdbi_te_filter_add_fault(&filter, SDBI_TE_INVERTED);
	}
	KUNIT_EXPECT_EQ(test, filter.fault, SDBI_TE_NOISY);

	pulses(&filter, &now, 10, PERIOD_NS);
	for (int round = 0; round < 6; round++) {
		pulses(&filter, &now, 1, PERIOD_NS);
		sdbi_te_filter_add_fault(&filter, SDBI_TE_INVERTED);
	}
	KUNIT_EXPECT_EQ(test, filter.fault, SDBI_TE_INVERTED);
}

static struct kunit_case sdbi_te_filter_cases[] = {
	KUNIT_CASE(the_period_is_measured),
	KUNIT_CASE(one_lost_pulse_is_forgiven),
	KUNIT_CASE(a_bad_signal_is_dropped_until_it_is_stable),
	KUNIT_CASE(late_edges_are_noise_not_inversion),
	{ }
};

static struct kunit_suite sdbi_te_filter_suite = {
	.name = "sitronix-dbi-te-filter",
	.init = sdbi_test_init,
	.test_cases = sdbi_te_filter_cases,
};

kunit_test_suite(sdbi_te_filter_suite);
