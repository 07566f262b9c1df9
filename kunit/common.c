// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * What the suites share.
 */

#include <linux/module.h>
#include <linux/prandom.h>

#include <drm/drm_rect.h>

#include "common.h"

int sdbi_test_init(struct kunit *test)
{
	test->priv = kunit_kzalloc(test, sizeof(struct rnd_state), GFP_KERNEL);
	if (!test->priv)
		return -ENOMEM;

	prandom_seed_state(test->priv, 7789);

	return 0;
}

/* From @min to @max, both included */
int sdbi_test_random(struct kunit *test, int min, int max)
{
	return min + prandom_u32_state(test->priv) % (max - min + 1);
}

struct drm_rect sdbi_test_random_rect(struct kunit *test, int width, int height)
{
	struct drm_rect rect;

	rect.x1 = sdbi_test_random(test, 0, width - 1);
	rect.y1 = sdbi_test_random(test, 0, height - 1);
	rect.x2 = sdbi_test_random(test, rect.x1 + 1, width);
	rect.y2 = sdbi_test_random(test, rect.y1 + 1, height);

	return rect;
}

void *sdbi_test_alloc(struct kunit *test, size_t size)
{
	void *memory = kunit_kzalloc(test, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, memory);

	return memory;
}

void *sdbi_test_noise(struct kunit *test, size_t size)
{
	void *memory = sdbi_test_alloc(test, size);

	prandom_bytes_state(test->priv, memory, size);

	return memory;
}

/* An ST7789VW at 59.3 Hz, taking RGB565 from a bus with Linux's usual overhead */
struct sdbi_beam sdbi_test_beam(unsigned int khz)
{
	u32 clock_ps = 4000000000U / khz * 2;

	return (struct sdbi_beam) {
		.raster = { .lines = SDBI_TEST_LINES, .total_lines = SDBI_TEST_TOTAL_LINES },
		.period_ns = SDBI_TEST_PERIOD_NS,
		.synchronised = true,
		.glass_lines = SDBI_TEST_LINES,
		.pair_bytes = 4,
		.speed = {
			.window_ns = 90000,
			.byte_ps = clock_ps + clock_ps / 50,
			.least_byte_ps = clock_ps - clock_ps / 16,
		},
	};
}

/* The rates of that chip */
const struct sdbi_rates sdbi_test_rates = {
	.base_ns = 8600000, .step_ns = 550400, .last = 31, .usual = 15, .min_hz = 39, .max_hz = 119,
};

/* One of them, as a range */
struct sdbi_periods sdbi_test_any_period(struct kunit *test)
{
	u32 period_ns = sdbi_test_rates.base_ns +
			sdbi_test_rates.step_ns * sdbi_test_random(test, 0, sdbi_test_rates.last);

	return (struct sdbi_periods) { period_ns, period_ns, sdbi_test_rates.step_ns };
}

unsigned int sdbi_test_hz(u32 period_ns)
{
	return DIV_ROUND_CLOSEST((u32)NSEC_PER_SEC, period_ns);
}

MODULE_DESCRIPTION("KUnit tests for sitronix-dbi");
MODULE_IMPORT_NS("EXPORTED_FOR_KUNIT_TESTING");
MODULE_LICENSE("GPL");
