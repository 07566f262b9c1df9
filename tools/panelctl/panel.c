// SPDX-License-Identifier: GPL-2.0-or-later
/* Finding a panel in sysfs, and its statistics in debugfs. */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "panel.h"
#include "panelctl.h"
#include "util.h"

#define STATS_LIMIT	4096

bool panel_from_device(struct panel *panel, const char *device)
{
	const char *card = *find_paths(format("%s/drm/card*", device));
	const char *fb = *find_paths(format("%s/graphics/fb*", device));

	if (strcmp(link_name(device, "driver"), DRIVER_NAME) || !card ||
	    sscanf(basename(card), "card%u", &panel->minor) != 1)
		return false;

	panel->name = basename(device);
	panel->device = device;
	panel->node = format("%s/of_node", device);
	panel->card = format("/dev/dri/%s", basename(card));
	panel->fb = fb ? basename(fb) : "";
	panel->connector = *find_paths(format("%s/card*-*", card)) ?: "";
	panel->backlight = format("%s/backlight_device", device);

	return true;
}

/* Whether @name leads to @path, as it stands or from one of the folders that hold such names. */
static bool leads_to(const char *name, const char *path)
{
	static const char * const folders[] = {
		"", "/dev/", "/dev/dri/", "/run/" DRIVER_NAME "/", "/sys/class/backlight/",
	};

	for (size_t i = 0; i < ARRAY_SIZE(folders); i++)
		if (same_file(format("%s%s", folders[i], name), path))
			return true;

	return false;
}

bool device_is_called(const char *device, const char *name)
{
	char *dashed = format("%s", basename(device));

	/* An overlay's parameter cannot hold a dot, so set-up says spi0-1. */
	if (strchr(dashed, '.'))
		*strchr(dashed, '.') = '-';

	return !strcmp(name, basename(device)) || !strcmp(name, dashed) || leads_to(name, device);
}

bool panel_is_called(const struct panel *panel, const char *name)
{
	return device_is_called(panel->device, name) || leads_to(name, panel->card) ||
	       (*panel->fb && leads_to(name, panel_fb_path(panel))) ||
	       leads_to(name, panel->backlight) || leads_to(name, panel->connector) ||
	       same_file(format("%s/device", name), panel->device) ||
	       !strcmp(name, panel_connector_name(panel));
}

void panel_find(struct panel *panel, const char *wanted)
{
	const char *names = "";
	struct panel other;
	int count = 0;

	/* In order of bus address, which stays the same between boots while card numbers do not. */
	for (char **device = find_paths("/sys/bus/*/drivers/" DRIVER_NAME "/*"); *device;
	     device++) {
		if (!panel_from_device(&other, *device))
			continue;
		names = format("%s %s", names, other.name);
		if ((!wanted || panel_is_called(&other, wanted)) && !count++)
			*panel = other;
	}

	if (!*names)
		errx(EXIT_NO_PANEL, "no panel found; 'sudo panelctl doctor' says why");
	if (!count)
		errx(EXIT_NO_PANEL, "%s is not a panel of this driver, which has:%s", wanted,
		     names);
	if (count > 1)
		warnx("using %s; --device chooses among:%s", panel->name, names);
}

const char *panel_connector_name(const struct panel *panel)
{
	const char *dash = strchr(basename(panel->connector), '-');

	return dash ? dash + 1 : "";
}

const char *panel_fb_path(const struct panel *panel)
{
	if (!*panel->fb)
		errx(EXIT_FAILED, "%s has no /dev/fbN: the kernel's fbdev emulation is off",
		     panel->name);

	return format("/dev/%s", panel->fb);
}

int panel_open(const char *path)
{
	int fd = open(path, O_RDWR | O_CLOEXEC);

	if (fd < 0 && errno == EACCES)
		errx(EXIT_FAILED, "no right to open %s; use sudo, or join the group 'video'", path);
	if (fd < 0)
		err(EXIT_FAILED, "cannot open %s", path);

	return fd;
}

void panel_busy(const struct panel *panel)
{
	errx(EXIT_BUSY,
	     "another program holds %s; stop it, or leave the desktop with 'sudo chvt 3'",
	     panel->card);
}

void panel_warn_if_off(const struct panel *panel)
{
	if (!strcmp(read_attribute(panel->device, "standby"), "1"))
		warnx("the panel is off until 'panelctl on'");
}

struct stats stats_read(const struct panel *panel)
{
	char *path = format("/sys/kernel/debug/dri/%u/stats", panel->minor);
	struct stats stats = { .time_s = now_s() };

	stats.text = read_file(path, STATS_LIMIT, NULL);
	free(path);

	return stats;
}

const char *stats_word(const struct stats *stats, const char *key)
{
	size_t length = strlen(key);

	for (const char *line = stats->text; line && *line;) {
		int end = strcspn(line, "\n");

		if (!strncmp(line, key, length) && !strncmp(line + length, ": ", 2))
			return format("%.*s", end - (int)length - 2, line + length + 2);
		line += end + !!line[end];
	}

	return "unknown";
}

uint64_t stats_number(const struct stats *stats, const char *key)
{
	return strtoull(stats_word(stats, key), NULL, 10);
}

uint64_t stats_change(const struct stats *before, const struct stats *after, const char *key)
{
	return stats_number(after, key) - stats_number(before, key);
}

const char *stats_advice(void)
{
	if (errno == EACCES || errno == EPERM)
		return "the statistics need root; run this with sudo";

	return "the statistics need debugfs: sudo mount -t debugfs none /sys/kernel/debug";
}
