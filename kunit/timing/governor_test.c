// SPDX-License-Identifier: GPL-2.0-or-later

#include "common.h"
#include "timing/governor.h"

#define IDLE		15
#define MEDIUM		20
#define HEAVY		31
#define FRAME_MS	20

struct run {
	struct sdbi_governor governor;
	ktime_t now;
	unsigned int changes;
};

/* Sends frames that need the rate @needed, for @ms. Returns the rate at the end. */
static unsigned int play(struct run *run, unsigned int needed, unsigned int ms)
{
	for (unsigned int i = 0; i < ms / FRAME_MS; i++) {
		unsigned int before = run->governor.rate;

		run->now = ktime_add_ms(run->now, FRAME_MS);
		sdbi_governor_add(&run->governor, run->now, needed, false);
		sdbi_governor_expire(&run->governor, run->now);
		run->changes += run->governor.rate != before;
	}

	return run->governor.rate;
}

static void the_rate_follows_a_load_down_and_up(struct kunit *test)
{
	struct run run = { };

	sdbi_governor_init(&run.governor, IDLE);
	KUNIT_EXPECT_EQ(test, play(&run, HEAVY, FRAME_MS), IDLE);
	KUNIT_EXPECT_EQ(test, play(&run, HEAVY, FRAME_MS), HEAVY);
	KUNIT_EXPECT_EQ(test, play(&run, HEAVY - 1, 5000), HEAVY);
	KUNIT_EXPECT_EQ(test, play(&run, MEDIUM, 1000), MEDIUM);
	KUNIT_EXPECT_EQ(test, play(&run, IDLE, 1000), IDLE);
	KUNIT_EXPECT_EQ(test, run.changes, 3);
}

static void an_urgent_update_does_not_wait_for_a_second(struct kunit *test)
{
	struct sdbi_governor governor;

	sdbi_governor_init(&governor, IDLE);
	sdbi_governor_add(&governor, NSEC_PER_SEC, MEDIUM, true);
	KUNIT_EXPECT_EQ(test, governor.rate, MEDIUM);
}

static void a_returning_load_is_held_longer_and_then_forgotten(struct kunit *test)
{
	for (unsigned int pause_ms = 500; pause_ms <= 3500; pause_ms += 500) {
		struct run run = { };

		sdbi_governor_init(&run.governor, IDLE);
		for (int burst = 0; burst < 30; burst++) {
			play(&run, HEAVY, 200);
			play(&run, IDLE, pause_ms);
		}
		KUNIT_EXPECT_LE(test, run.changes, 7);

		KUNIT_EXPECT_EQ(test, play(&run, IDLE, 30000), IDLE);
		play(&run, HEAVY, 200);
		KUNIT_EXPECT_EQ(test, play(&run, IDLE, 1000), IDLE);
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
