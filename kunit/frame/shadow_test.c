// SPDX-License-Identifier: GPL-2.0-or-later

#include <drm/drm_fourcc.h>

#include "common.h"
#include "frame/shadow.h"

/* A client's picture, the shadow, and a panel that is sent what has changed */
struct rig {
	struct sdbi_shadow shadow;
	struct sdbi_changes changes;
	struct sdbi_source src;
	u8 *memory;
	int scroll;
};

static struct rig *make_rig(struct kunit *test, enum sdbi_format format, int height)
{
	struct rig *rig = sdbi_test_alloc(test, sizeof(*rig));
	struct sdbi_shadow *shadow = &rig->shadow;

	sdbi_layout_init(&shadow->layout, format, &DRM_RECT_INIT(0, 0, 240, height));
	shadow->wanted = sdbi_test_alloc(test, sdbi_shadow_size(shadow));
	shadow->shown = sdbi_test_alloc(test, sdbi_shadow_size(shadow));
	rig->memory = sdbi_test_alloc(test, SDBI_TEST_LINES * shadow->layout.pitch);
	rig->src.fourcc = DRM_FORMAT_RGB565;
	rig->src.pitch = 480;

	return rig;
}

static u8 *glass_row(const struct rig *rig, int y)
{
	return rig->memory + (y + rig->scroll) % SDBI_TEST_LINES * rig->shadow.layout.pitch;
}

/* Shows @clip of @pixels, checks the glass, and returns the bytes that were sent. */
static unsigned int show(struct kunit *test, struct rig *rig, void *pixels, struct drm_rect clip,
			 bool can_scroll)
{
	const struct sdbi_layout *layout = &rig->shadow.layout;
	struct sdbi_shadow *shadow = &rig->shadow;
	const struct sdbi_update *update;
	unsigned int sent = 0;

	iosys_map_set_vaddr(&rig->src.map, pixels);
	sdbi_shadow_draw(shadow, &rig->src, &clip);
	sdbi_shadow_compare(shadow, &rig->changes, 150, can_scroll);
	sdbi_shadow_take(shadow, &rig->changes);

	update = rig->changes.scrolled.count ? &rig->changes.scrolled : &rig->changes.in_place;
	rig->scroll = (rig->scroll + SDBI_TEST_LINES + update->shift) % SDBI_TEST_LINES;
	for (unsigned int i = 0; i < update->count; i++) {
		const struct drm_rect *window = &update->windows[i];
		unsigned int len = drm_rect_width(window) * layout->pair_bytes;
		unsigned int x = window->x1 * layout->pair_bytes;

		for (int y = window->y1; y < window->y2; y++, sent += len)
			memcpy(glass_row(rig, y) + x, shadow->shown + y * layout->pitch + x, len);
	}

	for (int y = 0; y < layout->height; y++)
		KUNIT_ASSERT_EQ(test, memcmp(glass_row(rig, y), shadow->wanted + y * layout->pitch,
					     layout->pitch), 0);

	return sent;
}

static void the_glass_follows_random_damage_and_scrolls(struct kunit *test)
{
	u8 *page = sdbi_test_noise(test, 640 * 480);

	for (int format = SDBI_RGB444; format <= SDBI_RGB666; format++) {
		int height = format % 2 ? 320 : 240, top = 0, scrolls = 0;
		struct rig *rig = make_rig(test, format, height);

		for (int round = 0; round < 60; round++) {
			struct drm_rect clip = DRM_RECT_INIT(0, 0, 240, height);

			if (round % 3 == 2)
				clip = sdbi_test_random_rect(test, 240, height);
			else
				top = clamp(top + sdbi_test_random(test, -30, 40), 0, 320);

			for (int dots = sdbi_test_random(test, 0, 40); dots; dots--)
				page[top * 480 + sdbi_test_random(test, 0, height * 480 - 1)]++;

			show(test, rig, page + top * 480, clip, true);
			scrolls += rig->changes.scrolled.count != 0;
		}
		KUNIT_EXPECT_GT(test, scrolls, 10);
	}
}

static void only_what_is_new_is_sent(struct kunit *test)
{
	struct rig *rig = make_rig(test, SDBI_RGB565, 320);
	struct drm_rect all = DRM_RECT_INIT(0, 0, 240, 320);
	u8 *page = sdbi_test_noise(test, 344 * 480);

	KUNIT_EXPECT_EQ(test, show(test, rig, page, all, true), 320 * 480);
	KUNIT_EXPECT_EQ(test, show(test, rig, page, all, true), 0);
	KUNIT_EXPECT_EQ(test, show(test, rig, page + 12 * 480, all, true), 12 * 480);
	KUNIT_EXPECT_EQ(test, show(test, rig, page + 24 * 480, all, false), 320 * 480);
}

static struct kunit_case sdbi_shadow_cases[] = {
	KUNIT_CASE(the_glass_follows_random_damage_and_scrolls),
	KUNIT_CASE(only_what_is_new_is_sent),
	{ }
};

static struct kunit_suite sdbi_shadow_suite = {
	.name = "sitronix-dbi-shadow",
	.init = sdbi_test_init,
	.test_cases = sdbi_shadow_cases,
};

kunit_test_suite(sdbi_shadow_suite);
