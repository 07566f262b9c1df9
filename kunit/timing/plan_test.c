// SPDX-License-Identifier: GPL-2.0-or-later

#include "common.h"
#include "timing/plan.h"

#define LINES		SDBI_TEST_LINES
#define PHASES		100
#define START_TIME	(10LL * NSEC_PER_SEC)

/**
 * struct model - A plan, and when a bus that carries it out touches each row of the glass
 * @changes: the plan's input
 * @timing: the same
 * @plan: the plan
 * @began: when the first write to each row begins, or 0 if there is none
 * @ended: when the last one ends
 * @scroll_time: when the scroll command has been sent, or 0
 */
struct model {
	struct sdbi_changes changes;
	struct sdbi_timing timing;
	struct sdbi_plan plan;
	ktime_t began[LINES];
	ktime_t ended[LINES];
	ktime_t scroll_time;
};

static struct model *make_model(struct kunit *test)
{
	return sdbi_test_alloc(test, sizeof(struct model));
}

static void set_timing(struct model *m, unsigned int khz, bool synchronised)
{
	m->timing = (struct sdbi_timing) {
		.now = START_TIME,
		.beam = sdbi_test_beam(khz),
		.anchor = synchronised ? START_TIME : 0,
		.mode_ns = synchronised ? SDBI_TEST_PERIOD_NS : SDBI_60_HZ_NS,
		.periods = sdbi_rates_periods(&sdbi_test_rates),
		.can_scroll = true,
		.history.last_update = START_TIME - SDBI_60_HZ_NS,
	};
	m->timing.beam.synchronised = synchronised;
}

static void add_rows(struct sdbi_update *update, int y, int rows)
{
	sdbi_windows_add(update, &DRM_RECT_INIT(0, y, 120, rows));
}

/* Adds some windows that start between rows @y and @end, and end by @end. */
static void add_random(struct kunit *test, struct sdbi_update *update, int y, int end)
{
	for (int count = sdbi_test_random(test, 1, 12); count && y < end; count--) {
		struct drm_rect window = sdbi_test_random_rect(test, 120, end - y);

		if (sdbi_test_random(test, 0, 3))
			window.x2 = min(window.x2, window.x1 + 12);
		drm_rect_translate(&window, 0, y);
		sdbi_windows_add(update, &window);
		y = window.y1;
	}
}

/* Any glass, clock, period, state of the scroll and changes, at a fixed refresh rate */
static void randomise(struct kunit *test, struct model *m, bool synchronised)
{
	struct sdbi_update *in_place = &m->changes.in_place, *scrolled = &m->changes.scrolled;
	int height = sdbi_test_random(test, 0, 2) ? sdbi_test_random(test, 100, LINES) : LINES;
	int shift = sdbi_test_random(test, 0, 1) ? sdbi_test_random(test, -45, 45) : 0;
	struct sdbi_timing *timing = &m->timing;

	set_timing(m, sdbi_test_random(test, 8000, 100000), synchronised);
	timing->periods = sdbi_test_any_period(test);
	timing->beam.period_ns = timing->periods.shortest_ns;
	timing->beam.glass_lines = height;
	timing->beam.first_line = sdbi_test_random(test, 0, LINES - height);
	timing->scroll = sdbi_test_random(test, 0, LINES - 1);
	timing->history.next_origin = START_TIME + sdbi_test_random(test, -20000000, 20000000);
	if (synchronised)
		timing->anchor -= sdbi_test_random(test, 0, 30000000);

	sdbi_windows_init(in_place, 50, 0);
	sdbi_windows_init(scrolled, 50, shift);
	if (shift) {
		add_rows(in_place, 0, height);
		if (shift < 0)
			add_rows(scrolled, 0, -shift);
		if (sdbi_test_random(test, 0, 1))
			add_random(test, scrolled, max(-shift, 0), height - max(shift, 0));
		if (shift > 0)
			add_rows(scrolled, height - shift, shift);
	} else {
		add_random(test, in_place, 0, height);
	}
	sdbi_windows_finish(in_place);
	sdbi_windows_finish(scrolled);
}

