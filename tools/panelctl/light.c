// SPDX-License-Identifier: GPL-2.0-or-later
/* panelctl brightness, off and on. They work beside any program that draws. */

#include <err.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "framebuffer.h"
#include "panelctl.h"
#include "util.h"

#define FULL	100
#define QUERY	-1

static const char dimming[] =
	"To dim it, run 'sudo sitronix-dbi-setup backlight-pwm', and reboot.\n"
	"Away from a Raspberry Pi, give the panel a pwm-backlight in the device tree.";

static void set(const char *folder, const char *name, long value)
{
	if (write_attribute(folder, name, format("%ld", value)))
		return;

	if (errno == EACCES)
		errx(EXIT_FAILED, "no right to write %s/%s; use sudo, or join the group 'video'",
		     folder, name);
	err(EXIT_FAILED, "cannot write %s/%s", folder, name);
}

static long get(const char *folder, const char *name)
{
	return atol(read_attribute(folder, name));
}

static void find_panel(struct panel *panel, const struct options *options)
{
	panel_find(panel, options->device);
	if (!*read_attribute(panel->device, "standby"))
		errx(EXIT_FAILED, "the running driver is older than this panelctl; reboot");
}

static long parse_percent(const char *text)
{
	size_t digits = strspn(text, "0123456789");
	long percent = strtol(text, NULL, 10);

	if (!digits || (text[digits] && strcmp(text + digits, "%")) || percent > FULL)
		errx(EXIT_USAGE, "'brightness' takes a whole number from 0 to %d, not '%s'", FULL,
		     text);

	return percent;
}

/* Only 0 gives 0, so that a dim light is never off. */
static long rescale(long long value, long long from, long long to)
{
	return MAX((value * to + from / 2) / from, !!value);
}

int cmd_brightness(const struct options *options)
{
	long percent = *options->args ? parse_percent(*options->args) : QUERY;
	struct panel panel;
	long top;

	find_panel(&panel, options);
	top = get(panel.backlight, "max_brightness");
	if (!top)
		errx(EXIT_FAILED,
		     "%s has no backlight that the driver controls. Wire its BL pin to a GPIO,\n"
		     "and run 'sudo sitronix-dbi-setup backlight-gpio=N backlight-pwm'.",
		     panel.name);

	if (top == 1 && percent % FULL) {
		warnx("this backlight can only switch, between 0 and %d.\n%s", FULL, dimming);
		if (percent != QUERY)
			return EXIT_FAILED;
	}

	if (percent == QUERY)
		printf("%ld\n", rescale(get(panel.backlight, "brightness"), top, FULL));
	else
		set(panel.backlight, "brightness", rescale(percent, FULL, top));

	return EXIT_OK;
}

int cmd_off(const struct options *options)
{
	struct panel panel;

	find_panel(&panel, options);
	set(panel.device, "standby", 1);

	return EXIT_OK;
}

int cmd_on(const struct options *options)
{
	struct panel panel;

	find_panel(&panel, options);
	set(panel.device, "standby", 0);
	if (*panel.fb)
		framebuffer_unblank(&panel);
	if (get(panel.backlight, "bl_power"))
		set(panel.backlight, "bl_power", 0);

	if (!strcmp(read_attribute(panel.backlight, "brightness"), "0"))
		warnx("the brightness is 0; 'panelctl brightness %d' lights the panel", FULL);
	if (!strcmp(read_attribute(panel.connector, "dpms"), "Off"))
		errx(EXIT_BUSY, "another program holds %s, and has turned it off", panel.card);

	return EXIT_OK;
}
