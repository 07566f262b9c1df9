// SPDX-License-Identifier: GPL-2.0-or-later

#include "common.h"
#include "timing/pauses.h"

#define MS(ms)	((ms) * NSEC_PER_MSEC)

/* Draws frames of two stores, and returns the time of the last store. */
static ktime_t draw(struct sdbi_pauses *pauses, int frames, int within_ms, int between_ms)
{
	while (frames--) {
		sdbi_pauses_take_frame(pauses, pauses->last);
		sdbi_pauses_add_store(pauses, pauses->last + MS(between_ms));
		sdbi_pauses_add_store(pauses, pauses->last + MS(within_ms));
	}

	return pauses->last;
}

static void a_sleeping_program_has_finished_sooner(struct kunit *test)
{
	struct sdbi_pauses pauses = { };
	ktime_t last = draw(&pauses, 4, 0, 14);

	KUNIT_EXPECT_EQ(test, sdbi_pauses_frame_end(&pauses, false), last + MS(1));
	KUNIT_EXPECT_EQ(test, sdbi_pauses_frame_end(&pauses, true), last + MS(7));
}

static void pauses_within_frames_are_learnt_and_forgotten(struct kunit *test)
{
	struct sdbi_pauses pauses = { };
	ktime_t last = draw(&pauses, 2, 5, 12);

	KUNIT_EXPECT_EQ(test, sdbi_pauses_frame_end(&pauses, false), last + MS(6));

	last = draw(&pauses, SDBI_NUM_PAUSES, 0, 16);
	KUNIT_EXPECT_EQ(test, sdbi_pauses_frame_end(&pauses, false), last + MS(1));
}

static void one_long_pause_does_not_hide_the_short_ones(struct kunit *test)
{
	struct sdbi_pauses pauses = { };
	ktime_t last;

	draw(&pauses, 1, 0, 50);
	last = draw(&pauses, 4, 0, 5);
	sdbi_pauses_add_store(&pauses, last + MS(5));
	KUNIT_EXPECT_EQ(test, sdbi_pauses_frame_end(&pauses, false), last + MS(6));
}

static void the_first_frame_after_a_rest_gets_longer(struct kunit *test)
{
	struct sdbi_pauses pauses = { };
	ktime_t last = draw(&pauses, 1, 0, 1000);

	KUNIT_EXPECT_EQ(test, sdbi_pauses_frame_end(&pauses, false), last + MS(4));
}

static void frames_are_taken_neither_too_often_nor_too_seldom(struct kunit *test)
{
	struct sdbi_pauses pauses = { };

	draw(&pauses, 4, 0, 2);
	KUNIT_EXPECT_EQ(test, sdbi_pauses_frame_end(&pauses, false), pauses.taken + MS(8));

	for (int i = 0; i < 100; i++)
		sdbi_pauses_add_store(&pauses, pauses.last + MS(1) / 2);
	KUNIT_EXPECT_EQ(test, sdbi_pauses_frame_end(&pauses, false), pauses.first + MS(40));
}

static struct kunit_case sdbi_pauses_cases[] = {
	KUNIT_CASE(a_sleeping_program_has_finished_sooner),
	KUNIT_CASE(pauses_within_frames_are_learnt_and_forgotten),
	KUNIT_CASE(one_long_pause_does_not_hide_the_short_ones),
	KUNIT_CASE(the_first_frame_after_a_rest_gets_longer),
	KUNIT_CASE(frames_are_taken_neither_too_often_nor_too_seldom),
	{ }
};

static struct kunit_suite sdbi_pauses_suite = {
	.name = "sitronix-dbi-pauses",
	.init = sdbi_test_init,
	.test_cases = sdbi_pauses_cases,
};

kunit_test_suite(sdbi_pauses_suite);
