// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The eight ways to rotate and reflect a picture.
 */

#include <kunit/visibility.h>
#include <linux/export.h>

#include <drm/drm_mode.h>

#include "frame/orientation.h"

/**
 * sdbi_orient() - Combine two orientations
 * @first: applied to the picture
 * @second: applied to the result
 *
 * Return: one orientation that does the same.
 */
unsigned int sdbi_orient(unsigned int first, unsigned int second)
{
	unsigned int reflections = first & (SDBI_REFLECT_X | SDBI_REFLECT_Y);

	if ((second & SDBI_TRANSPOSE) &&
	    (reflections == SDBI_REFLECT_X || reflections == SDBI_REFLECT_Y))
		first ^= SDBI_REFLECT_X | SDBI_REFLECT_Y;

	return first ^ second;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_orient);

/**
 * sdbi_orientation() - Translate a value of the KMS rotation property
 * @drm_rotation: reflections, followed by a counter-clockwise rotation
 *
 * Return: the same as an orientation.
 */
unsigned int sdbi_orientation(unsigned int drm_rotation)
{
	unsigned int reflections = (drm_rotation & DRM_MODE_REFLECT_X ? SDBI_REFLECT_X : 0) |
			     (drm_rotation & DRM_MODE_REFLECT_Y ? SDBI_REFLECT_Y : 0);

	switch (drm_rotation & DRM_MODE_ROTATE_MASK) {
	case DRM_MODE_ROTATE_90:
		return sdbi_orient(reflections, SDBI_TRANSPOSE | SDBI_REFLECT_Y);
	case DRM_MODE_ROTATE_180:
		return sdbi_orient(reflections, SDBI_REFLECT_X | SDBI_REFLECT_Y);
	case DRM_MODE_ROTATE_270:
		return sdbi_orient(reflections, SDBI_TRANSPOSE | SDBI_REFLECT_X);
	default:
		return reflections;
	}
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_orientation);
