// SPDX-License-Identifier: GPL-2.0-or-later
/* Showing frames through KMS. */

#include <drm_fourcc.h>
#include <err.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>

#include "panelctl.h"
#include "screen.h"
#include "util.h"

/* A virtual size comes first, and would be scaled. All other modes have the size of the glass. */
static drmModeModeInfo *glass_mode(drmModeConnector *connector)
{
	drmModeModeInfo *first = connector->modes, *last = first + connector->count_modes - 1;

	return first + (first->hdisplay != last->hdisplay || first->vdisplay != last->vdisplay);
}

static void screen_query(struct screen *screen, const struct panel *panel)
{
	drmModeRes *resources;

	*screen = (struct screen){ .fd = panel_open(panel->card) };
	resources = drmModeGetResources(screen->fd);
	if (resources && resources->count_crtcs && resources->count_connectors)
		screen->connector = drmModeGetConnector(screen->fd, resources->connectors[0]);
	if (!screen->connector || !screen->connector->count_modes)
		errx(EXIT_FAILED, "%s offers no mode", panel->card);

	screen->crtc_id = resources->crtcs[0];
	screen->mode = glass_mode(screen->connector);
	drmModeFreeResources(resources);
}

static void create_buffer(struct screen *screen, struct screen_buffer *buffer)
{
	uint32_t handles[4] = { }, pitches[4] = { }, offsets[4] = { };
	int width = screen->mode->hdisplay, height = screen->mode->vdisplay;
	uint64_t size, offset;
	void *pixels;

	if (drmModeCreateDumbBuffer(screen->fd, width, height, 32, 0, handles, pitches, &size) ||
	    drmModeMapDumbBuffer(screen->fd, handles[0], &offset) ||
	    drmModeAddFB2(screen->fd, width, height, DRM_FORMAT_XRGB8888, handles, pitches,
			  offsets, &buffer->fb_id, 0))
		err(EXIT_FAILED, "cannot create a framebuffer");

	pixels = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, screen->fd, offset);
	if (pixels == MAP_FAILED)
		err(EXIT_FAILED, "cannot map a framebuffer");

	buffer->canvas = (struct canvas){
		.origin = pixels,
		.width = width,
		.height = height,
		.x_step = 1,
		.y_step = pitches[0] / sizeof(uint32_t),
	};
}

void screen_open(struct screen *screen, const struct panel *panel)
{
	screen_query(screen, panel);
	if (!drmIsMaster(screen->fd))
		panel_busy(panel);
	panel_warn_if_off(panel);

	for (size_t i = 0; i < ARRAY_SIZE(screen->buffers); i++)
		create_buffer(screen, &screen->buffers[i]);
	catch_signals();
}

static struct screen_buffer *back_buffer(struct screen *screen)
{
	return &screen->buffers[screen->frames % ARRAY_SIZE(screen->buffers)];
}

struct canvas *screen_canvas(struct screen *screen)
{
	return &back_buffer(screen)->canvas;
}

void screen_present(struct screen *screen)
{
	drmEventContext ignore = { .version = 2 };
	uint32_t fb_id = back_buffer(screen)->fb_id;

	if (!screen->frames++) {
		if (drmModeSetCrtc(screen->fd, screen->crtc_id, fb_id, 0, 0,
				   &screen->connector->connector_id, 1, screen->mode))
			err(EXIT_FAILED, "cannot set the mode");
	} else if (drmModePageFlip(screen->fd, screen->crtc_id, fb_id, DRM_MODE_PAGE_FLIP_EVENT,
				   NULL) || drmHandleEvent(screen->fd, &ignore)) {
		err(EXIT_FAILED, "cannot show a frame");
	}
}

void screen_hold(struct screen *screen, double seconds)
{
	screen_present(screen);
	if (!seconds)
		puts("Press Ctrl-C to end.");
	rest(seconds);
}
