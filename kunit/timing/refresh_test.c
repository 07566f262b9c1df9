// SPDX-License-Identifier: GPL-2.0-or-later

#include "common.h"
#include "frame/windows.h"
#include "timing/refresh.h"

static const struct sdbi_rates st7789vw = {
	.base_ns = 8600000, .step_ns = 550400, .last = 31, .usual = 15, .min_hz = 39, .max_hz = 119,
};

struct fit_case {
	const char *name;
	unsigned int khz, height, min_hz, max_hz;
};

static const struct fit_case fit_cases[] = {
	{ "one frame a refresh at 62.5 MHz", 62500, 320, 49, 53 },
	{ "one in two at 32 MHz", 32000, 320, 48, 48 },
	{ "the slowest rate at 26 MHz", 26000, 320, 39, 40 },
	{ "60 Hz where nothing is whole", 10000, 320, 59, 59 },
	{ "no faster than content", 62500, 120, 61, 61 },
};

KUNIT_ARRAY_PARAM_DESC(fit, fit_cases, name);

static unsigned int hz(const struct sdbi_rates *rates, unsigned int code)
{
	return DIV_ROUND_CLOSEST((u32)NSEC_PER_SEC, sdbi_rate_period_ns(rates, code));
}

static void the_rate_fits_the_bus(struct kunit *test)
{
	struct sdbi_update *update = sdbi_test_alloc(test, sizeof(*update));
	const struct fit_case *c = test->param_value;
	struct sdbi_beam beam = sdbi_test_beam(c->khz);
	unsigned int code;

	sdbi_windows_fill(update, 120, c->height);
	code = sdbi_refresh_fit(&st7789vw, &beam, update);
	KUNIT_EXPECT_GE(test, hz(&st7789vw, code), c->min_hz);
	KUNIT_EXPECT_LE(test, hz(&st7789vw, code), c->max_hz);
}

static void an_oscillator_that_is_off_stays_in_range(struct kunit *test)
{
	for (int percent = 85; percent <= 115; percent++) {
		struct sdbi_rates rates = st7789vw;

		sdbi_refresh_calibrate(&rates, SDBI_TEST_PERIOD_NS / 100 * percent);
		KUNIT_EXPECT_LE(test, hz(&rates, rates.first), 119);
		KUNIT_EXPECT_GE(test, hz(&rates, rates.last), 39);
		KUNIT_EXPECT_LE(test, abs_diff(hz(&rates, rates.usual), 60U), 1);
		KUNIT_EXPECT_LE(test, abs_diff(hz(&rates, sdbi_refresh_nearest(&rates, 50)), 50U),
				1);
	}
}

static struct kunit_case sdbi_refresh_cases[] = {
	KUNIT_CASE_PARAM(the_rate_fits_the_bus, fit_gen_params),
	KUNIT_CASE(an_oscillator_that_is_off_stays_in_range),
	{ }
};

static struct kunit_suite sdbi_refresh_suite = {
	.name = "sitronix-dbi-refresh",
	.init = sdbi_test_init,
	.test_cases = sdbi_refresh_cases,
};

kunit_test_suite(sdbi_refresh_suite);
