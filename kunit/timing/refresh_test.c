// SPDX-License-Identifier: GPL-2.0-or-later

#include "common.h"
#include "timing/windows.h"
#include "timing/refresh.h"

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

static void the_rate_fits_the_bus(struct kunit *test)
{
	struct sdbi_update *update = sdbi_test_alloc(test, sizeof(*update));
	const struct fit_case *c = test->param_value;
	struct sdbi_beam beam = sdbi_test_beam(c->khz);
	struct sdbi_periods periods = sdbi_rates_periods(&sdbi_test_rates);
	unsigned int hz;

	sdbi_windows_fill(update, 120, c->height);
	hz = sdbi_test_hz(sdbi_refresh_fit(&periods, &beam, update));
	KUNIT_EXPECT_GE(test, hz, c->min_hz);
	KUNIT_EXPECT_LE(test, hz, c->max_hz);
}

static struct kunit_case sdbi_refresh_cases[] = {
	KUNIT_CASE_PARAM(the_rate_fits_the_bus, fit_gen_params),
	{ }
};

static struct kunit_suite sdbi_refresh_suite = {
	.name = "sitronix-dbi-refresh",
	.init = sdbi_test_init,
	.test_cases = sdbi_refresh_cases,
};

kunit_test_suite(sdbi_refresh_suite);