/* Makes the plan, and plays it on a bus of the measured speed. */
static void carry_out(struct kunit *test, struct model *m)
{
	const struct sdbi_beam *beam = &m->timing.beam;
	const struct sdbi_plan *plan = &m->plan;
	ktime_t now = m->timing.now;
	int previous = SDBI_STEP_SCROLL;

	sdbi_plan(&m->plan, &m->changes, &m->timing);
	KUNIT_ASSERT_LE(test, plan->steps.count, SDBI_MAX_STEPS);
	memset(m->began, 0, sizeof(m->began));
	m->scroll_time = 0;

	for (unsigned int i = 0; i < plan->steps.count; i++) {
		const struct sdbi_step *step = &plan->steps.list[i];
		bool resumes = step->window == previous && previous != SDBI_STEP_SCROLL;
		s64 row_ns;

		now = max(now, plan->origin + step->start_ns);
		now += beam->speed.window_ns / (resumes ? 4 : 1);
		previous = step->window;
		if (step->window == SDBI_STEP_SCROLL) {
			m->scroll_time = now;
			continue;
		}

		row_ns = sdbi_bytes_ns(drm_rect_width(&plan->update.windows[step->window]) * 4,
				       beam->speed.byte_ps);
		for (int y = step->y1; y < step->y2; y++) {
			m->began[y] = m->began[y] ?: now;
			now += row_ns;
			m->ended[y] = now;
		}
	}
}

/* Returns whether the scan that starts at @start shows exactly the old frame or the new one. */
static bool scan_is_whole(const struct model *m, ktime_t start, bool new)
{
	const struct sdbi_beam *beam = &m->timing.beam;
	s32 line_ns = beam->period_ns / beam->raster.total_lines;
	int shift = m->plan.update.shift;

	if (shift && ktime_after(m->scroll_time, start) == new)
		return false;

	for (int y = 0; y < beam->glass_lines; y++) {
		ktime_t time = start + (s64)(beam->first_line + y) * line_ns;
		int row = new ? y : (y - shift + LINES) % LINES;

		if (m->began[row] && (new ? m->ended[row] > time : m->began[row] < time))
			return false;
	}

	return true;
}

static bool scan_is_torn(const struct model *m, ktime_t start)
{
	return !scan_is_whole(m, start, false) && !scan_is_whole(m, start, true);
}

static bool is_written(const struct sdbi_plan *plan, int x, int y)
{
	for (unsigned int i = 0; i < plan->steps.count; i++) {
		const struct sdbi_step *step = &plan->steps.list[i];

		if (step->window != SDBI_STEP_SCROLL && step->y1 <= y && y < step->y2 &&
		    plan->update.windows[step->window].x1 <= x &&
		    plan->update.windows[step->window].x2 > x)
			return true;
	}

	return false;
}

static void every_change_is_written_within_the_memory(struct kunit *test)
{
	struct model *m = make_model(test);
	const struct sdbi_plan *plan = &m->plan;

	for (int round = 0; round < 300; round++) {
		const struct sdbi_update *wanted;

		randomise(test, m, round % 2);
		carry_out(test, m);
		wanted = plan->update.shift ? &m->changes.scrolled : &m->changes.in_place;
		KUNIT_ASSERT_EQ(test, plan->scroll,
				(m->timing.scroll + LINES + wanted->shift) % LINES);

		for (const struct drm_rect *w = wanted->windows;
		     w < wanted->windows + wanted->count; w++)
			for (int y = w->y1; y < w->y2; y++)
				KUNIT_ASSERT_TRUE(test, is_written(plan, w->x1, y) &&
						  is_written(plan, w->x2 - 1, y));

		for (const struct drm_rect *w = plan->update.windows;
		     w < plan->update.windows + plan->update.count; w++) {
			int line = (m->timing.beam.first_line + w->y1 + plan->scroll) % LINES;

			KUNIT_ASSERT_LE(test, line + drm_rect_height(w), LINES);
		}
	}
}

