/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PANELCTL_SCREEN_H
#define PANELCTL_SCREEN_H

#include <xf86drmMode.h>

#include "canvas.h"
#include "panel.h"

/* A panel's KMS device, double-buffered. These functions exit on any error. */
struct screen {
	int fd;
	uint32_t crtc_id;
	drmModeConnector *connector;
	drmModeModeInfo *mode;		/* the preferred one */
	struct screen_buffer {
		struct canvas canvas;
		uint32_t fb_id;
	} buffers[2];
	unsigned int frames;
};

/* Take the panel for drawing. The console gets it back when the process ends. */
void screen_open(struct screen *screen, const struct panel *panel);
/* The buffer that the next screen_present() shows. */
struct canvas *screen_canvas(struct screen *screen);
void screen_present(struct screen *screen);
/* Present, and keep the picture up for @seconds or, if 0, until a signal. */
void screen_hold(struct screen *screen, double seconds);

#endif
