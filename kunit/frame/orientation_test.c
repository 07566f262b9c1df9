// SPDX-License-Identifier: GPL-2.0-or-later

#include "common.h"
#include "frame/orientation.h"

static struct drm_rect orient_square(struct drm_rect rect, unsigned int orientation, int side)
{
	if (orientation & SDBI_TRANSPOSE)
		rect = DRM_RECT_INIT(rect.y1, rect.x1, 1, 1);
	if (orientation & SDBI_REFLECT_X)
		rect = DRM_RECT_INIT(side - 1 - rect.x1, rect.y1, 1, 1);
	if (orientation & SDBI_REFLECT_Y)
		rect = DRM_RECT_INIT(rect.x1, side - 1 - rect.y1, 1, 1);

	return rect;
}

static void orientations_combine(struct kunit *test)
{
	struct drm_rect dot = DRM_RECT_INIT(1, 2, 1, 1);

	for (unsigned int i = 0; i < 64; i++) {
		struct drm_rect twice = orient_square(orient_square(dot, i / 8, 9), i % 8, 9);
		struct drm_rect once = orient_square(dot, sdbi_orient(i / 8, i % 8), 9);

		KUNIT_EXPECT_TRUE_MSG(test, drm_rect_equals(&once, &twice), "%u, %u", i / 8, i % 8);
	}
}

static struct kunit_case sdbi_orientation_cases[] = {
	KUNIT_CASE(orientations_combine),
	{ }
};

static struct kunit_suite sdbi_orientation_suite = {
	.name = "sitronix-dbi-orientation",
	.test_cases = sdbi_orientation_cases,
};

kunit_test_suite(sdbi_orientation_suite);
