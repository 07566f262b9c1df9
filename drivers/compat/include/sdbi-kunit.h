/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What older kernels lack for the KUnit tests */

#ifndef SDBI_COMPAT_KUNIT_H
#define SDBI_COMPAT_KUNIT_H

#include <kunit/test.h>

#include <drm/drm_format_helper.h>

/* The tests compare the driver's conversion with these. */
#if defined(SDBI_NO_CONV_STATE)
struct drm_format_conv_state { };

#define DRM_FORMAT_CONV_STATE_INIT { }
#define drm_format_conv_state_release(state) ((void)(state))
#define drm_fb_xrgb8888_to_rgb565be(dst, pitch, src, fb, clip, state) \
	((void)(state), drm_fb_xrgb8888_to_rgb565(dst, pitch, src, fb, clip, true))
#define drm_fb_xrgb8888_to_rgb888(dst, pitch, src, fb, clip, state) \
	((void)(state), drm_fb_xrgb8888_to_rgb888(dst, pitch, src, fb, clip))
#elif defined(SDBI_NO_RGB565BE)
#define drm_fb_xrgb8888_to_rgb565be(...) drm_fb_xrgb8888_to_rgb565(__VA_ARGS__, true)
#endif

#ifndef KUNIT_EXPECT_MEMEQ
#define KUNIT_EXPECT_MEMEQ(test, a, b, size) KUNIT_EXPECT_EQ(test, memcmp(a, b, size), 0)
#endif

#ifndef KUNIT_ARRAY_PARAM_DESC
/* In each of our tables, the description is the first member. */
static inline void sdbi_kunit_describe(const void *param, char *desc)
{
	strscpy(desc, *(const char * const *)param, KUNIT_PARAM_DESC_SIZE);
}

#define KUNIT_ARRAY_PARAM_DESC(name, array, ...) \
	KUNIT_ARRAY_PARAM(name, array, (void *)sdbi_kunit_describe)
#endif

#endif
