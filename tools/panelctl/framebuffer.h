/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PANELCTL_FRAMEBUFFER_H
#define PANELCTL_FRAMEBUFFER_H

#include <linux/fb.h>

#include "canvas.h"
#include "panel.h"

/* A panel's /dev/fbN, whose picture outlasts the process. These functions exit on any error. */
struct framebuffer {
	int fd;
	struct fb_var_screeninfo var;
	struct canvas canvas;
};

/* Open it for drawing, which changes nothing yet. */
void framebuffer_open(struct framebuffer *fb, const struct panel *panel);
/* Show the canvas. */
void framebuffer_present(struct framebuffer *fb);
/* End any blanking that is not a KMS program's. */
void framebuffer_unblank(const struct panel *panel);

#endif
