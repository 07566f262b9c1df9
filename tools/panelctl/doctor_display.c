// SPDX-License-Identifier: GPL-2.0-or-later
/* What has the panel, if no program has: the console, or the mirror of another display. */

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "console.h"
#include "devicetree.h"
#include "doctor.h"
#include "panelctl.h"

#define MIRROR_UNIT	DRIVER_NAME "-mirror.service"
#define MIRROR_LINK	"/etc/systemd/system/multi-user.target.wants/" MIRROR_UNIT
#define ARGUMENTS_LIMIT	4096

bool mirror_is_running(void)
{
	for (char **process = find_paths("/proc/[0-9]*"); *process; process++) {
		const char *words;
		size_t size;

		if (strcmp(read_attribute(*process, "comm"), "panelctl"))
			continue;
		words = read_file(format("%s/cmdline", *process), ARGUMENTS_LIMIT, &size);
		for (size_t at = 0; words && at < size; at += strlen(words + at) + 1)
			if (!strcmp(words + at, "mirror"))
				return true;
	}

	return false;
}

/* Another card's connector that has a mode; if there are several, one that is awake. */
static const char *find_source(void)
{
	const char *source = NULL;

	for (char **connector = find_paths("/sys/class/drm/card*-*"); *connector; connector++) {
		if (!strcmp(link_name(*connector, "device/device/driver"), DRIVER_NAME) ||
		    strcmp(read_attribute(*connector, "enabled"), "enabled") ||
		    !strcmp(read_attribute(*connector, "status"), "disconnected"))
			continue;
		if (!source || !strcmp(read_attribute(*connector, "dpms"), "On"))
			source = *connector;
	}

	return source;
}

void doctor_check_mirror(struct doctor *doctor)
{
	const char *source = find_source();
	struct stat link;

	if (!doctor->mirrors) {
		if (!lstat(MIRROR_LINK, &link))
			doctor_problem(doctor, "The mirror is turned on, but does not run.\n"
				       "Reboot. If you have, 'journalctl -u %s' says why.",
				       MIRROR_UNIT);
	} else if (!source) {
		doctor_problem(doctor, "The mirror runs, but no other display is on.\n"
			       "Attach a monitor, or force HDMI on: 'sudo %s --mirror'.", SETUP);
	} else if (strcmp(read_attribute(source, "dpms"), "On")) {
		doctor_problem(doctor, "The mirror's source, %s, is blanked, and so is the panel.\n"
			       "Press a key, or turn the screen saver off.",
			       strchr(basename(source), '-') + 1);
	} else {
		doctor_ok("The mirror runs, and %s is on.\n"
			  "To draw on the panel, run 'sudo systemctl stop %s'.",
			  strchr(basename(source), '-') + 1, MIRROR_UNIT);
	}
}

void doctor_check_console(struct doctor *doctor, const struct panel *panel)
{
	const char *cure = format("To put it there, run 'sudo panelctl console%s'.",
				  doctor_device_option(panel));
	const char *black = "The panel stays black until a program draws on it.";

	if (dt_has(panel->node, "sitronix,no-console")) {
		doctor_ok("The console is kept off the panel, by no-console.\n%s",
			  doctor->mirrors ? "" :
			  format("%s\n'sudo %s --console' puts it back.", black, SETUP));
		return;
	}
	if (!*panel->fb)
		return;

	if (!console_is_bound())
		doctor_note("The console is unbound, so it is on no display.\n%s\n%s", black, cure);
	else if (access(format("/dev/%s", panel->fb), R_OK))
		doctor_note("The console was not checked, for want of the right to open /dev/%s.\n"
			    "Run this with sudo, or join the group 'video'.", panel->fb);
	else if (console_is_on(panel) && doctor->mirrors)
		doctor_note("The console is on the panel, where the mirror covers it.\n"
			    "To see it on the main display, run 'sudo %s --no-console'.", SETUP);
	else if (console_is_on(panel))
		doctor_ok("The console is on the panel.\n"
			  "'sudo %s --no-console' keeps it off.", SETUP);
	else if (!doctor->mirrors)
		doctor_note("The console is on another display.\n%s\n%s", black, cure);
}