static void rows_from_behind_no_glass_are_written_before_the_scroll(struct kunit *test)
{
	struct model *m = make_model(test);
	unsigned int rows = 0;

	for (int round = 0; round < 400; round++) {
		int height;

		randomise(test, m, round % 2);
		carry_out(test, m);
		height = m->timing.beam.glass_lines;

		for (int y = 0; y < height; y++) {
			if ((y + m->plan.update.shift + LINES) % LINES < height)
				continue;

			KUNIT_ASSERT_TRUE(test, m->began[y] && m->ended[y] <= m->scroll_time);
			rows++;
		}
	}

	KUNIT_EXPECT_GT(test, rows, 1000);
}

static void an_update_that_follows_the_beam_never_tears(struct kunit *test)
{
	struct model *m = make_model(test);
	const struct sdbi_timing *timing = &m->timing;
	const struct sdbi_plan *plan = &m->plan;
	unsigned int followed = 0;

	for (int round = 0; round < 600; round++) {
		u32 period_ns;

		randomise(test, m, true);
		carry_out(test, m);
		KUNIT_ASSERT_NE(test, plan->follows_beam, plan->too_slow);
		if (!plan->follows_beam)
			continue;

		period_ns = timing->beam.period_ns;
		KUNIT_ASSERT_EQ(test, plan->origin,
				sdbi_beam_next_vblank(timing->anchor, period_ns, plan->origin));
		KUNIT_ASSERT_GE(test, plan->origin, timing->history.next_origin - period_ns / 2);
		KUNIT_ASSERT_TRUE_MSG(test, scan_is_whole(m, plan->origin, false), "%d", round);
		KUNIT_ASSERT_TRUE_MSG(test, scan_is_whole(m, plan->origin + period_ns, true), "%d",
				      round);

		/* The flip event names the scan that shows the frame. */
		KUNIT_ASSERT_EQ(test, plan->origin + period_ns,
				sdbi_beam_next_vblank(timing->anchor, period_ns, plan->event_time));
		followed++;
	}

	KUNIT_EXPECT_GT(test, followed, 400);
	KUNIT_EXPECT_LT(test, followed, 600);
}

static void a_paced_update_tears_no_more_than_its_spread(struct kunit *test)
{
	struct model *m = make_model(test);
	const struct sdbi_plan *plan = &m->plan;
	unsigned int light = 0;

	for (int round = 0; round < 150; round++) {
		s64 step_ns, torn_ns = 0;
		u32 period_ns;

		randomise(test, m, false);
		carry_out(test, m);
		period_ns = m->timing.beam.period_ns;
		step_ns = period_ns / PHASES;
		KUNIT_ASSERT_GE(test, plan->origin, m->timing.history.next_origin);

		for (int phase = -2 * PHASES; phase < 2 * PHASES; phase++)
			torn_ns += scan_is_torn(m, plan->origin + phase * step_ns) * step_ns;
		KUNIT_ASSERT_LE_MSG(test, torn_ns, 2 * step_ns - plan->slack_ns, "%d", round);

		/* Scans that start in the last period before the next update all show it whole. */
		KUNIT_ASSERT_TRUE_MSG(test, scan_is_whole(m, plan->history.next_origin - period_ns +
							  step_ns, true), "%d", round);
		light += torn_ns < period_ns / 10;
	}

	KUNIT_EXPECT_GT(test, light, 50);
}

/* Plans the present changes at the next vblank, with the period that the last plan chose. */
static void next_frame(struct kunit *test, struct model *m)
{
	m->timing.now += m->timing.mode_ns;
	m->timing.history = m->plan.history;
	m->timing.beam.period_ns = m->plan.history.governor.period_ns ?: SDBI_TEST_PERIOD_NS;
	carry_out(test, m);
}

static void without_a_wire_a_sprite_leaves_at_each_vblank(struct kunit *test)
{
	struct model *m = make_model(test);
	const struct sdbi_plan *plan = &m->plan;

	set_timing(m, 35700, false);
	next_frame(test, m);
	KUNIT_EXPECT_EQ(test, (u32)NSEC_PER_SEC / plan->history.governor.period_ns, 68);

	for (int frame = 0; frame < 90; frame++) {
		sdbi_windows_init(&m->changes.in_place, 0, 0);
		sdbi_windows_add(&m->changes.in_place, &DRM_RECT_INIT(0, 3 * frame, 18, 35));
		next_frame(test, m);
		if (frame < 5)
			continue;

		KUNIT_ASSERT_EQ(test, plan->origin + plan->steps.list[0].start_ns, m->timing.now);
		KUNIT_ASSERT_LE(test, plan->event_time, m->timing.now);
		KUNIT_ASSERT_EQ(test, plan->history.governor.period_ns, m->timing.beam.period_ns);
	}
}

