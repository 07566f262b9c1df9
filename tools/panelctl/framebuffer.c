// SPDX-License-Identifier: GPL-2.0-or-later
/* Showing a frame through /dev/fbN. */

#include <err.h>
#include <errno.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "framebuffer.h"
#include "panelctl.h"
#include "util.h"

void framebuffer_open(struct framebuffer *fb, const struct panel *panel)
{
	uint32_t crtc = 0;

	fb->fd = panel_open(panel_fb_path(panel));
	if (ioctl(fb->fd, FBIOGET_VSCREENINFO, &fb->var))
		err(EXIT_FAILED, "cannot read the size of /dev/%s", panel->fb);
	if (ioctl(fb->fd, FBIO_WAITFORVSYNC, &crtc) && errno == EBUSY)
		panel_busy(panel);

	fb->canvas = (struct canvas){
		.origin = allocate(fb->var.xres * fb->var.yres, sizeof(uint32_t)),
		.width = fb->var.xres,
		.height = fb->var.yres,
		.x_step = 1,
		.y_step = fb->var.xres,
	};
}

static uint32_t pack_channel(uint8_t level, const struct fb_bitfield *field)
{
	return level >> (8 - field->length) << field->offset;
}

void framebuffer_present(struct framebuffer *fb)
{
	const struct fb_var_screeninfo *var = &fb->var;
	size_t bytes = var->bits_per_pixel / 8, size = var->xres * var->yres * bytes;
	uint8_t *data = allocate(size, 1);

	/* The driver pads no row, and DRM's formats are little-endian. */
	for (size_t at = 0; at < size; at++) {
		uint32_t colour = fb->canvas.origin[at / bytes];
		uint32_t pixel = pack_channel(colour >> 16, &var->red) |
				 pack_channel(colour >> 8, &var->green) |
				 pack_channel(colour, &var->blue);

		data[at] = pixel >> at % bytes * 8;
	}

	if (pwrite(fb->fd, data, size, var->yoffset * var->xres * bytes) != (ssize_t)size ||
	    fsync(fb->fd))
		err(EXIT_FAILED, "cannot show the picture");
	free(data);
}

void framebuffer_unblank(const struct panel *panel)
{
	int fd = panel_open(panel_fb_path(panel));

	if (ioctl(fd, FBIOBLANK, FB_BLANK_UNBLANK))
		err(EXIT_FAILED, "cannot unblank /dev/%s", panel->fb);
	close(fd);
}
