// SPDX-License-Identifier: GPL-2.0-or-later

#include "common.h"
#include "timing/windows.h"

#define STEP_NS		100000

/*
 * The model: sends the update from @start_ns with bytes of @byte_ps, and looks at
 * every row. Each window waits as @steps say or, without them, only as long as
 * trying shows that it must. Row 0 is scanned at line @first.
 */
static bool model_is_whole(const struct sdbi_beam *beam, const struct sdbi_update *update,
			   s64 start_ns, u32 byte_ps, int first, const struct sdbi_steps *steps)
{
	s64 line_ns = beam->period_ns / beam->raster.total_lines, now_ns = start_ns;
	const struct sdbi_step *step = steps ? steps->list : NULL;
	const struct drm_rect *w = update->windows;
	int lines = beam->raster.lines;

	if (update->shift) {
		now_ns = max_t(s64, now_ns, step ? step->start_ns : first * line_ns);
		if (now_ns < first * line_ns)
			return false;

		for (; w < update->windows + update->hidden; w++)
			now_ns += beam->speed.window_ns +
				  sdbi_bytes_ns(drm_rect_width(w) * drm_rect_height(w) * 4,
						byte_ps);
		now_ns += beam->speed.window_ns;
		if (now_ns > (first + lines) * line_ns)
			return false;
		if (step)
			step += update->hidden + 1;
	}

	for (; w < update->windows + update->count; w++) {
		s64 row_ns = drm_rect_width(w) * beam->pair_bytes * byte_ps / 1000;
		s64 early_ns = 0;

		if (step)
			now_ns = max_t(s64, now_ns, step++->start_ns);
		now_ns += beam->speed.window_ns;

		for (int y = w->y1; y < w->y2; y++) {
			int was = (beam->first_line + y + update->shift + lines) % lines;

			early_ns = max(early_ns, (first + was + 1) * line_ns -
						 (now_ns + (y - w->y1) * row_ns));
		}
		if (early_ns && step)
			return false;
		now_ns += early_ns;

		for (int y = w->y1; y < w->y2; y++) {
			int line = beam->first_line + y;

			now_ns += row_ns;
			if (now_ns > beam->period_ns + (first + line) * line_ns)
				return false;
		}
	}

	return true;
}

static void random_update(struct kunit *test, struct sdbi_beam *beam, struct sdbi_update *update)
{
	int height = sdbi_test_random(test, 80, SDBI_TEST_LINES), y = 0;

	*beam = sdbi_test_beam(sdbi_test_random(test, 8000, 100000));
	beam->period_ns = SDBI_TEST_TOTAL_LINES * sdbi_test_random(test, 25000, 74600);
	beam->glass_lines = height;
	beam->first_line = sdbi_test_random(test, 0, SDBI_TEST_LINES - height);

	sdbi_windows_init(update, 0,
			  sdbi_test_random(test, 0, 2) ? 0 : sdbi_test_random(test, -40, 40));
	for (int count = sdbi_test_random(test, 1, 4); count; count--) {
		struct drm_rect window = sdbi_test_random_rect(test, 120, height - y);

		if (sdbi_test_random(test, 0, 1))
			window = DRM_RECT_INIT(0, 0, 120, window.y2);
		drm_rect_translate(&window, 0, y);
		update->windows[update->count++] = window;
		y = window.y1;
	}
	sdbi_beam_arrange(beam, update);
}

