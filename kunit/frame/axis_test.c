// SPDX-License-Identifier: GPL-2.0-or-later

#include "common.h"
#include "frame/axis.h"

struct weigh_case {
	const char *name;
	int src1;
	int src2;
	int pixels;
	bool nearest;
	int pixel;
	int first;
	u8 weights[6];
};

static const struct weigh_case weigh_cases[] = {
	{ "unscaled", 3 << 16, 13 << 16, 10, false, 4, 7, { 128 } },
	{ "moved by a quarter", 1 << 14, 41 << 14, 10, false, 4, 4, { 96, 32 } },
	{ "halved", 0, 20 << 16, 10, false, 4, 8, { 64, 64 } },
	{ "2.5 to 1", 0, 25 << 16, 10, false, 1, 2, { 26, 51, 51 } },
	{ "4 to 1, with nearest", 0, 40 << 16, 10, true, 9, 36, { 32, 32, 32, 32 } },
	{ "doubled", 0, 5 << 16, 10, false, 3, 1, { 96, 32 } },
	{ "doubled, at the edge", 2 << 16, 7 << 16, 10, false, 0, 2, { 128 } },
	{ "doubled, with nearest", 0, 5 << 16, 10, true, 3, 1, { 128 } },
	{ "nearest, on a border", 0, 200 << 16, 300, true, 298, 199, { 128 } },
};

KUNIT_ARRAY_PARAM_DESC(weigh, weigh_cases, name);

static void weights_are_the_shares_of_the_box(struct kunit *test)
{
	const struct weigh_case *c = test->param_value;
	struct sdbi_axis axis = sdbi_axis(c->src1, c->src2, 0, c->pixels << 16, c->nearest);
	u8 weights[ARRAY_SIZE(c->weights)] = { };
	int first;

	KUNIT_EXPECT_EQ(test, sdbi_axis_weigh(&axis, c->pixel, &first, weights),
			strlen(c->weights));
	KUNIT_EXPECT_EQ(test, first, c->first);
	KUNIT_EXPECT_MEMEQ(test, weights, c->weights, sizeof(weights));
}

static void stripes_turn_grey_beyond_three_to_one(struct kunit *test)
{
	for (int rows = 301; rows <= 1600; rows += 13) {
		struct sdbi_axis axis = sdbi_axis(0, rows << 16, 0, 100 << 16, false);

		for (int y = 0; y < 100; y++) {
			struct sdbi_row_taps taps = sdbi_axis_row_taps(&axis, y);
			unsigned int odd = 0;

			for (unsigned int i = 0; i < taps.count; i++)
				odd += taps.rows[i] % 2 * taps.weights[i];
			KUNIT_ASSERT_EQ(test, taps.count, 3);
			KUNIT_ASSERT_EQ(test, odd, SDBI_WEIGHT_ONE / 2);
		}
	}
}

static struct kunit_case sdbi_axis_cases[] = {
	KUNIT_CASE_PARAM(weights_are_the_shares_of_the_box, weigh_gen_params),
	KUNIT_CASE(stripes_turn_grey_beyond_three_to_one),
	{ }
};

static struct kunit_suite sdbi_axis_suite = {
	.name = "sitronix-dbi-axis",
	.test_cases = sdbi_axis_cases,
};

kunit_test_suite(sdbi_axis_suite);
