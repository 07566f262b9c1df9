// SPDX-License-Identifier: GPL-2.0-or-later
/* Where the console is, and panelctl console, which moves it. */

#include <err.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <linux/major.h>
#include <linux/vt.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "console.h"
#include "devicetree.h"
#include "panelctl.h"
#include "util.h"

/* The folder of the framebuffer console in sysfs, or NULL. */
static const char *find_fbcon(void)
{
	for (char **driver = find_paths("/sys/class/vtconsole/vtcon*"); *driver; driver++)
		if (strstr(read_attribute(*driver, "name"), "frame buffer"))
			return *driver;

	return NULL;
}

bool console_is_bound(void)
{
	const char *fbcon = find_fbcon();

	return fbcon && !strcmp(read_attribute(fbcon, "bind"), "1");
}

bool console_is_on(const struct panel *panel)
{
	int fd = open(format("/dev/%s", panel->fb), O_RDONLY | O_CLOEXEC);
	struct fb_con2fbmap map = { .console = 1 };
	bool mapped;

	if (fd < 0)
		return false;

	mapped = !ioctl(fd, FBIOGET_CON2FBMAP, &map) &&
		 !strcmp(panel->fb, format("fb%u", map.framebuffer));
	close(fd);

	/* The map outlasts an unbinding. */
	return mapped && console_is_bound();
}

static const char *find_target(const struct options *options)
{
	struct panel panel;

	if (*options->args && options->device)
		errx(EXIT_USAGE, "'console' takes a framebuffer or --device, not both");
	if (*options->args)
		return *options->args;

	panel_find(&panel, options->device);

	return panel_fb_path(&panel);
}

int cmd_console(const struct options *options)
{
	const char *path = find_target(options), *fbcon;
	struct fb_con2fbmap map;
	struct stat node;
	int fd;

	if (stat(path, &node) || !S_ISCHR(node.st_mode) || major(node.st_rdev) != FB_MAJOR)
		errx(EXIT_USAGE, "%s is not a framebuffer, such as /dev/fb0", path);

	map.framebuffer = minor(node.st_rdev);
	if (dt_has(format("/sys/class/graphics/fb%u/device/of_node", map.framebuffer),
		   "sitronix,no-console"))
		errx(EXIT_FAILED,
		     "the console is kept off this panel; 'sudo sitronix-dbi-setup --console' ends that");

	fd = panel_open(path);
	for (map.console = 1; map.console <= MAX_NR_CONSOLES; map.console++)
		if (ioctl(fd, FBIOPUT_CON2FBMAP, &map))
			err(EXIT_FAILED, "cannot move the console to %s", path);

	/* A console that has been unbound from this very framebuffer ignores the above. */
	fbcon = find_fbcon();
	if (fbcon && !console_is_bound() && !write_attribute(fbcon, "bind", "1"))
		err(EXIT_FAILED, "cannot bind the console");

	return EXIT_OK;
}
