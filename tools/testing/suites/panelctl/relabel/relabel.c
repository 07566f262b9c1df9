// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Linked into panelctl, to give it framebuffers that no card of the guest can make.
 *
 * If /run/relabel holds "MODIFIER FOURCC", every framebuffer claims to have those.
 * A FOURCC of 0 keeps its own.
 */

#include <inttypes.h>
#include <stdio.h>
#include <xf86drmMode.h>

drmModeFB2Ptr __real_drmModeGetFB2(int card, uint32_t fb_id);

drmModeFB2Ptr __wrap_drmModeGetFB2(int card, uint32_t fb_id)
{
	drmModeFB2Ptr fb = __real_drmModeGetFB2(card, fb_id);
	FILE *file = fopen("/run/relabel", "r");
	uint64_t modifier;
	uint32_t fourcc;

	if (!file)
		return fb;

	if (fb && fscanf(file, "%" SCNu64 " %" SCNu32, &modifier, &fourcc) == 2) {
		fb->flags |= DRM_MODE_FB_MODIFIERS;
		fb->modifier = modifier;
		fb->pixel_format = fourcc ?: fb->pixel_format;
	}
	fclose(file);

	return fb;
}
