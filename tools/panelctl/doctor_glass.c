// SPDX-License-Identifier: GPL-2.0-or-later
/* Why a panel that the driver runs is dark, slow or tears: TE, the bus, output and backlight. */

#include <fcntl.h>
#include <linux/fb.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <syslog.h>
#include <unistd.h>

#include "devicetree.h"
#include "doctor.h"
#include "klog.h"

/* The coarsest SPI clock of any Raspberry Pi: the Pi 5 divides this by an even number. */
#define COARSE_SOURCE_HZ	200e6
/* What the pauses between transfers leave of the clock, at the least */
#define BUS_EFFICIENCY		0.9

static void check_te(struct doctor *doctor, const struct panel *panel, const struct stats *stats)
{
	const char *log;

	if (!dt_has(panel->node, "te-gpios"))
		return;
	if (!strcmp(stats_word(stats, "sync"), "te")) {
		doctor_ok("TE works.");
		return;
	}

	log = klog_search(format(" %s: ", panel->name), LOG_WARNING, KLOG_FEW);
	doctor_problem(doctor, "TE is silent or unusable, so the picture may tear.\n%s%s",
		       log ?: "", "Check the wire and te-gpio=. If there is no TE pin, add no-te.");
}

static void check_bus_speed(struct doctor *doctor, const struct panel *panel,
			    const struct stats *stats)
{
	double asked_hz = dt_u32(panel->node, "spi-max-frequency", 0);
	double measured_hz = stats_number(stats, "bus_bps");
	double rounded_hz;

	if (!asked_hz)
		return;
	if (strstr(stats_word(stats, "bus"), "3line"))
		measured_hz *= 9.0 / 8;

	/* Rounding the clock down adds less than 2 to the divisor, and is no fault. */
	rounded_hz = COARSE_SOURCE_HZ / (COARSE_SOURCE_HZ / asked_hz + 2);
	if (measured_hz >= rounded_hz * BUS_EFFICIENCY) {
		doctor_ok("The bus delivers %.1f of the %g MHz asked for.", measured_hz / 1e6,
			  asked_hz / 1e6);
		return;
	}

	doctor_problem(doctor, "The bus delivers only %.1f of the %g MHz asked for.\n"
		       "On a Raspberry Pi 0 to 4 the SPI clock falls with an idle core clock.\n"
		       "Put core_freq_fixed=1 in config.txt, and reboot; firmware up to April 2024\n"
		       "needs core_freq_min instead. If it is there, check 'vcgencmd get_throttled'.\n"
		       "On other boards, ask for a speed that SPI reaches.",
		       measured_hz / 1e6, asked_hz / 1e6);
}

static void check_sda_readback(const struct panel *panel, const struct stats *stats)
{
	const char *log;

	if (!dt_has(panel->node, "sitronix,sda-readback"))
		return;

	if (!stats_number(stats, "readable")) {
		log = klog_search(format(" %s: sitronix,sda-readback", panel->name), LOG_INFO,
				  KLOG_FEW);
		doctor_note("Read-back over SDA does not work, so only TE can stop tearing.\n%s%s",
			    log ?: "", "It needs CS, SDA wired straight to MOSI, and a Pi 0 to 4.");
	} else if (!strcmp(stats_word(stats, "sync"), "timer")) {
		doctor_note("The panel answers over SDA, but its scan cannot be followed.\n"
			    "The picture may tear. Wire TE if the board has that pin.");
	} else {
		doctor_ok("Read-back over SDA works.");
	}
}

static void check_statistics(struct doctor *doctor, const struct panel *panel)
{
	struct stats stats = stats_read(panel);

	if (!stats.text) {
		doctor_note("TE, bus speed and bus errors were not checked:\n%s", stats_advice());
		return;
	}

	check_te(doctor, panel, &stats);
	check_sda_readback(panel, &stats);
	check_bus_speed(doctor, panel, &stats);
	if (stats_number(&stats, "errors"))
		doctor_problem(doctor, "Bus errors or self-resets since boot: %s.\n"
			       "'sudo dmesg' says which. Try a lower speed=, and check the panel's supply.",
			       stats_word(&stats, "errors"));
}

static bool output_is_on(const struct panel *panel)
{
	const char *connector = *find_paths(format("%s/drm/card*/card*-*", panel->device));

	return connector && !strcmp(read_attribute(connector, "enabled"), "enabled") &&
	       !strcmp(read_attribute(connector, "dpms"), "On");
}

static const char *find_backlight(const struct panel *panel)
{
	uint32_t phandle = dt_u32(panel->node, "backlight", 0);

	for (char **light = find_paths("/sys/class/backlight/*"); *light; light++) {
		const char *owner = format("%s/device", *light);

		if (same_file(owner, panel->device) ||
		    (phandle && dt_u32(owner, "of_node/phandle", 0) == phandle))
			return *light;
	}

	return NULL;
}

static void check_backlight(struct doctor *doctor, const struct panel *panel)
{
	const char *light = find_backlight(panel);

	if (!light)
		doctor_note("The driver controls no backlight.\n"
			    "If the glass is unlit, add backlight-gpio=, or wire BL to 3.3 V.");
	else if (!atoi(read_attribute(light, "brightness")))
		doctor_problem(doctor, "The backlight is off: its brightness is 0.\n"
			       "Run 'echo %s | sudo tee %s/brightness'.",
			       read_attribute(light, "max_brightness"), light);
	else if (atoi(read_attribute(light, "bl_power")))
		doctor_problem(doctor, "The backlight is off.\n"
			       "Run 'echo 0 | sudo tee %s/bl_power'.", light);
	else
		doctor_ok("The backlight is on.");
}

static void check_console(const struct panel *panel)
{
	struct fb_con2fbmap map = { .console = 1 };
	int fd = *panel->fb ? open(format("/dev/%s", panel->fb), O_RDONLY | O_CLOEXEC) : -1;
	const char *number = panel->fb + strlen("fb");

	if (fd < 0)
		return;
	if (!ioctl(fd, FBIOGET_CON2FBMAP, &map) && (int)map.framebuffer != atoi(number))
		doctor_note("The console is on another display.\n"
			    "The panel stays black until a program draws on it.\n"
			    "To move the console, add fbcon=map:%s to the kernel's command line.",
			    number);
	close(fd);
}

void doctor_check_running(struct doctor *doctor, const struct panel *panel)
{
	doctor_ok("The driver runs %s as %s.", panel->name, panel->card);

	if (output_is_on(panel)) {
		check_statistics(doctor, panel);
		check_backlight(doctor, panel);
	} else {
		doctor_problem(doctor, "The output is switched off, and any backlight with it.\n"
			       "Press a key, or enable the SPI output in the desktop's screen settings.");
	}
	check_console(panel);
}
