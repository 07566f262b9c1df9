// SPDX-License-Identifier: GPL-2.0-or-later

#include "common.h"
#include "timing/governor.h"

#define STEP		500000
#define LIGHT		(30 * STEP)
#define MEDIUM		(40 * STEP)
#define HEAVY		(50 * STEP)
#define FRAME_MS	20

struct run {
	struct sdbi_governor governor;
	ktime_t now;
	unsigned int changes;
};

/* Sends frames that need the period @needed, for @ms. Returns the period at the end. */
static unsigned int play(struct run *run, unsigned int needed, unsigned int ms)
{
	for (unsigned int i = 0; i < ms / FRAME_MS; i++) {
		unsigned int before = run->governor.period_ns;

		run->now = ktime_add_ms(run->now, FRAME_MS);
		sdbi_governor_add(&run->governor, run->now, needed, false);
		sdbi_governor_expire(&run->governor, run->now);
		run->changes += run->governor.period_ns != before;
	}

	return run->governor.period_ns;
}

static void the_rate_follows_a_load_down_and_up(struct kunit *test)
{
	struct run run = { };

	sdbi_governor_init(&run.governor, LIGHT, STEP);
	KUNIT_EXPECT_EQ(test, play(&run, HEAVY, FRAME_MS), LIGHT);
	KUNIT_EXPECT_EQ(test, play(&run, HEAVY, FRAME_MS), HEAVY);
	KUNIT_EXPECT_EQ(test, play(&run, HEAVY - STEP, 5000), HEAVY);
	KUNIT_EXPECT_EQ(test, play(&run, MEDIUM, 1000), MEDIUM);
	KUNIT_EXPECT_EQ(test, play(&run, LIGHT, 1000), LIGHT);
	KUNIT_EXPECT_EQ(test, run.changes, 3);
}

static void an_urgent_update_does_not_wait_for_a_second(struct kunit *test)
{
	struct sdbi_governor governor;

	sdbi_governor_init(&governor, LIGHT, STEP);
	sdbi_governor_add(&governor, NSEC_PER_SEC, MEDIUM, true);
	KUNIT_EXPECT_EQ(test, governor.period_ns, MEDIUM);
}

static void a_returning_load_is_held_longer_and_then_forgotten(struct kunit *test)
{
	for (unsigned int pause_ms = 500; pause_ms <= 3500; pause_ms += 500) {
		struct run run = { };

		sdbi_governor_init(&run.governor, LIGHT, STEP);
		for (int burst = 0; burst < 30; burst++) {
			play(&run, HEAVY, 200);
			play(&run, LIGHT, pause_ms);
		}
		KUNIT_EXPECT_LE(test, run.changes, 7);

		KUNIT_EXPECT_EQ(test, play(&run, LIGHT, 30000), LIGHT);
		play(&run, HEAVY, 200);
		KUNIT_EXPECT_EQ(test, play(&run, LIGHT, 1000), LIGHT);
	}
}

static struct kunit_case sdbi_governor_cases[] = {
	KUNIT_CASE(the_rate_follows_a_load_down_and_up),
	KUNIT_CASE(an_urgent_update_does_not_wait_for_a_second),
	KUNIT_CASE(a_returning_load_is_held_longer_and_then_forgotten),
	{ }
};

static struct kunit_suite sdbi_governor_suite = {
	.name = "sitronix-dbi-governor",
	.test_cases = sdbi_governor_cases,
};

kunit_test_suite(sdbi_governor_suite);
