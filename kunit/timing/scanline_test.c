// SPDX-License-Identifier: GPL-2.0-or-later

#include <linux/math64.h>
#include <linux/prandom.h>

#include "common.h"
#include "timing/scanline.h"

#define PAUSE_NS	(SDBI_TEST_PERIOD_NS / SDBI_SCANLINE_PER_PERIOD)

struct chip {
	u32 period_ns;
	unsigned int dummy_bits;
	unsigned int resting_lines;
	bool false_zero;
	ktime_t now;
};

/* Lets @wait_ns pass, and reads the line with noise on either side of it. */
static struct sdbi_gscan ask(struct kunit *test, struct chip *chip, s64 wait_ns)
{
	unsigned int shift = 16 - chip->dummy_bits;
	u32 phase_ns, line;

	chip->now += wait_ns;
	div_u64_rem(chip->now, chip->period_ns, &phase_ns);
	line = phase_ns / DIV_ROUND_UP(chip->period_ns, SDBI_TEST_TOTAL_LINES);
	if (chip->false_zero || line >= SDBI_TEST_TOTAL_LINES - chip->resting_lines)
		line = 0;
	chip->false_zero = false;

	return (struct sdbi_gscan) {
		.time = chip->now,
		.bits = (prandom_u32_state(test->priv) & ~(0xffffU << shift)) | line << shift,
	};
}

/* As the driver does while it follows the beam, reads again if the line is 0. */
static struct sdbi_gscan ask_past_zero(struct kunit *test, struct chip *chip, s64 wait_ns)
{
	struct sdbi_gscan reading = ask(test, chip, wait_ns);

	while (!(u16)(reading.bits >> (16 - chip->dummy_bits)))
		reading = ask(test, chip, chip->period_ns / SDBI_TEST_TOTAL_LINES);

	return reading;
}

static void expect_on_the_beam(struct kunit *test, const struct sdbi_scanline *scanline,
			       const struct chip *chip)
{
	/* Two periods ahead is the furthest that an update looks. */
	ktime_t foreseen = scanline->zero + 2 * scanline->period_ns;
	ktime_t real = sdbi_beam_next_vblank(0, chip->period_ns, foreseen - chip->period_ns / 2);

	KUNIT_ASSERT_LT(test, abs(foreseen - real),
			SDBI_SCANLINE_ERROR_LINES * (chip->period_ns / SDBI_TEST_TOTAL_LINES));
}

static void the_beam_is_followed_under_each_reading(struct kunit *test)
{
	struct sdbi_gscan readings[SDBI_SCANLINE_READINGS];
	struct sdbi_scanline scanline;

	for (int round = 0; round < 17 * 20; round++) {
		struct chip chip = {
			.period_ns = SDBI_TEST_PERIOD_NS / 1000 * sdbi_test_random(test, 880, 1120),
			.dummy_bits = round % 17,
			.resting_lines = round % 2 * 12,
			.false_zero = round % 4 >= 2,
			.now = NSEC_PER_SEC + sdbi_test_random(test, 0, SDBI_TEST_PERIOD_NS),
		};

		for (unsigned int i = 0; i < ARRAY_SIZE(readings); i++)
			readings[i] = ask(test, &chip, PAUSE_NS);
		KUNIT_ASSERT_TRUE(test, sdbi_scanline_lock(&scanline, SDBI_TEST_TOTAL_LINES,
							   SDBI_TEST_PERIOD_NS, readings));
		KUNIT_ASSERT_EQ(test, scanline.dummy_bits, chip.dummy_bits);

		for (int frame = 0; frame < 30; frame++) {
			s64 wait_ns = sdbi_test_random(test, 0, 2 * SDBI_TEST_PERIOD_NS);

			expect_on_the_beam(test, &scanline, &chip);
			readings[0] = ask_past_zero(test, &chip,
						    frame % 10 == 9 ? 60 * NSEC_PER_SEC : wait_ns);
			if (sdbi_scanline_track(&scanline, &readings[0]))
				continue;

			KUNIT_ASSERT_EQ(test, frame % 10, 9);
			readings[1] = ask_past_zero(test, &chip, PAUSE_NS);
			KUNIT_ASSERT_TRUE(test, sdbi_scanline_regain(&scanline, &readings[0],
								     &readings[1]));
		}
	}
}

static void a_floating_or_stuck_line_is_no_beam(struct kunit *test)
{
	static const u32 stuck[] = { 0, U32_MAX, 0x00550055 };
	struct sdbi_gscan readings[SDBI_SCANLINE_READINGS];
	struct sdbi_scanline scanline;

	for (unsigned int round = 0; round < 2000; round++) {
		for (unsigned int i = 0; i < ARRAY_SIZE(readings); i++) {
			readings[i].time = i * PAUSE_NS;
			readings[i].bits = round < ARRAY_SIZE(stuck) ? stuck[round] :
					   prandom_u32_state(test->priv);
		}
		KUNIT_ASSERT_FALSE(test, sdbi_scanline_lock(&scanline, SDBI_TEST_TOTAL_LINES,
							    SDBI_TEST_PERIOD_NS, readings));
	}
}

static struct kunit_case sdbi_scanline_cases[] = {
	KUNIT_CASE(the_beam_is_followed_under_each_reading),
	KUNIT_CASE(a_floating_or_stuck_line_is_no_beam),
	{ }
};

static struct kunit_suite sdbi_scanline_suite = {
	.name = "sitronix-dbi-scanline",
	.init = sdbi_test_init,
	.test_cases = sdbi_scanline_cases,
};

kunit_test_suite(sdbi_scanline_suite);
