// SPDX-License-Identifier: GPL-2.0-or-later
/* The system calls of an fbdev program */

#include <err.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <linux/kd.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "paint.h"

/* pwrite OFFSET BYTES: write the script's next pixels, and report how many were taken */
int do_pwrite(void)
{
	off_t offset = next_number();
	ssize_t len = next_number();
	void *data = malloc(len);

	if (!data || read(pixels, data, len) != len)
		errx(1, "pwrite is out of range");
	len = pwrite(device, data, len, offset);
	free(data);
	return len < 0 ? -1 : fprintf(report, "written %zd\n", len);
}

/* fsync */
int do_fsync(void)
{
	return fsync(device);
}

/* msync ID */
int do_msync(void)
{
	struct buffer *buffer = next_buffer();

	return msync(buffer->map, buffer->size, MS_SYNC);
}

/* vsync */
int do_vsync(void)
{
	uint32_t crtc = 0;

	return ioctl(device, FBIO_WAITFORVSYNC, &crtc);
}

/* blank LEVEL */
int do_blank(void)
{
	return ioctl(device, FBIOBLANK, (unsigned long)next_number());
}

/* pan X Y */
int do_pan(void)
{
	struct fb_var_screeninfo var = {};

	var.xoffset = next_number();
	var.yoffset = next_number();
	return ioctl(device, FBIOPAN_DISPLAY, &var);
}

/* var [XRES YRES XRES_VIRTUAL YRES_VIRTUAL X Y BITS]: set these, and report what holds then */
int do_var(void)
{
	struct fb_var_screeninfo var;
	uint32_t *fields[] = { &var.xres, &var.yres, &var.xres_virtual, &var.yres_virtual,
			       &var.xoffset, &var.yoffset, &var.bits_per_pixel };

	if (ioctl(device, FBIOGET_VSCREENINFO, &var))
		return -1;
	if (more_words()) {
		for (size_t i = 0; i < ARRAY_SIZE(fields); i++)
			*fields[i] = next_number();
		if (ioctl(device, FBIOPUT_VSCREENINFO, &var))
			return -1;
	}

	fputs("var", report);
	for (size_t i = 0; i < ARRAY_SIZE(fields); i++)
		fprintf(report, " %u", *fields[i]);
	return fputs("\n", report);
}

/* graphics 0|1: keep the console from drawing and panning */
int do_graphics(void)
{
	int tty = open("/dev/tty1", O_RDWR | O_NOCTTY), ret;

	if (tty < 0)
		return -1;
	ret = ioctl(tty, KDSETMODE, next_number() ? KD_GRAPHICS : KD_TEXT);
	close(tty);
	return ret;
}
