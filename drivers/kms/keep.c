// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * With sitronix,no-console, a KMS client's last picture stays until another comes.
 *
 * When a client exits, DRM takes its framebuffers off their planes, which would show
 * black. It then puts up that of /dev/fbN. A service would flash both at each restart.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_framebuffer.h>

#include "kms/device.h"
#include "kms/keep.h"

/* Returns whether @commit turns a plane off because its framebuffer has been removed. */
static bool sdbi_keep_loses_buffer(struct drm_atomic_commit *commit)
{
	struct drm_plane_state *old, *new;
	struct drm_plane *plane;
	int i;

	for_each_oldnew_plane_in_state(commit, plane, old, new, i)
		if (old->fb && !new->fb && list_empty(&old->fb->filp_head))
			return true;

	return false;
}

static bool sdbi_keep_shows_fbdev(struct sdbi_device *sdbi, struct drm_atomic_commit *commit)
{
	const struct drm_crtc_state *state = drm_atomic_get_new_crtc_state(commit, &sdbi->crtc);
	const struct drm_plane_state *primary = sdbi->shown[SDBI_PRIMARY];
	const struct drm_fb_helper *helper = sdbi->drm.fb_helper;

	return primary && state->plane_mask == drm_plane_mask(primary->plane) && helper &&
	       primary->fb == helper->fb;
}

/* Decides whether @commit, whose planes are in @sdbi->shown, is to leave the glass as it is. */
void sdbi_keep_commit(struct sdbi_device *sdbi, struct drm_atomic_commit *commit)
{
	struct sdbi_keep *keep = &sdbi->keep;
	bool client;

	if (!sdbi->props.no_console)
		return;

	/* A program that has /dev/fbN open gets the panel back. Any other must draw first. */
	client = !sdbi_keep_shows_fbdev(sdbi, commit);
	if (client)
		keep->on = sdbi_keep_loses_buffer(commit);
	else if (keep->client)
		keep->on = !atomic_read(&keep->fbdev_users);
	keep->client = client;
}
