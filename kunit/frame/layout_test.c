// SPDX-License-Identifier: GPL-2.0-or-later

#include "common.h"
#include "frame/layout.h"

struct layout_case {
	const char *name;
	enum sdbi_format format;
	struct drm_rect glass;
	unsigned int lead, pairs, row_bytes;
};

static const struct layout_case layout_cases[] = {
	{ "240x320", SDBI_RGB565, { 0, 0, 240, 320 }, 0, 120, 480 },
	{ "240x280 at 0,20", SDBI_RGB666, { 0, 20, 240, 300 }, 0, 120, 720 },
	{ "172x320 at 34,0", SDBI_RGB444, { 34, 0, 206, 320 }, 0, 86, 258 },
	{ "170x320 at 35,0", SDBI_RGB565, { 35, 0, 205, 320 }, 1, 86, 344 },
	{ "135x240 at 52,40", SDBI_RGB444, { 52, 40, 187, 280 }, 0, 68, 204 },
	{ "135x240 at 53,40", SDBI_XRGB4444, { 53, 40, 188, 280 }, 1, 68, 272 },
};

KUNIT_ARRAY_PARAM_DESC(layout, layout_cases, name);

static void offsets_align_pairs_to_the_memory(struct kunit *test)
{
	const struct layout_case *c = test->param_value;
	struct sdbi_layout layout;

	sdbi_layout_init(&layout, c->format, &c->glass);
	KUNIT_EXPECT_EQ(test, layout.lead, c->lead);
	KUNIT_EXPECT_EQ(test, layout.pairs, c->pairs);
	KUNIT_EXPECT_EQ(test, layout.pairs * layout.pair_bytes, c->row_bytes);
	KUNIT_EXPECT_EQ(test, layout.pitch, round_up(c->row_bytes, sizeof(long)));
}

static struct kunit_case sdbi_layout_cases[] = {
	KUNIT_CASE_PARAM(offsets_align_pairs_to_the_memory, layout_gen_params),
	{ }
};

static struct kunit_suite sdbi_layout_suite = {
	.name = "sitronix-dbi-layout",
	.test_cases = sdbi_layout_cases,
};

kunit_test_suite(sdbi_layout_suite);
