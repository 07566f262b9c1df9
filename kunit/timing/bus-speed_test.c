// SPDX-License-Identifier: GPL-2.0-or-later

#include "common.h"
#include "timing/bus-speed.h"

#define FRAME_BYTES	153600

/* A bus on which a window costs 90 us, and each further burst 45 us */
static s64 send(struct sdbi_speed_filter *filter, unsigned int bytes, unsigned int byte_ns)
{
	s64 elapsed_ns = 90000 + (bytes - 1) / filter->speed.burst_bytes * 45000 + bytes * byte_ns;

	sdbi_speed_filter_add(filter, bytes, elapsed_ns);

	return elapsed_ns;
}

static void expect_foreseen(struct kunit *test, struct sdbi_speed_filter *filter,
			    unsigned int byte_ns)
{
	s64 foreseen_ns = filter->speed.window_ns +
			  sdbi_bytes_ns(FRAME_BYTES, filter->speed.byte_ps);

	KUNIT_EXPECT_LT(test, abs(foreseen_ns - send(filter, FRAME_BYTES, byte_ns)), 100000);
	KUNIT_EXPECT_LT(test, filter->speed.least_byte_ps, byte_ns * 1000);
	KUNIT_EXPECT_LT(test, filter->speed.burst_bytes * byte_ns, 2400000);
	KUNIT_EXPECT_EQ(test, filter->speed.burst_bytes % 24, 0);
}

static void a_new_clock_is_learnt_in_three_frames(struct kunit *test)
{
	static const unsigned int clocks_ns[] = { 160, 320, 128, 8000, 100 };
	struct sdbi_speed_filter filter;

	sdbi_speed_filter_init(&filter, 128000, 24, 32768);
	for (unsigned int i = 0; i < ARRAY_SIZE(clocks_ns); i++) {
		for (int frame = 0; frame < 3; frame++)
			send(&filter, FRAME_BYTES, clocks_ns[i]);
		expect_foreseen(test, &filter, clocks_ns[i]);
		send(&filter, FRAME_BYTES, clocks_ns[i]);
	}
}

static void a_bus_far_slower_than_nominal_is_learnt(struct kunit *test)
{
	struct sdbi_speed_filter filter;

	sdbi_speed_filter_init(&filter, 33000, 4, 32768);
	for (int i = 0; i < 3; i++)
		send(&filter, 768, 1800);

	KUNIT_EXPECT_EQ(test, filter.clock_ps, 1800000);
	KUNIT_EXPECT_EQ(test, filter.speed.window_ns, 90000);
}

static void one_stall_changes_nothing(struct kunit *test)
{
	struct sdbi_speed_filter filter;

	sdbi_speed_filter_init(&filter, 128000, 24, 32768);
	sdbi_speed_filter_add(&filter, FRAME_BYTES, 30 * NSEC_PER_SEC);
	expect_foreseen(test, &filter, 128);

	sdbi_speed_filter_add(&filter, 8, 30 * NSEC_PER_SEC);
	KUNIT_EXPECT_LT(test, filter.speed.window_ns, 120000);
}

static void small_windows_give_the_fixed_cost(struct kunit *test)
{
	struct sdbi_speed_filter filter;

	sdbi_speed_filter_init(&filter, 128000, 4, 32768);
	for (int i = 0; i < 30; i++)
		sdbi_speed_filter_add(&filter, 100, 300000 + 100 * 128);

	KUNIT_EXPECT_LT(test, abs_diff(filter.speed.window_ns, 300000U), 3000);
	KUNIT_EXPECT_EQ(test, filter.clock_ps, 128000);
}

static struct kunit_case sdbi_bus_speed_cases[] = {
	KUNIT_CASE(a_new_clock_is_learnt_in_three_frames),
	KUNIT_CASE(a_bus_far_slower_than_nominal_is_learnt),
	KUNIT_CASE(one_stall_changes_nothing),
	KUNIT_CASE(small_windows_give_the_fixed_cost),
	{ }
};

static struct kunit_suite sdbi_bus_speed_suite = {
	.name = "sitronix-dbi-bus-speed",
	.init = sdbi_test_init,
	.test_cases = sdbi_bus_speed_cases,
};

kunit_test_suite(sdbi_bus_speed_suite);
