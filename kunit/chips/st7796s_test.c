// SPDX-License-Identifier: GPL-2.0-or-later

#include "chips/descriptors.h"
#include "chips/recorder.h"

static void st7796s_refuses_its_own_nvm_commands(struct kunit *test)
{
	sdbi_test_expect_nvm(test, &sdbi_st7796s, "\xd0\xd1");
}

static void st7796s_rates_follow_the_formula(struct kunit *test)
{
	struct sdbi_recorder *recorder = sdbi_test_recorder(test, &sdbi_st7796s);
	const struct sdbi_rates *rates = &sdbi_st7796s.rates;
	const u8 *sent = recorder->params[0xb1];

	for (unsigned int code = rates->first; code <= rates->last; code++) {
		u32 cycles;

		sdbi_st7796s.ops.set_rate(&recorder->ctrl, code);
		cycles = 168 + sent[1] + 32 * (15 - (sent[0] >> 4));
		KUNIT_EXPECT_EQ(test, sdbi_rates_ns(rates, code), cycles * 484 * 100);
		KUNIT_EXPECT_EQ(test, (sent[0] & 0x0f) | (sent[1] & 0xe0), 0);
	}

	/* The usual rate is the reset value. */
	sdbi_st7796s.ops.set_rate(&recorder->ctrl, rates->usual);
	KUNIT_EXPECT_MEMEQ(test, sent, "\xa0\x10", 2);
}

static void st7796s_is_not_locked_or_reflected_by_an_init_file(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, sdbi_test_filter(&sdbi_st7796s, 0xf0, 0x3c), SDBI_SKIP);
	KUNIT_EXPECT_EQ(test, sdbi_test_filter(&sdbi_st7796s, 0xb6, 0x80), SDBI_SKIP);
	KUNIT_EXPECT_EQ(test, sdbi_test_filter(&sdbi_st7796s, 0xc1, 0x27), SDBI_SEND);
	KUNIT_EXPECT_EQ(test, sdbi_test_filter(&sdbi_st7796s, 0xc1, 0x28), SDBI_REFUSE_VALUE);
}

static struct kunit_case sdbi_st7796s_cases[] = {
	KUNIT_CASE(st7796s_refuses_its_own_nvm_commands),
	KUNIT_CASE(st7796s_rates_follow_the_formula),
	KUNIT_CASE(st7796s_is_not_locked_or_reflected_by_an_init_file),
	{ }
};

static struct kunit_suite sdbi_st7796s_suite = {
	.name = "sitronix-dbi-st7796s",
	.test_cases = sdbi_st7796s_cases,
};

kunit_test_suite(sdbi_st7796s_suite);
