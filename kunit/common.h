/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_KUNIT_COMMON_H
#define SDBI_KUNIT_COMMON_H

#include <kunit/test.h>

#include <sdbi-kunit.h>

#include "timing/beam.h"

#define SDBI_TEST_LINES		320
#define SDBI_TEST_TOTAL_LINES	344
#define SDBI_TEST_PERIOD_NS	16856000

extern const struct sdbi_rates sdbi_test_rates;

/* A suite's init function. It seeds the random numbers, the same way in each run. */
int sdbi_test_init(struct kunit *test);

int sdbi_test_random(struct kunit *test, int min, int max);
struct drm_rect sdbi_test_random_rect(struct kunit *test, int width, int height);
void *sdbi_test_alloc(struct kunit *test, size_t size);
void *sdbi_test_noise(struct kunit *test, size_t size);
struct sdbi_beam sdbi_test_beam(unsigned int khz);
struct sdbi_periods sdbi_test_any_period(struct kunit *test);
unsigned int sdbi_test_hz(u32 period_ns);

#endif