static void video_lowers_the_rate_as_far_as_the_floor(struct kunit *test)
{
	struct model *m = make_model(test);

	for (unsigned int floor_hz = 39; floor_hz < 80; floor_hz += 8) {
		set_timing(m, 35700, false);
		m->timing.periods = sdbi_rates_above(&sdbi_test_rates, floor_hz);
		m->plan.history = m->timing.history;
		sdbi_windows_fill(&m->changes.in_place, 120, LINES);
		for (int frame = 0; frame < 3; frame++)
			next_frame(test, m);

		KUNIT_EXPECT_EQ(test, m->plan.history.governor.period_ns,
				m->timing.periods.longest_ns);
	}
}

static void tall_windows_are_joined_rather_than_torn(struct kunit *test)
{
	struct model *m = make_model(test);

	sdbi_windows_init(&m->changes.in_place, 0, 0);
	for (int x = 0; x < 120; x += 40)
		sdbi_windows_add(&m->changes.in_place, &DRM_RECT_INIT(x, 0, 20, LINES));

	set_timing(m, 62500, true);
	carry_out(test, m);
	KUNIT_EXPECT_TRUE(test, m->plan.follows_beam);
	KUNIT_EXPECT_EQ(test, m->plan.update.count, 1);

	/* Without a beam to keep up with, the gaps are not worth sending. */
	set_timing(m, 62500, false);
	carry_out(test, m);
	KUNIT_EXPECT_EQ(test, m->plan.update.count, 3);
}

static void only_an_update_that_can_follow_the_beam_waits_to_find_it(struct kunit *test)
{
	struct model *m = make_model(test);

	sdbi_windows_fill(&m->changes.in_place, 120, LINES);
	for (unsigned int khz = 10000; khz <= 62500; khz += 52500) {
		set_timing(m, khz, true);
		m->timing.anchor = 0;
		carry_out(test, m);
		KUNIT_EXPECT_EQ(test, m->plan.needs_anchor, khz == 62500);
	}
}

static void a_plain_update_is_one_window_at_once(struct kunit *test)
{
	struct model *m = make_model(test);

	for (int round = 0; round < 50; round++) {
		randomise(test, m, false);
		m->timing.scroll = 0;
		m->timing.can_scroll = false;
		m->timing.plain = true;
		carry_out(test, m);
		KUNIT_ASSERT_EQ(test, m->plan.steps.count, 1);
		KUNIT_ASSERT_EQ(test, m->plan.origin + m->plan.steps.list[0].start_ns, START_TIME);
	}
}

static struct kunit_case sdbi_plan_cases[] = {
	KUNIT_CASE(every_change_is_written_within_the_memory),
	KUNIT_CASE(rows_from_behind_no_glass_are_written_before_the_scroll),
	KUNIT_CASE(an_update_that_follows_the_beam_never_tears),
	KUNIT_CASE(a_paced_update_tears_no_more_than_its_spread),
	KUNIT_CASE(without_a_wire_a_sprite_leaves_at_each_vblank),
	KUNIT_CASE(video_lowers_the_rate_as_far_as_the_floor),
	KUNIT_CASE(tall_windows_are_joined_rather_than_torn),
	KUNIT_CASE(only_an_update_that_can_follow_the_beam_waits_to_find_it),
	KUNIT_CASE(a_plain_update_is_one_window_at_once),
	{ }
};

static struct kunit_suite sdbi_plan_suite = {
	.name = "sitronix-dbi-plan",
	.init = sdbi_test_init,
	.test_cases = sdbi_plan_cases,
};

kunit_test_suite(sdbi_plan_suite);
