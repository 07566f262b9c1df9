// SPDX-License-Identifier: GPL-2.0-or-later

#include "chips/descriptors.h"
#include "chips/recorder.h"

static void st7735s_refuses_its_own_nvm_commands(struct kunit *test)
{
	sdbi_test_expect_nvm(test, &sdbi_st7735s, "\xc7\xd1\xd2\xd9\xdf\xf1");
}

static void st7735s_rates_follow_the_formula_in_each_mode(struct kunit *test)
{
	struct sdbi_recorder *recorder = sdbi_test_recorder(test, &sdbi_st7735s);
	const struct sdbi_rates *rates = &sdbi_st7735s.rates;

	for (unsigned int code = rates->first; code <= rates->last; code++) {
		sdbi_st7735s.ops.set_rate(&recorder->ctrl, code);

		for (u8 command = 0xb1; command <= 0xb3; command++) {
			const u8 *sent = recorder->params[command];
			u32 cycles = (2 * sent[0] + 40) * (162 + sent[1] + sent[2] + 2);

			KUNIT_EXPECT_LE(test, abs_diff(sdbi_rates_ns(rates, code) / 1000,
						       cycles * 1000 / 850), 1U);
		}
	}
}

static void st7735s_scrolls_only_a_memory_of_known_size(struct kunit *test)
{
	bool (*can_scroll)(const struct drm_rect *area) = sdbi_st7735s.ops.can_scroll;

	KUNIT_EXPECT_TRUE(test, can_scroll(&DRM_RECT_INIT(2, 1, 128, 160)));
	KUNIT_EXPECT_TRUE(test, can_scroll(&DRM_RECT_INIT(26, 1, 80, 160)));
	KUNIT_EXPECT_TRUE(test, can_scroll(&DRM_RECT_INIT(2, 33, 128, 100)));
	KUNIT_EXPECT_FALSE(test, can_scroll(&DRM_RECT_INIT(0, 0, 128, 160)));
	KUNIT_EXPECT_FALSE(test, can_scroll(&DRM_RECT_INIT(0, 0, 132, 132)));
}

static struct kunit_case sdbi_st7735s_cases[] = {
	KUNIT_CASE(st7735s_refuses_its_own_nvm_commands),
	KUNIT_CASE(st7735s_rates_follow_the_formula_in_each_mode),
	KUNIT_CASE(st7735s_scrolls_only_a_memory_of_known_size),
	{ }
};

static struct kunit_suite sdbi_st7735s_suite = {
	.name = "sitronix-dbi-st7735s",
	.test_cases = sdbi_st7735s_cases,
};

kunit_test_suite(sdbi_st7735s_suite);