static void a_start_within_the_slot_never_tears(struct kunit *test)
{
	struct sdbi_update *update = sdbi_test_alloc(test, sizeof(*update));
	struct sdbi_steps *steps = sdbi_test_alloc(test, sizeof(*steps));
	unsigned int whole = 0;
	struct sdbi_beam beam;

	for (int round = 0; round < 1500; round++) {
		const struct sdbi_raster *raster = &beam.raster;
		struct sdbi_slot slot;

		random_update(test, &beam, update);
		beam.raster.soonest_line = -sdbi_test_random(test, 0, 4);
		beam.raster.latest_line = sdbi_test_random(test, 0, 28);
		slot = sdbi_beam_slot(&beam, update);
		if (slot.slack_ns < 0)
			continue;

		sdbi_beam_steps(steps, &beam, update, &slot);

		/* Each extreme of the start, of the bus's speed and of the beam's position */
		for (int i = 0; i < 8; i++) {
			u32 byte_ps = i & 2 ? beam.speed.byte_ps : beam.speed.least_byte_ps;
			int first = i & 4 ? raster->soonest_line : raster->latest_line;

			KUNIT_ASSERT_TRUE_MSG(test, model_is_whole(&beam, update,
								   i & 1 ? slot.latest_ns : 0,
								   byte_ps, first, steps),
					      "round %d, extreme %d", round, i);
		}
		whole++;
	}

	KUNIT_EXPECT_GT(test, whole, 400);
	KUNIT_EXPECT_LT(test, whole, 1400);
}

static void the_slot_is_no_smaller_than_it_must_be(struct kunit *test)
{
	struct sdbi_update *update = sdbi_test_alloc(test, sizeof(*update));
	struct sdbi_beam beam;

	for (int round = 0; round < 1500; round++) {
		struct sdbi_slot slot;
		u32 byte_ps;

		random_update(test, &beam, update);
		byte_ps = beam.speed.byte_ps;
		beam.speed.least_byte_ps = byte_ps;
		slot = sdbi_beam_slot(&beam, update);

		/* The guards add up to 0.3 ms, and the margin to 0.7 ms more. */
		if (slot.slack_ns < -3 * STEP_NS)
			KUNIT_ASSERT_FALSE(test,
					   model_is_whole(&beam, update, 0, byte_ps, 0, NULL));
		KUNIT_ASSERT_FALSE(test,
				   model_is_whole(&beam, update, slot.latest_ns + 10 * STEP_NS,
						  byte_ps, 0, NULL));
	}
}

/* W < P + S puts the limit at 37.8 MHz, or at 38.9 with this bus's overhead and the guards. */
static void a_full_frame_needs_the_clock_that_the_rule_gives(struct kunit *test)
{
	struct sdbi_update *update = sdbi_test_alloc(test, sizeof(*update));
	struct sdbi_beam slow = sdbi_test_beam(38500), fast = sdbi_test_beam(39000);

	sdbi_windows_fill(update, 120, SDBI_TEST_LINES);
	KUNIT_EXPECT_LT(test, sdbi_beam_slot(&slow, update).slack_ns, 0);
	KUNIT_EXPECT_GT(test, sdbi_beam_slot(&fast, update).slack_ns, 0);
}

static void vblanks_extrapolate_both_ways(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, sdbi_beam_next_vblank(1000, 100, 1000), 1000);
	KUNIT_EXPECT_EQ(test, sdbi_beam_next_vblank(1000, 100, 1001), 1100);
	KUNIT_EXPECT_EQ(test, sdbi_beam_next_vblank(1000, 100, 701), 800);
	KUNIT_EXPECT_EQ(test, sdbi_beam_next_vblank(1000, 100, 5000000000050), 5000000000100);
}

static struct kunit_case sdbi_beam_cases[] = {
	KUNIT_CASE(a_start_within_the_slot_never_tears),
	KUNIT_CASE(the_slot_is_no_smaller_than_it_must_be),
	KUNIT_CASE(a_full_frame_needs_the_clock_that_the_rule_gives),
	KUNIT_CASE(vblanks_extrapolate_both_ways),
	{ }
};

static struct kunit_suite sdbi_beam_suite = {
	.name = "sitronix-dbi-beam",
	.init = sdbi_test_init,
	.test_cases = sdbi_beam_cases,
};

kunit_test_suite(sdbi_beam_suite);
